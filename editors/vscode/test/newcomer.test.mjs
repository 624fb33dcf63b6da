// The first minutes in a real VS Code that has another Prolog extension too, and the habits that users bring.

import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';

import { Editor, eventually, shows } from './editor.mjs';

/** It claims the language, its grammar and its formatter, as the common ones do. */
const OTHER = {
  'package.json': JSON.stringify({
    name: 'other',
    displayName: 'Other Prolog',
    publisher: 'test',
    version: '1.0.0',
    engines: { vscode: '^1.82.0' },
    main: 'main.js',
    activationEvents: ['onLanguage:prolog'],
    contributes: {
      languages: [{ id: 'prolog', aliases: ['Prolog'], extensions: ['.pl'] }],
      grammars: [{ language: 'prolog', scopeName: 'source.prolog', path: 'grammar.json' }],
    },
  }),
  'grammar.json': JSON.stringify({ scopeName: 'source.prolog', patterns: [] }),
  'main.js': `const { languages, Hover, Position, TextEdit } = require('vscode');
    exports.activate = () => {
      languages.registerHoverProvider('prolog', { provideHover: () => new Hover('from the other') });
      languages.registerDocumentFormattingEditProvider('prolog', {
        provideDocumentFormattingEdits: () => [TextEdit.insert(new Position(0, 0), '% other')],
      });
    };`,
};

let editor;

before(async () => {
  const files = {
    'main.pl': ':- use_module(util).\nmain:-helper(N),atom_length(a,N).\nloop(L) :- L = [a|L].\n',
    'util.pl': ':- module(util, [helper/1]).\nhelper(1).\n',
    'untidy.pl': ':- use_module(library(lists)).\n:- use_module(library(apply)).\np(X).\nq(1).\nr :- q(1).\nq(2).\n',
  };
  const actions = { 'source.fixAll': 'explicit', 'source.organizeImports': 'explicit' };
  const settings = { 'editor.codeActionsOnSave': actions };
  editor = await Editor.start({ files, settings, extension: OTHER });
});
after(() => editor?.stop());

test('another extension is named, and both answer a hover', async () => {
  await shows(editor.notifications, /Hornlens works beside Other Prolog/);
  await shows(await editor.hover('atom_length', /SWI-Prolog manual/), /from the other/);
});

test('Hornlens formats, with no question asked', async () => {
  await editor.click('main');
  await editor.command('Format Document');
  await shows(editor.lines, /main :- helper\(N\), atom_length\(a, N\)\./);
  assert.doesNotMatch(await editor.text(), /% other/);
  await editor.press('Control+s');
});

test('renaming a file updates the file that loads it', async () => {
  await editor.page.locator('.explorer-folders-view .monaco-list-row', { hasText: 'util.pl' }).click();
  await editor.tab.filter({ hasText: 'util.pl' }).waitFor();
  await editor.press('F2');
  await editor.page.locator('.explorer-folders-view input').fill('tools.pl');
  await editor.press('Enter');
  await editor.page.locator('.monaco-dialog-box').getByRole('button', { name: 'OK' }).click();
  await editor.tab.filter({ hasText: 'tools.pl' }).waitFor();
  await editor.open('main.pl');
  await shows(editor.lines, /use_module\(tools\)/);
});

test('saving fixes and organizes', async () => {
  await editor.open('untidy.pl');
  await editor.click('p(X)');
  await editor.press('Control+s');
  const tidy = ':- use_module(library(apply)).\n:- use_module(library(lists)).\np(X).\nq(1).\nq(2).\nr :- q(1).\n';
  await eventually(() => assert.equal(editor.read('untidy.pl'), tidy));
});

test("a diagnostic's code opens its explanation", async () => {
  await editor.open('main.pl');
  await (await editor.hover('L = [a', /occurs-check/)).locator('a.code-link').click();
  await shows(editor.results.locator('h2'), /occurs-check/);
  await editor.command('View: Close All Editor Groups');
});

test('the walkthrough opens an example that has answers', async () => {
  await editor.command('Welcome: Open Walkthrough');
  await editor.page.locator('.quick-input-list .monaco-list-row', { hasText: 'Hornlens' }).click();
  const picture = editor.page.locator('.getting-started-media img');
  await eventually(async () => assert(await picture.evaluate((image) => image.naturalWidth > 0)));
  await editor.page.locator('.getting-started-step.expanded .monaco-button').click();
  // The example opens beside the walkthrough, which may take the focus back.
  await shows(editor.page.locator('.editor-instance .view-line'), /Who = ann/);
});
