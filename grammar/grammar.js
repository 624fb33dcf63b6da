/**
 * @file Prolog's tokens, bracket groups and clauses.
 *
 * Operators change as a file is read, so this grammar leaves them ungrouped. It accepts every text:
 * faults become `unclosed`, `unclosed_quote` and `stray` nodes, never ERROR nodes, which keeps a
 * fault inside its clause and makes an incremental parse equal to a fresh one.
 * @license MIT OR Apache-2.0
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

/** The ways to write an integer in base 2 to 36, such as `16'ff`. */
const radixNumbers = Array.from({ length: 35 }, (_, n) => {
  const digits = '0123456789abcdefghijklmnopqrstuvwxyz'.slice(0, n + 2);
  return new RegExp(`${n + 2}'[${digits}${digits.toUpperCase()}]+`);
});

/**
 * What stands between two brackets, and the closing one.
 * @param {GrammarSymbols<string>} $
 * @param {string} close
 */
function inside($, close) {
  return seq(optional($._items), choice(close, $.unclosed));
}

module.exports = grammar({
  name: 'prolog',

  externals: $ => [
    $.end,
    $.missing_end,
    $.unclosed,
    $._block_start,
    $._block_end,
    $.block_comment,
    $.quoted_atom,
    $.string,
    $.back_quoted,
    $.unclosed_quote,
    $.quasi_quotation,
    $.stray,
    $._error_sentinel,
  ],

  extras: $ => [/[\s\p{Z}\u0085\uFEFF]/u, $.line_comment, $.block_comment],

  inline: $ => [$._item, $._items, $._name, $._end],

  rules: {
    // Clauses come in hidden blocks, which a reparse can reuse whole. Tree-sitter never reuses a
    // node that starts or ends with a repetition, so a block has a token of no width at each end.
    source_file: $ => repeat($._block),
    _block: $ => seq($._block_start, choice(seq($.shebang, optional($._clauses)), $._clauses), $._block_end),
    _clauses: $ => repeat1(choice($.clause, $.directive)),

    clause: $ => choice(
      seq(field('head', $.head), optional(seq($.neck, optional(field('body', $.body)))), $._end),
      $.end,
    ),
    directive: $ => seq($.neck, optional(field('body', $.body)), $._end),
    head: $ => $._items,
    body: $ => $._items,
    neck: _ => choice(':-', '?-', '-->', '=>', '==>'),
    _end: $ => choice($.end, $.missing_end),

    _items: $ => repeat1($._item),
    _item: $ => choice(
      $._name,
      $.variable,
      $.number,
      $.character_code,
      $.string,
      $.back_quoted,
      $.quasi_quotation,
      $.compound,
      $.parentheses,
      $.list,
      $.braces,
      $.cut,
      ',',
      '|',
      ';',
      $.unclosed_quote,
      $.stray,
    ),
    _name: $ => choice($.atom, $.quoted_atom, $.symbol),

    compound: $ => prec(1, seq(
      field('functor', $._name),
      alias(token.immediate('('), '('),
      inside($, ')'),
    )),
    parentheses: $ => seq('(', inside($, ')')),
    list: $ => seq('[', inside($, ']')),
    braces: $ => seq('{', inside($, '}')),

    atom: _ => /[\p{Ll}\p{Lo}\p{Lm}][\p{L}\p{N}\p{M}_]*/u,
    variable: _ => /[\p{Lu}\p{Lt}_][\p{L}\p{N}\p{M}_]*/u,
    symbol: _ => new RustRegex('([-+*/\\\\^<>=~:.?@#&$]|[\\p{S}&&[^|`]])+'),
    cut: _ => '!',
    number: _ => token(choice(
      /\d+(_\d+)*(r\d+)?/,
      /\d+(\.\d+)?[eE][-+]?\d+/,
      /\d+\.\d+(Inf|NaN)?/,
      /0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+/,
      ...radixNumbers,
    )),
    character_code: _ => /0'(''|[^\\]|\\(x[0-9a-fA-F]+\\?|[0-7]+\\?|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|[^\r\n]))/,
    line_comment: _ => /%[^\r\n]*/,
    shebang: _ => token(prec(1, /#![^\r\n]*/)),
    stray: _ => token(prec(-1, /[^\s\p{Z}\u0085\uFEFF]/u)),
  },
});
