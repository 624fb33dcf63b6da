// Typing in a real VS Code, with the settings that a new user has.

import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { after, before, test } from 'node:test';

import { Editor, eventually, shows } from './editor.mjs';

const source = (name) => fs.readFileSync(new URL(`../../../tests/typing/${name}.pl`, import.meta.url), 'utf8');
const PROGRAMS = ['family', 'numbers', 'grammar'];
const BELOW = `\n${source('below')}`;
const RENAMED = 'step(do_go).\ndo_go.\nmain :- do_go.\n';

/**
 * Changes to a line that is there already: its name, the line with `‸` for the cursor, the keys, and the line after them.
 * An arrow is a press of Right, and `⇥` one of Shift+Right.
 */
const EDITS = [
  ['a term is wrapped', 'nat(‸N).', 's(→)', 'nat(s(N)).'],
  ['a selected term is wrapped', 'nat(‸N).', '⇥(', 'nat((N)).'],
  ['an element is made a list', 'row([a, ‸b]).', '[→]', 'row([a, [b]]).'],
  ['a goal is put in braces', 'g --> {‸a}.', '{→}', 'g --> {{a}}.'],
  ['a last argument is added', 'p(a‸).', ', f(b)', 'p(a, f(b)).'],
  ['a last argument is added over two lines', 'p(a‸).', ', f(b,\nc)', 'p(a, f(b,\nc)).'],
  ['an atom is quoted', 'say(‸a).', "'→'", "say('a')."],
  ['a quote is doubled at the end of an atom', "say('dogs‸').", "''", "say('dogs''')."],
  ['a quote is doubled at the end of a string', 'say("inch‸").', '""', 'say("inch""").'],
  ['the codes of openers are added', 'codes(‸).', `0'(, 0'[, 0'"`, `codes(0'(, 0'[, 0'").`],
  ['the code of an opener ends the line', 'p(C) :- C = ‸', "0'(.", "p(C) :- C = 0'(."],
];

/** Brackets that are opened on one line and closed on another. */
const SPREAD = `sums([
a(1,
2),
[b, f(c,
d)]
]).
`;

/** The editor chooses the indentation, and whether Tab gives spaces. */
const words = (text) => text.replace(/\n[ \t]+/g, '\n').replace(/[ \t]+/g, ' ');

let editor;

before(async () => {
  const files = Object.fromEntries([...PROGRAMS, 'choose'].map((name) => [`${name}.pl`, BELOW]));
  editor = await Editor.start({
    files: { ...files, 'rename.pl': RENAMED, 'edits.pl': '' },
    view: { viewport: { width: 1400, height: 1100 } },
  });
  await editor.hover('parent(tom, X)', /parent\/2/);
  await editor.press('Escape');
});
after(() => editor?.stop());

const suggestions = () => editor.page.locator('.suggest-widget.visible .monaco-list-row');

async function start(name) {
  await editor.open(name);
  await editor.click('child(');
  await editor.press('Control+Home');
}

/** The text as it is saved, which has no inlay hints in it. */
function saved(name, check) {
  return eventually(async () => {
    await editor.press('Control+s');
    check(editor.read(name));
  });
}

for (const name of PROGRAMS) {
  test(`${name}.pl is typed key by key, and no finished clause is marked`, async () => {
    await start(`${name}.pl`);
    await editor.watchMarks();
    const text = source(name).trimEnd().replace(/\n +/g, '\n');
    let [line, first] = [0, 0];
    for (const [at, key] of [...text].entries()) {
      // A user is slow enough for the suggestions to come before Enter or Tab does.
      if (/\s/.test(key) && key !== ' ' && /\w/.test(text[at - 1])) await editor.page.waitForTimeout(600);
      if (key === '\n' && text[at - 1] === '.') {
        await eventually(async () => assert.deepEqual((await editor.marks()).now, []));
        for (const marked of (await editor.marks()).seen)
          assert(first <= marked && marked <= line, `line ${marked + 1}`);
        await editor.watchMarks();
        first = line + 1;
      }
      await (key === '\t' ? editor.press('Tab') : editor.page.keyboard.type(key, { delay: 40 }));
      if (key === '\n') line += 1;
    }
    await saved(`${name}.pl`, (actual) => assert.equal(words(actual), words(text + BELOW)));
    await eventually(async () => assert.deepEqual((await editor.marks()).now, []));
  });
}

/** Makes `edits.pl` hold a text that was not typed, with the cursor at its `‸`. */
async function startFrom(marked) {
  const [before, after] = marked.split('‸');
  if (!(await editor.tab.textContent()).includes('edits.pl')) await editor.open('edits.pl');
  await editor.press('Escape', 'Control+a', 'Delete');
  await editor.page.keyboard.insertText(before + after);
  await editor.press('Control+Home', ...Array.from(before, () => 'ArrowRight'));
}

async function type(keys, delay = 40) {
  const named = { '→': 'ArrowRight', '⇥': 'Shift+ArrowRight' };
  for (const key of keys) await (named[key] ? editor.press(named[key]) : editor.page.keyboard.type(key, { delay }));
}

const becomes = (text) => eventually(async () => assert.equal(words(await editor.text()), words(text)));

for (const [name, line, keys, expected] of EDITS) {
  test(`existing text keeps its brackets and quotes when ${name}`, async () => {
    await startFrom(line);
    await type(keys);
    await becomes(expected);
  });
}

test('brackets that span lines are closed once, at any speed of typing', async () => {
  for (const delay of [40, 0]) {
    await startFrom('‸');
    await type(SPREAD, delay);
    await becomes(SPREAD);
  }
});

test('an automatic bracket that the cursor has passed is existing text', async () => {
  await startFrom('‸');
  await type('nat(0,\nN→.');
  await editor.press('ArrowLeft', 'ArrowLeft', 'ArrowLeft');
  await type('s(→)→→ % done');
  await becomes('nat(0,\ns(N)). % done');
});

test('a suggestion is taken once it is chosen', async () => {
  await start('choose.pl');
  await editor.page.keyboard.type('p :- chi', { delay: 40 });
  await shows(suggestions().first(), /child\/1/);
  await editor.press('ArrowDown', 'Enter');
  await shows(editor.lines, /p :- child\(X\)/);
  await editor.page.keyboard.type('an', { delay: 40 });
  await shows(suggestions().first(), /^ann/);
  await editor.press('ArrowDown', 'Tab');
  await saved('choose.pl', (actual) => assert.match(actual, /^p :- child\(ann\)\n/));
});

test('an unfinished clause is marked, and nothing else', async () => {
  await start('choose.pl');
  await editor.press('Shift+End', 'Delete');
  await editor.watchMarks();
  await editor.page.keyboard.type('kin(X, Y) :-', { delay: 40 });
  await editor.page.locator('.squiggly-hint').waitFor();
  assert.deepEqual(await editor.marks(), { now: [0], seen: [0] });
});

test('a rename asks about a mention that may be a call', async () => {
  await editor.open('rename.pl');
  await editor.click('do_go.');
  await editor.press('F2');
  await editor.page.locator('.rename-input:focus').waitFor();
  await editor.page.keyboard.type('start\n');
  await shows(editor.page.locator('.bulk-edit-panel'), /step\(do_go/);
  await editor.page.getByRole('button', { name: 'Apply' }).click();
  await eventually(async () => assert.equal(await editor.text(), 'step(do_go).\nstart.\nmain :- start.\n'));
});
