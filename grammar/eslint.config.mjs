import js from '@eslint/js';

export default [
  js.configs.recommended,
  {
    files: ['grammar.js'],
    languageOptions: { sourceType: 'commonjs' },
    // The type checker knows the names that tree-sitter provides.
    rules: { 'no-undef': 'off', 'no-unused-vars': ['error', { argsIgnorePattern: '^_$' }] },
  },
];
