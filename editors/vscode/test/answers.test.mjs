// Inline answers and the search tree in a real VS Code, with default settings.

import assert from 'node:assert/strict';
import { after, afterEach, before, test } from 'node:test';

import { Editor, eventually, shows } from './editor.mjs';
import { Explorer } from './explorer.mjs';

const FAMILY = `parent(tom, bob).
parent(tom, liz).
parent(bob, ann).
parent(bob, pat).
grandparent(X, Z) :- parent(X, Y), parent(Y, Z).
%?- grandparent(tom, Who).
%?- grandparent(liz, Nobody).
`;
const OTHER = `first(X) :- letter(X), !.
letter(a).
letter('<b>x</b>').
count(0).
count(N) :- N > 0, M is N - 1, count(M).
`;
const PUZZLE = `:- use_module(library(clpfd)).
digits(X, Y) :- [X, Y] ins 1..9, X + Y #= 16, X #\\= Y, label([X, Y]).
%?- digits(X, Y).
`;

let editor;

before(async () => {
  editor = await Editor.start({ files: { 'family.pl': FAMILY, 'other.pl': OTHER, 'puzzle.pl': PUZZLE } });
  await editor.command('View: Toggle Primary Side Bar Visibility');
  await shows(editor.lines, /Who = ann/);
});
after(() => editor?.stop());
afterEach(async () => {
  await editor.page.locator('.tab', { hasText: 'family.pl' }).first().click();
  await shows(editor.tab, /family\.pl/);
  await editor.command('View: Close Editors in Other Groups');
  await editor.page.locator('iframe.webview').waitFor({ state: 'detached' });
  await editor.command('File: Revert File');
  await editor.tab.and(editor.page.locator(':not(.dirty)')).waitFor();
});

const part = (selector) => editor.results.locator(selector);
const node = (name) => editor.results.getByRole('treeitem', { name });
const isAt = (pattern) =>
  eventually(async () => assert.match(await part('[aria-selected=true]').getAttribute('aria-label'), pattern));
const counts = (locator, count) => eventually(async () => assert.equal(await locator.count(), count));

/** Waits until the tree is drawn and has the keyboard. */
async function drawn(query) {
  await shows(part('h1'), query);
  await part('#tree:focus:not(.outdated) .node').first().waitFor();
}

async function showGrandparent() {
  await editor.click('%?- grandparent(tom');
  await editor.command('Hornlens: Show Search Tree');
  await drawn(/grandparent\(tom, ?Who\)/);
}

async function showTyped(goal, query) {
  await editor.open('other.pl');
  await editor.command('Hornlens: Show Search Tree');
  await editor.answer('Show Search Tree', goal);
  await drawn(query);
}

/** Returns from the panel to the file, with the cursor before a text. */
async function returnTo(text) {
  await editor.page.locator('.tab', { hasText: 'family.pl' }).first().click();
  await shows(editor.tab, /family\.pl/);
  await editor.click(text);
}

async function insertAtTop(text) {
  await returnTo('parent(');
  await editor.page.keyboard.insertText(text);
}

test('answers stand after their queries, and follow an unsaved edit', async () => {
  await shows(editor.lines, /Who\)\.\s*Who = ann ; Who = pat/, /Nobody\)\.\s*false/);
  await insertAtTop('parent(liz, joe). parent(joe, sue).\n');
  await shows(editor.lines, /Who = ann ; Who = pat ; Who = joe/, /Nobody = sue/);
  assert.equal(editor.read('family.pl'), FAMILY);
});

