// What needs no editor: the TextMate grammar, the manifest, the search for programs, and the tree's layout.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';

import { build } from 'esbuild';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';

const read = (name, encoding) => fs.readFileSync(new URL(`../${name}`, import.meta.url), encoding);

/** Imports a file of `src`. */
async function load(name) {
  const entryPoints = [fileURLToPath(new URL(`../src/${name}`, import.meta.url))];
  const { outputFiles } = await build({ entryPoints, bundle: true, platform: 'node', format: 'esm', write: false });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}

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

test('a program is the named one, else the bundled one, else the one on the PATH', async (t) => {
  const { locateServer, locateProlog } = await load('locate.ts');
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
  assert.throws(() => locate(''), /neither in the extension nor on the PATH/);
  process.env.PATH = path.dirname(onPath);
  assert.equal(locate(''), onPath);
  const bundled = program('server');
  assert.equal(locate(''), bundled);
  assert.equal(locate('hornlens'), onPath);
  assert.equal(locate('bin/hornlens'), onPath);
  assert.throws(() => locate(folder), /no such program/);
  const swi = { system: 'SWI-Prolog', program: 'swipl' };
  assert.throws(() => locateProlog('', swi, folder), /SWI-Prolog \(swipl\) is not on the PATH.*hornlens\.prolog\.path/);
});

test('in random trees no two nodes overlap, and children stand below their parent, in order', async () => {
  const [{ link }, { layOut }] = await Promise.all([load('webview/tree.ts'), load('webview/layout.ts')]);
  let seed = 1;
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  for (let round = 0; round < 300; round++) {
    const [steps, open] = [[{ kind: 'goal' }], [0]];
    while (steps.length < 80) {
      if (below(3) === 0) open.length = Math.max(1, open.length - below(5));
      const kind = ['goal', 'match', 'clash', 'clash', 'pruned', 'answer'][below(6)];
      steps.push({ kind, parent: open.at(-1) });
      if (kind === 'goal' || kind === 'match') open.push(steps.length - 1);
    }
    const nodes = link(steps);
    for (const node of nodes) {
      Object.assign(node, { width: 20 + below(200), height: 20 + below(60) });
      node.folded = node.children.length > 0 && below(20) === 0;
    }
    const shown = layOut(nodes);
    for (const [n, a] of shown.entries()) {
      if (a.parent) assert(!a.parent.folded && a.y > a.parent.y + a.parent.height);
      for (const b of shown.slice(n + 1)) {
        // The nodes of one column share a border.
        const isAbove = a.y + a.height - 1 <= b.y;
        const isLeft = a.x + a.width / 2 < b.x - b.width / 2;
        assert(isAbove || isLeft || b.y + b.height <= a.y, `round ${round}: ${a.index} and ${b.index}`);
        if (a.parent === b.parent) assert(isLeft || (isAbove && a.x === b.x));
      }
    }
  }
});

test('a long text is broken at its commas, and a clash is shortened only where that is safe', async () => {
  const { linesOf } = await load('webview/words.ts');
  const texts = (step) => linesOf(step).map(({ text }) => text);
  assert.deepEqual(texts({ kind: 'goal', text: 'append([one, two, three], [four, five], Both)' }), [
    'append([one, two, three],',
    '[four, five], Both)',
  ]);
  assert.match(texts({ kind: 'goal', text: `a${'😀'.repeat(90)}` }).join('\n'), /^a😀+\n😀+\n😀+…$/u);
  const why = (note) => texts({ kind: 'clash', text: 'p(a)', note }).slice(1);
  assert.deepEqual(why('in argument 1 of p/1: b clashes with a'), ['b ≠ a']);
  assert.doesNotMatch(why("in argument 1 of p/1: ' clashes with ' clashes with a").join(), /≠/);
});
