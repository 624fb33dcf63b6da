// The user's own Prolog, started from a real VS Code with default settings: in a terminal, and by the Testing view.

import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { after, afterEach, before, test } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';

import { build } from 'esbuild';

import { Editor, eventually, shows } from './editor.mjs';

const AWKWARD = 'it\'s "a" $(dir) ${HOME};/don\'t `say`.pl';
const PROGRAM = `colour(red).
shout(Text, Loud) :- upcase_atom(Text, Loud).
%?- shout('it''s "$HOME" \`x\` \${env:home} \\\\', Loud).
`;
const TESTS = `:- begin_tests(sums).
test(right) :- note(right), write(no_newline), 2 =:= 1 + 1.
test('it''s wrong', X == 3) :- note(wrong), X is 1 + 1.
test(later, blocked(not_yet)) :- note(later).
:- end_tests(sums).
:- begin_tests(lists).
test(empty) :- note(empty), length([], 0).
:- end_tests(lists).
note(Name) :- open(notes, append, Stream), format(Stream, '~w ', [Name]), close(Stream).
`;
const CASES = `:- begin_tests(cases).
test(undecided) :- member(_, [1, 2]).
test(generated, forall(csae(X))) :- X > 0.
test(afterwards) :- fail.
test(lasting) :- member(_, [1, 2]).
:- end_tests(cases).
`;
const ENDLESS = `:- begin_tests(endless).
test(waits) :- current_prolog_flag(pid, Pid), open(pid, write, S), write(S, Pid), close(S), sleep(600).
:- end_tests(endless).
`;

let editor;

before(async () => {
  const files = {
    'main.pl': 'size(small).\n',
    [AWKWARD]: PROGRAM,
    'script.pl': ':- initialization(main).\nmain :- write(farewell), nl, halt.\n',
    'gnu/hornlens.toml': 'dialect = "gnu"\n',
    'gnu/digits.pl': 'digit(X) :- fd_domain(X, 7, 7).\n',
    'scryer/hornlens.toml': 'dialect = "scryer"\n',
    'scryer/scryer.pl': ':- use_module(library(clpz)).\n',
    'sums.pl': TESTS,
    'other.pl': ':- begin_tests(other).\ntest(alone) :- atom(a).\n:- end_tests(other).\n',
  };
  editor = await Editor.start({ files });
  await shows(editor.page.locator('.statusbar'), /SWI-Prolog/);
});
after(() => editor?.stop());

// Each test then finds only its own terminal.
afterEach(async () => {
  if ((await editor.terminal.count()) === 0) return;
  await editor.command('Terminal: Kill All Terminals');
  await editor.terminal.waitFor({ state: 'detached' });
});

/** A row of the Testing view. Its label starts with its name, and tells its state. */
const row = (name) => editor.page.locator('.test-explorer .monaco-list-row', { hasText: name });
const reaches = (name, state) =>
  eventually(async () => assert.match(await row(name).getAttribute('aria-label'), state));

async function showTests() {
  await editor.command('Testing: Focus on Test Explorer View');
  await row('sums.pl').waitFor();
}

async function unfold(name) {
  if ((await row(name).getAttribute('aria-expanded')) === 'false')
    await row(name).locator('.monaco-tl-twistie').click();
}

async function start(name) {
  await row(name).hover();
  await row(name).getByRole('button', { name: 'Run Test' }).click();
}

