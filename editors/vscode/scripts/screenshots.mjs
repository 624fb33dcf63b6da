// Takes the README's screenshots in a real VS Code: `.ci/vscode screenshots [light FOLDER]`.

import * as fs from 'node:fs';
import * as path from 'node:path';
import { fileURLToPath } from 'node:url';

import { Editor } from '../test/editor.mjs';

const repository = fileURLToPath(new URL('../../..', import.meta.url));
const [theme = 'dark', folder = 'docs/images'] = process.argv.slice(2);
const output = path.resolve(repository, folder);
const MARGIN = 8;

/**
 * An example, or only its paragraph that holds `part`, so that no other text peeps out behind a pop-up.
 * @param {string} name
 * @param {string} [part]
 */
function example(name, part) {
  const text = fs.readFileSync(path.join(repository, 'examples', name), 'utf8');
  return part
    ? '\n'.repeat(10) +
        text
          .replace(/^%.*\n/gm, '')
          .split('\n\n')
          .find((paragraph) => paragraph.includes(part))
    : text;
}

const FAMILY = `parent(tom, bob).
parent(tom, liz).
parent(bob, ann).
parent(bob, pat).

grandparent(X, Z) :-
    parent(X, Y),
    parent(Y, Z).

?- grandparent(tom, Who).
?- parent(P, pat).
?- grandparent(liz, Who).
`;

const editor = await Editor.start({
  files: {
    'peano.pl': example('peano.pl'),
    'family.pl': FAMILY,
    'repeats.pl': example('repeats.pl').replace(/^%.*\n+/gm, ''),
    'silent_bugs.pl': example('silent_bugs.pl', 'visit('),
    'generalize.pl': example('generalize.pl', 'simplify('),
  },
  view: { viewport: { width: 1200, height: 900 }, deviceScaleFactor: 1.5 },
  settings: {
    'workbench.colorTheme': theme === 'light' ? 'Light Modern' : 'Dark Modern',
    'editor.fontFamily': 'DejaVu Sans Mono',
    'editor.stickyScroll.enabled': false,
    'editor.hover.above': false,
    'editor.lightbulb.enabled': 'off',
    'editor.renderLineHighlight': 'none',
    'editor.renderWhitespace': 'none',
    'editor.occurrencesHighlight': 'off',
    'editor.cursorBlinking': 'solid',
  },
});

/**
 * Saves the part of the page that holds a pop-up and some texts.
 * @param {string} name
 * @param {import('playwright-core').Locator} popup
 * @param {string[]} texts
 */
async function save(name, popup, ...texts) {
  await editor.page.waitForTimeout(1000);
  const box = await popup.boundingBox();
  if (!box) throw new Error(`the pop-up for ${name} is gone`);
  const places = await Promise.all(texts.map((text) => editor.place(text)));
  const xs = [box.x, box.x + box.width, ...places.flatMap(({ left, right }) => [left, right])];
  const ys = [box.y, box.y + box.height, ...places.flatMap(({ y }) => [y - 6, y + 6])];
  const [x, y] = [Math.min(...xs) - MARGIN, Math.min(...ys) - MARGIN];
  const clip = { x, y, width: Math.max(...xs) + MARGIN - x, height: Math.max(...ys) + MARGIN - y };
  await editor.page.screenshot({ path: path.join(output, name), clip });
}

/** Saves the two editor groups: a program with its answers, and the search tree of its first query. */
async function saveTree() {
  await editor.page.setViewportSize({ width: 1320, height: 630 });
  await editor.open('family.pl');
  await editor.command('View: Close Other Editors in Group');
  await editor.click('?- grandparent(tom');
  await editor.command('Hornlens: Show Search Tree');
  await editor.results.locator('#tree:focus .answer').first().waitFor();
  const { x, y } = await editor.page.locator('.editor-group-container.active').boundingBox();
  await editor.page.mouse.move(x, y + 10);
  await editor.page.mouse.down();
  await editor.page.mouse.move(x - 125, y + 10, { steps: 4 });
  await editor.page.mouse.up();
  await editor.results.getByRole('treeitem', { name: /^Match: parent\(bob, ann/ }).click();
  await editor.page.mouse.move(0, 0);
  await editor.page.waitForTimeout(1000);
  await editor.page.locator('.part.editor').screenshot({ path: path.join(output, 'tree.png') });
}

/** Saves a program with its lenses, and the repeat of the first. */
async function saveRepeat() {
  await editor.command('View: Close All Editors');
  await editor.page.setViewportSize({ width: 1200, height: 470 });
  await editor.open('repeats.pl');
  await editor.page.locator('.codelens-decoration a:visible').first().click();
  await editor.results.locator('a.offer').waitFor();
  await editor.page.mouse.move(0, 0);
  await editor.page.waitForTimeout(1000);
  await editor.page.locator('.part.editor').screenshot({ path: path.join(output, 'repeats.png') });
}

async function saveIcon() {
  const page = await editor.browser.newPage();
  await page.setContent(fs.readFileSync(new URL('../icon.svg', import.meta.url), 'utf8'));
  const file = fileURLToPath(new URL('../icon.png', import.meta.url));
  await page.locator('svg').screenshot({ path: file, omitBackground: true });
}

try {
  fs.mkdirSync(output, { recursive: true });
  await editor.command('View: Toggle Primary Side Bar Visibility');
  await save('hover.png', await editor.hover('add(s(s(0))', /1 of 2/), 'add(0, N, N).');

  await editor.open('silent_bugs.pl');
  await save('cycle.png', await editor.hover('= [Node|Seen]', /occurs-check/), 'visit(Node, Seen, Seen1) :-');

  await editor.open('generalize.pl');
  await editor.click('simplify(a');
  await editor.press('ArrowUp', 'Shift+ArrowDown', 'Shift+ArrowDown', 'Shift+ArrowDown', 'Shift+End');
  // With no room below, the menu opens above the clauses and does not hide them.
  await editor.command('View: Toggle Status Bar Visibility');
  const { y } = await editor.place('simplify(2');
  await editor.page.setViewportSize({ width: 1200, height: Math.round(y) + 36 });
  await editor.page.waitForTimeout(1000);
  await editor.refactoring(/more general/);
  await save('refactor.png', editor.page.locator('.action-widget').first(), 'simplify(a', 'simplify(2');

  await editor.press('Escape');
  await saveTree();
  await saveRepeat();
  await saveIcon();
} finally {
  await editor.stop();
}
