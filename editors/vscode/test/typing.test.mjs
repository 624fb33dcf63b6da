// Typing in a real VS Code, with the settings that a new user has.

import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { after, before, test } from 'node:test';

import { Editor, eventually, shows } from './editor.mjs';

const source = (name) => fs.readFileSync(new URL(`../../../tests/typing/${name}.pl`, import.meta.url), 'utf8');
const PROGRAMS = ['family', 'numbers', 'grammar'];
const BELOW = `\n${source('below')}`;
const RENAMED = 'step(do_go).\ndo_go.\nmain :- do_go.\n';

/** The editor chooses the indentation, and whether Tab gives spaces. */
const words = (text) => text.replace(/\n[ \t]+/g, '\n').replace(/[ \t]+/g, ' ');

let editor;

before(async () => {
  const files = Object.fromEntries([...PROGRAMS, 'choose'].map((name) => [`${name}.pl`, BELOW]));
  editor = await Editor.start({
    files: { ...files, 'rename.pl': RENAMED },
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