test('the hover of a false query names the goal that got furthest', async () => {
  await shows(await editor.hover('?- grandparent(liz', /false/), /parent\(liz, /, /clash/);
});

test('the tree shows goals, unifiers, clashes and answers, whole and readable in half a window', async () => {
  await showGrandparent();
  await counts(node(/^Answer/), 2);
  await counts(node(/^No match/), 8);
  await shows(node(/^Match: parent\(bob, ?ann\)/), /Who = ann/);
  await shows(node(/^No match: parent\(tom, ?bob\).*liz clashes/), /liz ≠ tom/);
  await shows(part('.goal.proof'), /parent\(bob, ?Who\)/);
  await shows(part('.goal:not(.proof)'), /^parent\(liz, ?Who\)$/);
  const frame = await part('#tree').boundingBox();
  for (const card of await part('.node').all()) {
    const { x, y, width, height } = await card.boundingBox();
    assert(x >= frame.x && x + width <= frame.x + frame.width && y + height <= frame.y + frame.height);
    assert(height >= 0.8 * (await card.evaluate((card) => card.offsetHeight)));
  }
});

test('the keys step forward and back in the order of execution, and to each answer', async () => {
  await showGrandparent();
  await editor.press('ArrowRight');
  await isAt(/^Match: grandparent/);
  await counts(part('.answer.ahead'), 2);
  await editor.press('ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowRight');
  await isAt(/^No match: parent\(tom, ?bob\)/);
  await editor.press('ArrowLeft');
  await isAt(/^Goal: parent\(bob/);
  await editor.press('n', 'n');
  await isAt(/^Answer: Who = pat/);
  await editor.press('p');
  await isAt(/^Answer: Who = ann/);
  await counts(part('.answer.ahead'), 1);
  await editor.press('Escape');
  await counts(part('.ahead'), 0);
});

test('a node folds by key and by mouse, a step passes over it, and an answer inside opens it', async () => {
  await showGrandparent();
  await node(/^Goal: parent\(bob/).click();
  await editor.press('Space');
  await counts(node(/^Answer/), 0);
  await editor.press('ArrowRight');
  await isAt(/^Match: parent\(tom, ?liz\)/);
  await editor.press('p');
  await counts(node(/^Answer/), 2);
  await node(/^Goal: parent\(liz/)
    .locator('.fold')
    .click();
  await counts(node(/^No match/), 4);
});

test('the picture zooms, and fits again', async () => {
  await showGrandparent();
  const width = async () => Math.round((await node(/^Goal: grandparent/).boundingBox()).width);
  await editor.press('0');
  const fitted = await width();
  await editor.press('+', '+');
  await eventually(async () => assert((await width()) > 1.5 * fitted));
  await editor.results.getByRole('button', { name: 'Fit' }).click();
  await eventually(async () => assert.equal(await width(), fitted));
});

test('a node links to its source', async () => {
  await showGrandparent();
  await node(/^Match: parent\(bob, ?pat\)/).click();
  await shows(part('#source'), /^family\.pl:4$/);
  await part('#source').click();
  await shows(editor.tab, /family\.pl/);
  await shows(editor.position, /Ln 4,/);
});

test('another query takes over the panel, and a step marks its source in the editor', async () => {
  await showGrandparent();
  await editor.page.locator('.tab', { hasText: 'family.pl' }).click();
  await shows(editor.tab, /family\.pl/);
  await editor.click('%?- grandparent(liz');
  const { y } = await editor.place('grandparent(X');
  await editor.command('Hornlens: Show Search Tree');
  await node(/^Goal: grandparent\(liz/).click();
  await editor.press('ArrowRight');
  await eventually(async () => {
    const mark = await editor.page.locator('.view-overlays [class*="TextEditorDecorationType"]').first().boundingBox();
    assert(mark.y < y && y < mark.y + mark.height);
  });
  await counts(editor.page.locator('iframe.webview'), 1);
});

test('the tree follows unsaved edits, keeps its folds, and says when its query is gone', async () => {
  await showGrandparent();
  await node(/^Goal: parent\(bob/).click();
  await editor.press('Space');
  await counts(node(/^Answer/), 0);
  await insertAtTop('parent(liz, joe).\n');
  await node(/^Answer: Who = joe/).waitFor();
  await counts(node(/^Answer/), 1);
  await editor.select('Who');
  await editor.page.keyboard.insertText('Kid');
  await node(/^Answer: Kid = joe/).waitFor();
  await editor.press('Control+a', 'Delete');
  await shows(part('#problem'), /no longer in the file/);
  await editor.press('Control+z');
  await shows(part('#problem'), /^$/);
});

const isGone = () => shows(part('#problem'), /no longer in the file/);

/** Waits until the panel has an up-to-date tree of a query. */
async function follows(query) {
  await shows(part('h1'), query);
  await shows(part('#problem'), /^$/);
  await part('#tree:not(.outdated) .node').first().waitFor();
}

test('a deleted query is not mistaken for the next, nor for its twin, and Undo brings it back', async () => {
  await editor.click('parent(');
  await editor.press('Control+End');
  await editor.page.keyboard.insertText('%?- grandparent(tom, Who).\n');
  await showGrandparent();
  await returnTo('%?- grandparent(tom');
  await editor.press('Control+Shift+k');
  await isGone();
  await editor.press('Control+z');
  await follows(/tom, ?Who/);
  await editor.select('tom, Who');
  await editor.page.keyboard.insertText('G, ann');
  await follows(/G, ?ann/);
  await editor.press('Home', 'Shift+End', 'Delete', 'Delete');
  await isGone();
  await editor.press('Control+z', 'Control+z');
  await follows(/G, ?ann/);
});

test('a query is followed when it is moved, and when its line is written anew', async () => {
  await showGrandparent();
  await returnTo('%?- grandparent(tom');
  await editor.press('Alt+ArrowDown', 'Home', 'Shift+End');
  await editor.page.keyboard.insertText('%?- parent(bob, Child).');
  await follows(/parent\(bob, ?Child\)/);
});

test('the footer keeps all its controls apart and in sight in a narrow panel', async () => {
  await showTyped('count(400)', /count\(400\)/);
  await editor.press('End');
  await shows(part('#count'), /Step [\d,]{5} of/);
  const controls = part('footer :is(button, input, #count, #keys > span)');
  for (const width of [200, 300, 375, 480]) {
    // VS Code lets no group be dragged to less than 220 pixels.
    await editor.page.locator('iframe.webview').evaluate((frame, width) => (frame.style.width = `${width}px`), width);
    await eventually(async () => assert.equal((await editor.results.boundingBox()).width, width));
    const boxes = await controls.evaluateAll((all) => all.map((control) => control.getBoundingClientRect().toJSON()));
    const areApart = (a, b) => a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top;
    for (const [n, box] of boxes.entries()) {
      assert(box.left >= 0 && box.right <= width, `control ${n} at ${width} pixels`);
      assert(
        boxes.slice(n + 1).every((other) => areApart(box, other)),
        `control ${n} at ${width} pixels`,
      );
    }
    assert((await part('#slider').boundingBox()).width >= 48, `the slider at ${width} pixels`);
  }
});

test('only a file with queries has the button, which offers them', async () => {
  const button = editor.page.locator('.editor-actions').getByRole('button', { name: /Show Search Tree/ });
  await editor.open('other.pl');
  await button.waitFor({ state: 'detached' });
  await editor.open('family.pl');
  await editor.click('parent(');
  await button.click();
  await editor.page.locator('.quick-input-list .monaco-list-row', { hasText: 'Nobody' }).click();
  await shows(part('#summary'), /^false$/);
});

test("a typed goal's tree shows what a cut pruned, and the user's text as text", async () => {
  await showTyped('first(X)', /first\(X\)/);
  await shows(node(/^Pruned/), /letter\('<b>x<\/b>'\)/);
  assert.equal(await part('b').count(), 0);
  await node(/^Pruned/).click();
  await shows(part('.related'), /^!/);
});

test('a goal that does not parse gets its reason in the panel', async () => {
  await editor.open('other.pl');
  await editor.command('Hornlens: Show Search Tree');
  await editor.answer('Show Search Tree', 'first(');
  await shows(part('header'), /first\(/, /syntax error/);
});

test('a tree of 100,000 steps can be walked to its end, and only what is in sight is drawn', async () => {
  await showTyped('count(33333)', /count\(33333\)/);
  const [, total] = /of ([\d,]+)/.exec(await part('#count').textContent());
  assert(Number(total.replaceAll(',', '')) > 200_000, total);
  await editor.press('n');
  await isAt(/^Answer: true/);
  const [frame, { x, y }] = [await part('#tree').boundingBox(), await node(/^Answer/).boundingBox()];
  assert(frame.x < x && x < frame.x + frame.width && frame.y < y && y < frame.y + frame.height);
  await editor.press('ArrowLeft', 'ArrowLeft');
  await isAt(/^Goal: count\(0\)/);
  assert((await part('.node').count()) < 200);
  await editor.press('Home', 'Space');
  await counts(part('.node'), 1);
});

test('the tree follows the theme', async () => {
  await showGrandparent();
  const colourOf = (locator, name) =>
    locator.evaluate((element, name) => globalThis.getComputedStyle(element)[name], name);
  const code = editor.page.locator('.editor-instance .monaco-editor').first();
  const seen = new Set();
  for (const [theme, kind] of [
    ['Dark Modern', 'dark'],
    ['Default High Contrast', 'high-contrast'],
    ['Light Modern', 'light'],
  ]) {
    editor.write('.vscode/settings.json', JSON.stringify({ 'workbench.colorTheme': theme }));
    await part(`:scope.vscode-${kind}`).waitFor();
    await eventually(async () => {
      assert.equal(await colourOf(editor.results, 'backgroundColor'), await colourOf(code, 'backgroundColor'));
      assert.equal(await colourOf(node(/^Goal: grandparent/), 'color'), await colourOf(code, 'color'));
    });
    seen.add(await colourOf(editor.results, 'backgroundColor'));
  }
  assert.equal(seen.size, 3);
});

test('a puzzle with constraints has its answers, and its tree shows the domains', async () => {
  await editor.open('puzzle.pl');
  await shows(editor.lines, /X = 7, Y = 9 ; X = 9, Y = 7/);
  await editor.click('%?- digits(X');
  await editor.command('Hornlens: Show Search Tree');
  await drawn(/digits\(X, ?Y\)/);
  await node(/X in 7\.\.9, Y in 7\.\.9/).waitFor();
  await node(/^Goal: X #= 7/).waitFor();
});

test('the tree follows its file through a rename and back', async () => {
  const explorer = new Explorer(editor);
  await showGrandparent();
  await editor.command('View: Show Explorer');
  await explorer.rename('family.pl', 'kin.pl');
  await shows(part('#source'), /^kin\.pl:6$/);
  await follows(/tom, ?Who/);
  await explorer.undo();
  await shows(part('#source'), /^family\.pl:6$/);
  await follows(/tom, ?Who/);
});

test('the tree comes back after a reload of the window, and still follows its query', async () => {
  await showGrandparent();
  await editor.reload();
  await follows(/tom, ?Who/);
  await returnTo('parent(');
  await editor.select('tom, Who');
  await editor.page.keyboard.insertText('G, ann');
  await follows(/G, ?ann/);
});