test('Run Query asks the query at the cursor, whatever quotes its path and its goal hold', async () => {
  await editor.open("don't");
  await editor.click('%?-');
  await editor.command('Hornlens: Run Query');
  await shows(editor.terminal, /Loud = 'IT\\'S "\$HOME" `X` \$\{ENV:HOME\} \\\\'\./);
});

test('away from a query, Run Query takes a typed goal, and saves the file first', async () => {
  await editor.click('colour(');
  await editor.page.keyboard.insertText('colour(blue).\n');
  await editor.command('Hornlens: Run Query');
  await editor.answer('Run Query', 'findall(C, colour(C), All)');
  await shows(editor.terminal, /All = \[blue, ?red\]/);
  assert.equal(editor.read(AWKWARD), `colour(blue).\n${PROGRAM}`);
});

test('Load File, from the context menu, leaves a toplevel that knows the file', async () => {
  await editor.open('main.pl');
  await editor.choose(await editor.contextEntry('small', 'Load File'));
  await shows(editor.terminal, /\?-/);
  await editor.terminal.and(editor.page.locator('.xterm-focus')).waitFor();
  await editor.page.keyboard.type('size(Size).\n');
  await shows(editor.terminal, /Size = small/);
});

test('the output of a program that halts stays in sight', async () => {
  await editor.open('script.pl');
  await editor.command('Hornlens: Load File');
  await shows(editor.terminal, /farewell.*press any key/is);
});

test('a file for GNU Prolog runs in it, unless VS Code would change the goal', async () => {
  await editor.open('digits.pl');
  await editor.command('Hornlens: Run Query');
  await editor.answer('Run Query', "X = '${userHome}'");
  await shows(editor.notifications, /would replace \$\{userHome\} on its way to GNU Prolog/);
  await editor.command('Hornlens: Run Query');
  await editor.answer('Run Query', 'digit(D)');
  await shows(editor.terminal, /D = 7/);
});

test('the Testing view lists tests without running them, and runs one, a unit or a file', async () => {
  await showTests();
  for (const name of ['sums.pl', /^\s*sums(?!\.)/, 'lists']) await unfold(name);
  await row('empty').waitFor();
  assert(!fs.existsSync(path.join(editor.folder, 'notes')));
  await start('right');
  await reaches('right', /Passed/);
  assert.equal(editor.read('notes'), 'right ');
  await start('lists');
  await reaches('empty', /Passed/);
  assert.equal(editor.read('notes'), 'right empty ');
  await start('sums.pl');
  await reaches("it's wrong", /Failed/);
  await reaches('later', /Skipped/);
  await eventually(() => assert.equal(editor.read('notes'), 'right empty right wrong empty '));
  await reaches('other.pl', /Not yet run/);
});

test('a failure shows at its line, and an unsaved repair passes when all tests run', async () => {
  await editor.open('sums.pl');
  const failure = editor.page.locator('.test-error-content-widget');
  await shows(failure, /wrong/);
  const [{ y }, box] = [await editor.place('X == 3'), await failure.boundingBox()];
  assert(box.y < y && y < box.y + box.height);
  await editor.select('3)');
  await editor.page.keyboard.insertText('2)');
  await editor.command('Test: Run All Tests');
  await showTests();
  await reaches("it's wrong", /Passed/);
  await reaches('other.pl', /Passed/);
});

test('an error while loading is reported, though the tests pass', async () => {
  editor.write('broken.pl', ':- begin_tests(fine).\ntest(holds) :- atom(a).\n:- end_tests(fine).\nhalf( :- .\n');
  await start('broken.pl');
  await reaches('broken.pl', /Errored/);
});

test('a broken generator is an error of its test, and a choice point is a problem until the next run', async () => {
  const problems = editor.page.locator('.markers-panel');
  editor.write('cases.pl', CASES);
  await start('cases.pl');
  await reaches('cases.pl', /Errored/);
  for (const name of ['cases.pl', /^\s*cases(?!\.)/]) await unfold(name);
  await reaches('undecided', /Passed/);
  await reaches('generated', /Errored/);
  await reaches('afterwards', /Failed/);
  await editor.command('View: Focus Problems');
  await shows(problems, /succeeded with a choice point[^[]*plunit\[Ln 2,/);
  editor.write('cases.pl', CASES.replace('undecided', 'undecided, nondet'));
  await start('undecided');
  // A run brings its own panel to the front.
  await problems.waitFor({ state: 'detached' });
  await editor.command('View: Focus Problems');
  await eventually(async () => assert.doesNotMatch(await shows(problems, /plunit\[Ln 5,/), /plunit\[Ln 2,/));
  await editor.command('View: Toggle Panel Visibility');
});

test('cancelling a run ends its Prolog', async () => {
  editor.write('endless.pl', ENDLESS);
  await showTests();
  await start('endless.pl');
  const pid = await eventually(() => Number(editor.read('pid')) || assert.fail('no pid yet'));
  assert(fs.existsSync(`/proc/${pid}`));
  await editor.command('Test: Cancel Test Run');
  await eventually(() => assert(!fs.existsSync(`/proc/${pid}`)));
  await reaches('endless.pl', /Skipped/);
});

test('a file that is opened without its folder runs too', async () => {
  await editor.visit('script.pl');
  await shows(editor.page.locator('.statusbar'), /SWI-Prolog/);
  await editor.command('Hornlens: Load File');
  await shows(editor.terminal, /farewell/);
  await editor.visit('main.pl', { folder: editor.folder });
  await shows(editor.page.locator('.statusbar'), /SWI-Prolog/);
});

test('the setting names a Prolog, and a system that takes no goal as an option has it typed', async () => {
  editor.write('tools/prolog', '#!/bin/sh\nread -r goal\necho "${1##*/} was asked $goal"\n', { mode: 0o755 });
  await editor.open('scryer.pl');
  await editor.configure({ 'hornlens.prolog.path': 'tools/prolog' });
  await editor.command('Hornlens: Run Query');
  await editor.answer('Run Query', 'X = 1');
  await shows(editor.terminal, /scryer\.pl was asked X = 1/);
});

test('the Prolog that the server has found comes after the setting and the PATH', async (t) => {
  const outfile = path.join(editor.scratch, 'locate.mjs');
  const entryPoints = [fileURLToPath(new URL('../src/locate.ts', import.meta.url))];
  await build({ entryPoints, outfile, platform: 'node', format: 'esm' });
  const { locateProlog } = await import(pathToFileURL(outfile));
  const [named, onPath, installed] = ['named', 'path', 'installed'].map((place) => {
    editor.write(`../${place}/swipl`, '', { mode: 0o755 });
    return path.join(editor.scratch, place, 'swipl');
  });
  const locate = (setting) => locateProlog(setting, { system: 'SWI-Prolog', program: 'swipl', installed }, undefined);
  const originalPath = process.env.PATH;
  t.after(() => (process.env.PATH = originalPath));
  process.env.PATH = path.dirname(onPath);
  assert.equal(locate(named), named);
  assert.equal(locate(''), onPath);
  fs.rmSync(onPath);
  assert.equal(locate(''), installed);
  assert.throws(() => locate('swipl'), /there is no such program/);
});

test('a missing Prolog gets a message that names the setting', async () => {
  await editor.open('main.pl');
  await editor.configure({ 'hornlens.prolog.path': 'no-such-prolog' });
  for (const command of ['Hornlens: Load File', 'Test: Run All Tests']) {
    await editor.command('Notifications: Clear All Notifications');
    await editor.notifications.first().waitFor({ state: 'detached' });
    await editor.command(command);
    await shows(editor.notifications, /^The setting hornlens\.prolog\.path names no-such-prolog, but there is no such/);
  }
});
