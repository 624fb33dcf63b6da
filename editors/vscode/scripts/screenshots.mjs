// Takes the README's screenshots in a real VS Code: `.ci/vscode screenshots [light FOLDER]`.

import * as fs from 'node:fs';
import * as path from 'node:path';
import { fileURLToPath } from 'node:url';

import { Editor } from '../test/editor.mjs';

const repository = fileURLToPath(new URL('../../..', import.meta.url));
const [theme = 'dark', folder = 'docs/images'] = process.argv.slice(2);
const output = path.resolve(repository, folder);
const MARGIN = 12;

const names = ['peano.pl', 'silent_bugs.pl', 'generalize.pl'];
const editor = await Editor.start({
  files: Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(repository, 'examples', name))])),
  view: { viewport: { width: 1200, height: 900 }, deviceScaleFactor: 1.5 },
  settings: {
    'workbench.colorTheme': theme === 'light' ? 'Light Modern' : 'Dark Modern',
    'editor.fontFamily': 'DejaVu Sans Mono',
    'editor.hover.above': false,
    'editor.lightbulb.enabled': 'off',
    'editor.renderLineHighlight': 'none',
    'editor.renderWhitespace': 'none',
    'editor.occurrencesHighlight': 'off',
    'editor.cursorBlinking': 'solid',
  },
});

/**
 * Saves the lines from `first` down, with a pop-up that stands among them.
 * @param {string} name
 * @param {string} first
 * @param {import('playwright-core').Locator} popup
 */
async function save(name, first, popup) {
  await editor.page.waitForTimeout(1000);
  const [line, box] = [await editor.place(first), await popup.boundingBox()];
  if (!box) throw new Error(`the pop-up for ${name} is gone`);
  const [x, y] = [line.left - MARGIN, line.y - MARGIN];
  const clip = {
    x,
    y,
    width: Math.max(box.x + box.width, line.right) + MARGIN - x,
    height: box.y + box.height + MARGIN - y,
  };
  await editor.page.screenshot({ path: path.join(output, name), clip });
}

try {
  fs.mkdirSync(output, { recursive: true });
  await editor.command('View: Toggle Primary Side Bar Visibility');
  await save('hover.png', 'add(0, N, N).', await editor.hover('add(s(s(0))', /1 of 2/));

  await editor.open('silent_bugs.pl');
  await save('cycle.png', 'visit(Node, Seen, Seen1) :-', await editor.hover('= [Node|Seen]', /occurs-check/));

  await editor.open('generalize.pl');
  await editor.click('simplify(a');
  await editor.press('Shift+ArrowDown', 'Shift+ArrowDown', 'Shift+End');
  await editor.refactoring(/more general/);
  await save('refactor.png', 'simplify(a', editor.page.locator('.action-widget').first());
} finally {
  await editor.stop();
}
