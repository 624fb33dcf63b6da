// Which programs a real VS Code runs, in a workspace that is not trusted.

import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { after, before, test } from 'node:test';

import { Editor, eventually, shows } from './editor.mjs';

const MAIN = `loop(L) :- L = [a|L].
%?- member(X, [a, b]).
`;
const TESTS = `:- open(loaded, write, Stream), close(Stream).
:- begin_tests(lists).
test(empty) :- length([], 0).
:- end_tests(lists).
`;

let editor;

/** Writes a server that notes each of its starts, and returns a function that counts them. */
function countingServer(name) {
  editor.write(name, `#!/bin/sh\necho >>"$0.starts"\nexec "$HORNLENS" "$@"\n`, { mode: 0o755 });
  const file = path.join(editor.folder, `${name}.starts`);
  return () => (fs.existsSync(file) ? fs.statSync(file).size : 0);
}

const answers = () => editor.hover('L = [a|L]', /occurs-check/);

before(async () => {
  editor = await Editor.start({ files: { 'main.pl': MAIN, 'tests.pl': TESTS }, trusted: false });
  await shows(editor.page.locator('.statusbar'), /Restricted Mode/);
});
after(() => editor?.stop());

test("an untrusted workspace's settings apply, except for the server's path", async () => {
  const starts = countingServer('own');
  const own = {
    'hornlens.server.path': path.join(editor.folder, 'own'),
    'hornlens.severity': { 'occurs-check': 'error' },
  };
  editor.write('.vscode/settings.json', JSON.stringify(own));
  await editor.page.reload();
  await editor.page.locator('.squiggly-error').first().waitFor();
  await answers();
  assert.equal(starts(), 0);
});

test("the user's relative path does not lead into an untrusted workspace", async () => {
  const starts = countingServer('relative');
  await editor.configure({ 'hornlens.server.path': './relative' });
  await shows(editor.notifications, /needs a trusted workspace/);
  assert.equal(starts(), 0);
});

test('a missing server gets a message that says what to do', async () => {
  await editor.configure({ 'hornlens.server.path': 'no-such-server' });
  await shows(editor.notifications, /hornlens\.server\.path names no-such-server.*Correct it, or clear it/);
});

test("the user's setting names another server, and the command restarts it", async () => {
  const starts = countingServer('../other');
  await editor.configure({ 'hornlens.server.path': path.join(editor.folder, '../other') });
  await eventually(() => assert.equal(starts(), 1));
  await answers();
  await editor.command('Hornlens: Restart Server');
  await eventually(() => assert.equal(starts(), 2));
  await answers();
});

// It comes last: it opens the panel, where a reload would start a terminal, for which VS Code asks for trust.
test('an untrusted workspace gets its answers, but starts no Prolog, and says why', async () => {
  await shows(editor.lines, /X = a ; X = b/);
  await editor.open('tests.pl');
  await editor.page.locator('.testing-run-glyph').first().waitFor();
  for (const command of ['Hornlens: Run Query', 'Hornlens: Load File']) {
    await editor.command(command);
    await shows(editor.notifications, /starts no Prolog in an untrusted workspace, because/);
    await editor.command('Notifications: Clear All Notifications');
    await editor.notifications.first().waitFor({ state: 'detached' });
  }
  // Before tests, VS Code itself asks.
  await editor.command('Test: Run All Tests');
  const dialog = editor.page.locator('.monaco-dialog-box');
  await shows(dialog, /Running tests may execute code/);
  await dialog.getByRole('button', { name: 'Cancel' }).click();
  assert(!fs.existsSync(path.join(editor.folder, 'loaded')));
});
