// What needs no editor: the TextMate grammar, the manifest, and the search for the server.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { test } from 'node:test';

import { transform } from 'esbuild';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';

const read = (name, encoding) => fs.readFileSync(new URL(`../${name}`, import.meta.url), encoding);

await oniguruma.loadWASM(read('node_modules/vscode-oniguruma/release/onig.wasm'));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(read('syntaxes/prolog.tmLanguage.json', 'utf8')),
}).loadGrammar('source.prolog');

/** The runs of text that have a scope. */
function scoped(scope, source) {
  const runs = [];
  let stack = textmate.INITIAL;
  for (const line of source.split('\n')) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    let inside = false;
    for (const { startIndex, endIndex, scopes } of tokens) {
      const has = scopes.some((name) => name.startsWith(scope));
      if (has) runs.push((inside ? runs.pop() : '') + line.slice(startIndex, endIndex));
      inside = has;
    }
    stack = ruleStack;
  }
  return runs;
}

test('a character code opens no quote and no comment', () => {
  const codes = ["0'a", "0'''", "0''", `0'"`, "0'%", "0'(", "0' ", "0'.", "0'\\n", "0'\\\\", "0'\\'", "0'\\x41\\"];
  const source = `f(${codes.join(', ')}).\ng('x').`;
  assert.deepEqual(scoped('constant.numeric.character', source), codes);
  assert.deepEqual(scoped('string', source), ["'x'"]);
  assert.deepEqual(scoped('comment', source), []);
});

test('quoted text ends where Prolog ends it', () => {
  const texts = ["'it''s'", "'a\\'b'", "'\\\\'", "'\\x41\\'", "'\\101\\'", "''", "''''", `"a""b. % c"`, '`/* d`'];
  assert.deepEqual(scoped('string', `f(${texts.join(', ')}, e).`), texts);
  assert.deepEqual(scoped('string', "f('a\\\nb', {|html||it's|}, c)."), ["'a\\", "b'", "{|html||it's|}"]);
});

test('numbers, and digits that are not numbers', () => {
  const numbers = ['1', '1.5', '1e9', '1.0Inf', '0xfF', '0b1', "16'ff", '1_000', '1r3'];
  assert.deepEqual(scoped('constant.numeric', `f(${numbers.join(', ')}, a0, X1) :- g.`), numbers);
  assert.deepEqual(scoped('string', "f(X) :- X = a0, print(10, 'b')."), ["'b'"]);
});

test('heads follow the dot that ends a clause, and no other dot', () => {
  const source = 'a(X) :- X =.. [b], c(1.5, Y.k),\nd. e. % f.\n:- dynamic g/1.\nm:été --> h.\n/* i. */ j.';
  assert.deepEqual(scoped('entity.name.function.definition', source), ['a', 'e', 'été', 'j']);
  assert.deepEqual(scoped('comment', source), ['% f.', '/* i. */']);
  assert.deepEqual(scoped('variable', source), ['X', 'X', 'Y']);
  assert.deepEqual(scoped('keyword.control.directive', source), ['dynamic']);
});

test("every setting has a description, and the severity's codes are the server's", () => {
  const { properties } = JSON.parse(read('package.json', 'utf8')).contributes.configuration;
  for (const [name, setting] of Object.entries(properties)) assert(setting.markdownDescription, name);
  const codes = execFileSync(process.env.HORNLENS, ['explain'], { encoding: 'utf8' }).match(/^[a-z-]+/gm);
  assert.deepEqual(properties['hornlens.severity'].propertyNames.enum.toSorted(), codes.toSorted());
});

test('the server is the named one, else the bundled one, else the one on the PATH', async (t) => {
  const { code } = await transform(read('src/locate.ts', 'utf8'), { loader: 'ts' });
  const { locateServer } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const [folder, originalPath] = [fs.mkdtempSync(path.join(tmpdir(), 'hornlens-')), process.env.PATH];
  t.after(() => {
    process.env.PATH = originalPath;
    fs.rmSync(folder, { recursive: true });
  });
  const program = (place) => {
    fs.mkdirSync(path.join(folder, place));
    fs.writeFileSync(path.join(folder, place, 'hornlens'), '', { mode: 0o755 });
    return path.join(folder, place, 'hornlens');
  };
  const locate = (setting) => locateServer({ setting, extensionFolder: folder, trustedFolder: folder });
  const onPath = program('bin');
  process.env.PATH = path.relative('.', path.dirname(onPath));
  assert.throws(() => locate(''), /cargo install/);
  process.env.PATH = path.dirname(onPath);
  assert.equal(locate(''), onPath);
  const bundled = program('server');
  assert.equal(locate(''), bundled);
  assert.equal(locate('hornlens'), onPath);
  assert.equal(locate('bin/hornlens'), onPath);
  assert.throws(() => locate(folder), /no such program/);
});
