// Repeats, search and replace, and changed arguments, in a real VS Code with default settings.

import assert from 'node:assert/strict';
import { after, afterEach, before, test } from 'node:test';

import { Editor, eventually, shows } from './editor.mjs';

const mean = (name, load, label) => `:- module(${name}, [${name}/1]).
${load}
${name}(Xs) :-
    sum_list(Xs, S),
    length(Xs, N),
    Mean is S / N,
    format("${label}: ~w~n", [Mean]).
`;
const words = (name, separator) => `:- module(${name}, [${name}/2]).

${name}(Text, Line) :-
    split_string(Text, "${separator}", " ", Parts),
    maplist(string_upper, Parts, Upper),
    sort(Upper, Sorted),
    atomic_list_concat(Sorted, ' ', Line).
`;
const FILES = {
  'ages.pl': mean('ages', ':- use_module(common).\n', 'age'),
  'marks.pl': mean('marks', ':- use_module(common).\n', '<b>[m](command:z)</b> $(bug)'),
  'common.pl': ':- module(common, [version/1]).\n\nversion(1).\n',
  'tags.pl': words('tags', ','),
  'paths.pl': words('paths', '/'),
  'stack.pl': 'push(S, X, T) :- append(S, [X], T).\njoin(A, B, C) :- append(A, B, C).\n',
  'broken.pl': 'pop(S) :- append(_, [_], S) now.\n',
  'queue.pl': "put(Q, R) :- writeln('é😀'), append(Q, [last], R).\n",
  'shapes.pl': ':- module(shapes, [area/2]).\narea(square(W), Size) :- Size is W * W.\n',
  'plot.pl': ':- use_module(shapes).\nplot(A) :- area(square(2), A).\n',
  'greet.pl': 'greet(Name) :-\n    write(hello),\n    write(Name),\n    nl.\n',
  'leave.pl': 'leave(Who) :-\n    print(bye),\n    print(Who),\n    halt.\n',
};

let editor;

before(async () => {
  editor = await Editor.start({ files: FILES });
});
after(() => editor?.stop());
afterEach(async () => {
  await editor.press('Escape', 'Escape');
  await editor.command('Notifications: Clear All Notifications');
  await editor.command('View: Close Editors in Other Groups');
});

const find = (selector, hasText) => editor.page.locator(selector, { hasText });
const input = () => find('.quick-input-box input');
const holds = (name, pattern) => eventually(() => assert.match(editor.read(name), pattern));

/** Enters a text in the input box whose message matches. */
async function enter(message, text) {
  await find('.quick-input-message:visible', message).waitFor();
  await input().fill(text);
  await editor.press('Enter');
}

async function clickLens(name) {
  await editor.open(name);
  await find('.codelens-decoration a:visible', /also in 1 other place/).click();
}

/** Waits for the rename that a refactoring starts, and gives the name in it. */
function renaming() {
  return find('.rename-input:focus').inputValue();
}

const offer = (hasText) => editor.results.locator('a.offer', { hasText }).first();

test('a lens opens its repeat, whose text stays text and whose links lead to the places', async () => {
  await clickLens('ages.pl');
  await shows(editor.results, /sum_list/, /"age: ~w~n"/, /<b>\[m\]\(command:z\)<\/b>/);
  assert.equal(await editor.results.locator('b, a[href="command:z"]').count(), 0);
  await editor.results.locator('a', { hasText: 'marks.pl' }).first().click();
  await shows(editor.tab, /marks\.pl/);
});

test('a repeat that changed behind its panel is shown anew, and not folded', async () => {
  await clickLens('ages.pl');
  await offer().waitFor();
  await editor.click('age: ');
  await editor.page.keyboard.type('mean ');
  await offer().click();
  await shows(editor.notifications, /nothing was folded/);
  await shows(editor.results, /"mean age: ~w~n"/);
  await editor.click('sum_list');
  await editor.command('File: Revert File');
  await eventually(async () => assert.equal(await editor.text(), FILES['ages.pl']));
});

