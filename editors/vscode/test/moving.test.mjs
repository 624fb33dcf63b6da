// Files that are moved and deleted in the explorer of a real VS Code, and brought back by Undo and Redo.

import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { after, before, test } from 'node:test';

import { Editor, eventually, shows } from './editor.mjs';
import { Explorer, UNASKED } from './explorer.mjs';

/** Each file has one warning, so that the Problems list shows which files the server takes the project to have. */
const module = (name, load = '') => `:- module(${name}, []).\n${load}${name}(Unused) :- base:ready(${name}).\n`;
const FILES = {
  'main.pl': module(
    'main',
    ':- use_module(base).\n:- use_module(plain).\n:- use_module(loader).\n:- use_module(shown).\n:- use_module(lib/deep).\n',
  ),
  'base.pl': ':- module(base, [ready/1]).\nready(Unused).\n',
  'plain.pl': module('plain'),
  'loader.pl': module('loader', ':- use_module(base).\n'),
  'shown.pl': module('shown', ':- use_module(base).\n'),
  'lib/deep.pl': module('deep', ":- use_module('../base').\n"),
  'attic/notes.txt': '',
};

let editor, explorer;

before(async () => {
  editor = await Editor.start({ files: FILES, settings: UNASKED, view: { viewport: { width: 1400, height: 1100 } } });
  explorer = new Explorer(editor);
  await editor.command('View: Focus Problems');
  await serverAgreesWithDisk();
});
after(() => editor?.stop());

const filesWithProblems = () => editor.page.locator('.markers-panel .monaco-list-row[aria-level="1"]');

/** Waits until the Problems list has each file that is on the disk, with its one warning, and no other file. */
function serverAgreesWithDisk() {
  return eventually(async () => {
    const labels = await filesWithProblems().evaluateAll((all) => all.map((row) => row.ariaLabel));
    const listed = labels.map((label) => {
      const [, name, folder] = /^1 problems? in file (\S+) of folder (.*)$/.exec(label) ?? assert.fail(label);
      return path.join(folder, name);
    });
    assert.deepEqual(listed.sort(), explorer.files());
  });
}

async function arrives(name) {
  await explorer.has(name);
  await serverAgreesWithDisk();
}

test('a closed file is moved, and that is undone and redone', async () => {
  await explorer.move('plain.pl', 'attic');
  await explorer.acceptEdits();
  await arrives('attic/plain.pl');
  await explorer.undo();
  await arrives('plain.pl');
  await explorer.redo();
  await arrives('attic/plain.pl');
  await explorer.undo();
  await arrives('plain.pl');
});

/** Moves a file or a folder into the attic, and undoes that. */
async function moveAndUndo(name, file = name) {
  await explorer.move(name, 'attic');
  await explorer.acceptEdits();
  await arrives(`attic/${file}`);
  await explorer.undo();
  await arrives(file);
}

test('a closed file whose own load changes is moved, and that is undone, twice', async () => {
  await moveAndUndo('loader.pl');
  await moveAndUndo('loader.pl');
});

test('a folder is moved, and that is undone', () => moveAndUndo('lib', 'lib/deep.pl'));

test('an open file is moved, that is undone, and it is closed', async () => {
  await editor.open('shown.pl');
  await moveAndUndo('shown.pl');
  await editor.command('File: Save All Files');
  await editor.page.locator('.tab.dirty').first().waitFor({ state: 'detached' });
  await editor.command('View: Close All Editors');
  await editor.page.locator('.tab').first().waitFor({ state: 'detached' });
  await serverAgreesWithDisk();
});

test('a file is deleted, and that is undone', async () => {
  await explorer.delete('plain.pl');
  await filesWithProblems().filter({ hasText: 'plain.pl' }).waitFor({ state: 'detached' });
  await explorer.undo();
  await arrives('plain.pl');
});

test('after all that, a replacement and a rename reach each file, and make none', async () => {
  const names = Object.keys(FILES).filter((name) => name.endsWith('.pl'));
  await editor.open('base.pl');
  await editor.command('Hornlens: Replace by Pattern');
  await editor.page.locator('.quick-input-title', { hasText: 'Replace by Pattern' }).waitFor();
  await editor.page.keyboard.type('base:ready(X)\n');
  await shows(editor.page.locator('.quick-input-message'), /replacement for 5 matches/);
  await editor.press('Escape');
  await editor.click('ready(');
  await editor.press('F2');
  await editor.page.locator('.rename-input:focus').waitFor();
  await editor.page.keyboard.type('set\n');
  await eventually(() => {
    for (const name of names) assert.equal(editor.read(name), FILES[name].replaceAll('ready', 'set'));
  });
  assert.deepEqual(explorer.files(), names.sort());
});

test('a file that is deleted from outside stays part of the project only while it has a tab', async () => {
  await editor.open('plain.pl');
  fs.rmSync(path.join(editor.folder, 'plain.pl'));
  fs.rmSync(path.join(editor.folder, 'shown.pl'));
  await filesWithProblems().filter({ hasText: 'shown.pl' }).waitFor({ state: 'detached' });
  await editor.hover('set(plain', /set\/1/);
  const plain = filesWithProblems().filter({ hasText: 'plain.pl' });
  assert.equal(await plain.count(), 1);
  await editor.tab.click({ button: 'middle' });
  await plain.waitFor({ state: 'detached' });
});
