// A user's session in a real VS Code, with the server that the package holds.

import assert from 'node:assert/strict';
import { after, afterEach, before, test } from 'node:test';

import { Editor, eventually, shows } from './editor.mjs';

const MAIN = `:- use_module('peano #1').
two(R) :- add(s(0), s(0), R).
same(a + 0, a).
same(b + 0, b).
pair('é😀', f(X, b), f(a, Y), X, Y).
odd('<b>x</b> [y](command:z) | *w*', plain).
`;
const PEANO = `:- module(peano, [add/3]).
add(0, N, N).
add(s(M), N, s(K)) :- add(M, N, K).
`;
// Hints would stand between the texts that the tests look for.
const settings = { 'hornlens.inlay_hints.clause_counts': false };

let editor;

before(async () => {
  const files = { 'main.pl': MAIN, 'peano #1.pl': PEANO, 'script.pl': 'use strict;\nprint 1;\n' };
  editor = await Editor.start({ files, settings });
  await editor.hover('add(', /add\/3/);
});
after(() => editor?.stop());
afterEach(async () => {
  await editor.press('Escape', 'Escape');
  await editor.command('View: Close Editors in Other Groups');
  await editor.open('main.pl');
  await editor.command('File: Revert File');
  await eventually(async () => assert.equal(await editor.text(), MAIN));
});

async function typeAtEnd(text) {
  await editor.click('two(');
  await editor.press('Control+End');
  await editor.page.keyboard.type(text, { delay: 30 });
}

test('typing a cycle gives a warning that spells it out', async () => {
  assert.equal(await editor.page.locator('.squiggly-warning').count(), 0);
  await typeAtEnd('loop(L) :- L = [a|L].');
  await editor.page.locator('.squiggly-warning').first().waitFor();
  await shows(await editor.hover('L = [a|L]', /occurs-check/), /contain itself/);
});

test('hovering a call shows the clauses that match, and its links lead to them', async () => {
  const hover = await editor.hover('add(', /1 of 2/);
  await shows(hover, /R = s\(K\)/);
  await hover.locator('a[data-href$="L3"]').first().click();
  await shows(editor.tab, /peano #1\.pl/);
  await shows(editor.position, /Ln 3,/);
});

test('a variable that is bound too late is warned of, and a hover says what it is', async () => {
  await typeAtEnd('half(H) :- H is Whole / 2, Whole = 8.');
  await shows(await editor.hover('Whole / 2', /unbound-argument/), /Whole: unbound/);
});

test('swapped arguments are warned of, with the head that they are held against', async () => {
  await typeAtEnd('send(Host, Port) :- write(Host:Port). go(Host, Port) :- send(Port, Host).');
  await shows(await editor.hover('Port, Host', /swapped-arguments/), /A head of send\/2 is/);
});

test('a hover gives the inferred signature, and an action writes it above the clauses', async () => {
  await typeAtEnd('twice(N, M) :- M is 2 * N.');
  await shows(await editor.hover('twice(', /Inferred/), /twice\(\+number, -number\) is det/);
  await editor.click('twice(');
  await editor.choose(await editor.refactoring(/inferred signature/));
  await eventually(async () =>
    assert.match(await editor.text(), /%! {2}twice\(\+N:number, -M:number\) is det\.\ntwice/),
  );
});

test('a generalization replaces the selected clauses, as one undo step', async () => {
  await editor.click('same(a');
  await editor.press('Shift+ArrowDown', 'Shift+End');
  await editor.choose(await editor.refactoring(/more general/));
  await eventually(async () => assert.match(await editor.text(), /R\)\.\nsame\(([A-Z]\w*) ?\+ ?0, \1\)\.\npair/));
  await editor.press('Control+z');
  await eventually(async () => assert.equal(await editor.text(), MAIN));
});

test('two selections unify from the palette, beside the editor', async () => {
  await editor.select('f(X, b)', 'f(a, Y)');
  await editor.command('Hornlens: Unify Selections');
  await shows(editor.results, /X = a/, /Y = b/);
  assert.equal(await editor.page.locator('.editor-group-container').count(), 2);
  await shows(editor.tab, /main\.pl/);
});

test('two selections generalize from the context menu', async () => {
  await editor.select('same(a + 0, a)', 'same(b + 0, b)');
  await editor.choose(await editor.contextEntry('+ 0, b', 'Generalize Selections'));
  await shows(editor.results, /same\(([A-Z]\w*) ?\+ ?0, \1\)/);
});

test("a result shows the user's text as text", async () => {
  await editor.select("'<b>x</b> [y](command:z) | *w*'", 'plain');
  await editor.command('Hornlens: Generalize Selections');
  await shows(editor.results, /'<b>x<\/b> \[y\]\(command:z\) \| \*w\*'/);
  assert.equal(await editor.results.locator('b, a[href="command:z"]').count(), 0);
});

test('one selection is tried against its heads, and the links lead to them', async () => {
  await editor.click('add(');
  await editor.command('Hornlens: Unify Selections');
  await shows(editor.results, /R = s\(K\)/);
  await editor.results.locator('a', { hasText: '3' }).last().click();
  await shows(editor.tab, /peano #1\.pl/);
  await shows(editor.position, /Ln 3,/);
});

test('a selection without a term gets a message', async () => {
  await typeAtEnd('');
  await editor.command('Hornlens: Unify Selections');
  await shows(editor.notifications, /term/);
  await editor.command('Notifications: Clear All Notifications');
});

test('a pinned term shows in the hover of another', async () => {
  await editor.select('f(X, b)');
  await editor.command('Hornlens: Pin Term');
  await shows(await editor.hover('f(a, Y)', /pinned/i), /X = a/);
  await editor.press('Escape');
  await editor.command('Hornlens: Unpin Term');
});

test('a definition in another file is one jump away', async () => {
  await editor.click('add(');
  await editor.press('F12');
  await shows(editor.tab, /peano #1\.pl/);
  await shows(editor.position, /Ln 2,/);
});

test('a body is indented, the next clause is not, and comments toggle', async () => {
  await typeAtEnd("go :-\ntwo(_),\nput(0'a).\nstop.");
  await editor.press('Control+/');
  const expected = `${MAIN}go :-\n    two(_),\n    put(0'a).\n% stop.`;
  await eventually(async () => assert.equal(await editor.text(), expected));
});

test('a changed setting reaches the server', async () => {
  await editor.configure({ 'hornlens.inlay_hints.clause_counts': true });
  await shows(editor.lines, /1 of 2/);
  await editor.configure(settings);
});

test('a Perl script stays Perl', async () => {
  await editor.open('script.pl');
  await shows(editor.language, /Perl/);
});