test('a fold across files goes into the module that both load, and asks for its name', async () => {
  await clickLens('ages.pl');
  await offer().click();
  await renaming();
  await editor.page.keyboard.type('print_mean\n');
  await holds('common.pl', /print_mean\/2[^]*\nprint_mean\(.*:-\s+sum_list/);
  await holds('ages.pl', /:-\s+print_mean\(Xs, "age: ~w~n"\)\.\n$/);
  await holds('marks.pl', /:-\s+print_mean\(Xs, "<b>/);
  assert.equal(await find('iframe.webview').count(), 0);
});

test('a repeat from the list folds into a new file, and stays folded if the rename is cancelled', async () => {
  await editor.command('Hornlens: Find Repeated Code');
  await editor.answer('Repeated Code', 'tags.pl');
  await shows(editor.results, /split_string/, /paths\.pl/, /tags\.pl/);
  await offer(/new/).click();
  const name = await renaming();
  await editor.press('Escape');
  await holds('tags.pl', new RegExp(`use_module[^]*:-\\s+${name}\\(`));
  const [, module] = /use_module\((\w+)/.exec(editor.read('tags.pl'));
  await holds(`${module}.pl`, new RegExp(`^:- module\\(${module},[^]*\\n${name}\\([^]*split_string`));
  await holds('paths.pl', new RegExp(`use_module\\(${module}[^]*:-\\s+${name}\\(`));
});

test('an extracted predicate asks for its name', async () => {
  await editor.open('greet.pl');
  await editor.click('write(hello');
  await editor.press('Shift+ArrowDown', 'Shift+End', 'Shift+ArrowLeft');
  await editor.choose(await editor.refactoring(/Extract/));
  await renaming();
  await editor.page.keyboard.type('hail\n');
  await eventually(async () => assert.match(await editor.text(), /^greet.*\n {4}hail\(Name\),[^]*\nhail\(Name\) :-/));
});

test('it asks also when VS Code has found other actions before the edit is made', async () => {
  await editor.open('leave.pl');
  await editor.click('print(bye');
  await editor.press('Shift+ArrowDown', 'Shift+End', 'Shift+ArrowLeft');
  await editor.refactoring(/Extract/);
  await editor.press('Control+Enter');
  await shows(find('.bulk-edit-panel'), /leave\.pl/);
  await editor.open('stack.pl');
  await editor.open('leave.pl');
  await editor.select('halt');
  await editor.refactoring(/Extract/);
  await editor.press('Escape');
  await editor.page.getByRole('button', { name: 'Apply' }).click();
  assert.equal(await renaming(), 'leave_print');
});

test('a refused pattern stays to be corrected, and the matches lead to their places', async () => {
  await editor.open('stack.pl');
  await editor.command('Hornlens: Search by Pattern');
  await enter(/A term or goals/, 'append(A, [X], A)');
  await enter(/Nothing in the workspace matches/, 'append(A, [X], B');
  await shows(find('.quick-input-message'), /pattern.*(\)|bracket)/);
  await editor.page.keyboard.type(')\n');
  await shows(find('.peekview-title'), /\(2\)/);
  await shows(find('.ref-tree'), /queue\.pl/, /stack\.pl/);
  await shows(editor.notifications, /Skipped broken\.pl:1: the clause has a syntax error/);
  await editor.press('F4');
  await shows(editor.tab, /queue\.pl/);
});

test('selected terms start a search for their generalization', async () => {
  await editor.open('stack.pl');
  await editor.select('append(S, [X], T)', 'append(A, B, C)');
  await editor.command('Hornlens: Search for Terms Like These');
  await find('.quick-input-title', 'Search by Pattern').waitFor();
  assert.match(await input().inputValue(), /^append\([A-Z]\w*, [A-Z]\w*, [A-Z]\w*\)$/);
  await editor.press('Enter');
  await shows(find('.peekview-title'), /\(3\)/);
});

async function previewReplacement() {
  await editor.command('Hornlens: Replace by Pattern');
  await enter(/A term or goals/, 'append(A, [X], B)');
  await enter(/replacement for 2 matches/, 'append(A, [X], B)');
  await enter(/changes nothing/, 'snoc(A, X, B)');
  await shows(find('.bulk-edit-panel'), /queue\.pl/, /stack\.pl/, /snoc/);
  await shows(editor.notifications, /Skipped broken\.pl:1/);
  await editor.command('Notifications: Clear All Notifications');
}

test('a replacement is previewed, and changes only what stays ticked', async () => {
  await editor.open('stack.pl');
  await previewReplacement();
  await editor.page.getByRole('button', { name: 'Discard' }).click();
  await previewReplacement();
  assert.equal(await find('.bulk-edit-panel input[type=checkbox]:not(:checked)').count(), 0);
  await find('.bulk-edit-panel .monaco-list-row', 'stack.pl').getByRole('checkbox').click();
  await editor.page.getByRole('button', { name: 'Apply' }).click();
  await editor.open('queue.pl');
  await shows(editor.lines, /writeln\('é😀'\), snoc\(Q, last, R\)\./);
  await editor.open('stack.pl');
  assert.equal(await editor.text(), FILES['stack.pl']);
});

test('arguments change in every file, after a refused signature is corrected', async () => {
  await editor.open('plot.pl');
  await editor.click('area(');
  await editor.command('Hornlens: Change Arguments');
  await find('.quick-input-title', 'Change Arguments').waitFor();
  const [, shape] = /^area\((\w+), Size\)$/.exec(await input().inputValue());
  await enter(/Reorder or delete/, `area(Size, ${shape}, Unit = cm`);
  await shows(find('.quick-input-message'), /signature/);
  await editor.page.keyboard.type(')\n');
  await holds('plot.pl', /area\(A, square\(2\), cm\)/);
  await holds('shapes.pl', /\[area\/3\][^]*area\(Size, square\(W\), _?Unit\)/);
});
