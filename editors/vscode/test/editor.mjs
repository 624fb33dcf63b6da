// A real VS Code (code-server in Chromium) with the packaged extension, driven by keys and the mouse.
// `.ci/vscode` sets CODE_SERVER_HOME and HORNLENS_VSIX.

import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';

import { chromium } from 'playwright-core';

import { requestsIn } from './trace.mjs';

/** How many milliseconds anything may take. */
const PATIENCE = Number(process.env.PATIENCE ?? 60_000);
/** How many milliseconds a gesture has to show its effect before the harness asks who dropped it. */
const ATTEMPT = 3000;

const QUIET = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'git.enabled': false,
  'workbench.editor.useModal': 'off',
  '[jsonc]': {
    'editor.autoClosingBrackets': 'never',
    'editor.autoClosingQuotes': 'never',
    'editor.autoSurround': 'never',
  },
  // The harness reads the trace to tell a gesture that VS Code dropped from one that Hornlens did.
  'hornlens.trace.server': 'verbose',
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  // Text on a canvas cannot be read.
  'terminal.integrated.gpuAcceleration': 'off',
  'security.workspace.trust.startupPrompt': 'never',
};

/** Retries a check until it stops throwing. */
export async function eventually(check, patience = PATIENCE) {
  const deadline = Date.now() + patience;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  }
}

/** Waits until an element's text matches every pattern. */
export function shows(locator, ...patterns) {
  return eventually(async () => {
    const text = (await locator.allTextContents()).join('\n').replaceAll('\u00a0', ' ');
    for (const pattern of patterns) assert.match(text, pattern);
    return text;
  });
}

export class Editor {
  /** How often VS Code itself has dropped each kind of gesture, which was then made again. */
  #repeated = new Map();

  static async start({ files, settings = {}, trusted = true, view = {}, extension }) {
    const editor = new Editor();
    try {
      await editor.#launch(files, settings, trusted, view, extension);
    } catch (error) {
      await editor.stop();
      throw error;
    }
    return editor;
  }

  async #launch(files, settings, trusted, view, extension) {
    const { CODE_SERVER_HOME: home, HORNLENS_VSIX: vsix } = process.env;
    assert(home && vsix, 'run this through .ci/vscode');
    this.scratch = fs.mkdtempSync(path.join(tmpdir(), 'hornlens-vscode-'));
    this.folder = path.join(this.scratch, 'project');
    for (const [name, text] of Object.entries(files)) this.write(name, text);
    fs.mkdirSync(path.join(this.folder, '.git'));
    this.write('../data/User/settings.json', JSON.stringify({ ...QUIET, ...settings }));
    this.write('../data/Machine/settings.json', '{}');

    const node = path.join(home, 'runtime/bin/node');
    const common = [path.join(home, 'node_modules/code-server'), '--user-data-dir', path.join(this.scratch, 'data')];
    const env = {
      ...process.env,
      EXTENSIONS_GALLERY: '{}',
      XDG_CONFIG_HOME: this.scratch,
      XDG_DATA_HOME: this.scratch,
      XDG_CACHE_HOME: this.scratch,
    };
    // Another extension, by its files. A folder that is there before the first install is taken in.
    for (const [name, text] of Object.entries(extension ?? {})) this.write(`../data/extensions/other/${name}`, text);
    execFileSync(node, [...common, '--install-extension', vsix], { env, stdio: 'pipe' });
    const options = ['--auth=none', '--bind-addr=127.0.0.1:0', '--disable-telemetry', '--disable-update-check'];
    options.push('--disable-proxy', ...(trusted ? ['--disable-workspace-trust'] : []));
    this.server = spawn(node, [...common, ...options], { env, detached: true });
    process.once('SIGTERM', () => this.stop().finally(() => process.exit(1)));
    process.once('SIGINT', () => this.stop().finally(() => process.exit(1)));
    let log = '';
    for (const stream of [this.server.stdout, this.server.stderr]) stream.on('data', (data) => (log += data));
    this.host = await eventually(() => /listening on http:\/\/([\d.:]+)/.exec(log)?.[1] ?? assert.fail(log));

    this.browser = await chromium.launch({
      executablePath: '/usr/bin/chromium',
      args: ['--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    });
    this.page = await this.browser.newPage({ viewport: { width: 1400, height: 900 }, ...view });
    this.page.setDefaultTimeout(PATIENCE);
    await this.visit(Object.keys(files)[0], { folder: this.folder });
  }

  /** Loads the window anew with a file in it, and by default without a folder. */
  async visit(name, window = { ew: 'true' }) {
    const file = `vscode-remote://${this.host}${path.join(this.folder, name)}`;
    const query = new URLSearchParams({ ...window, payload: JSON.stringify([['openFile', file]]) });
    await this.page.goto(`http://${this.host}/?${query}`);
    await this.lines.first().waitFor();
    await shows(this.language, /Prolog/);
    // VS Code sets up some parts only when it is idle. Until then it ignores Format Document and the actions on save.
    await this.page.waitForFunction(
      () => globalThis.performance.getEntriesByName('code/didCreateWorkbenchContributions/3').length > 0,
      undefined,
      { polling: 200 },
    );
  }

  /** Reloads the window as a user does. VS Code restores no editors while the address names a file to open. */
  async reload() {
    const address = new URL(this.page.url());
    address.searchParams.delete('payload');
    await this.page.evaluate((address) => globalThis.history.replaceState(null, '', address), address.href);
    await Promise.all([this.page.waitForEvent('load'), this.command('Developer: Reload Window')]);
  }

  async stop() {
    for (const [gesture, count] of this.#repeated) console.log(`VS Code dropped ${gesture}; repeated ${count} times`);
    await this.browser?.close();
    if (this.server?.exitCode === null && this.server.signalCode === null) {
      process.kill(-this.server.pid, 'SIGKILL');
      await once(this.server, 'exit');
    }
    if (this.scratch) fs.rmSync(this.scratch, { recursive: true, force: true, maxRetries: 5 });
  }

  write(name, text, options) {
    const file = path.resolve(this.folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, options);
  }

  read(name) {
    return fs.readFileSync(path.resolve(this.folder, name), 'utf8');
  }

  /** Starts anew to note each line of the active editor that is drawn with the mark of a diagnostic. */
  watchMarks() {
    return this.page.locator('.editor-group-container.active .editor-instance .view-overlays').evaluate((overlays) => {
      const page = overlays.ownerDocument.defaultView;
      const lineOf = ({ parentElement: line }) => Math.round(line.offsetTop / line.offsetHeight);
      page.marked = () => [...new Set([...overlays.querySelectorAll('[class*="squiggly-"]')].map(lineOf))];
      page.everMarked = new Set();
      page.observer?.disconnect();
      page.observer = new page.MutationObserver(() => page.marked().forEach((line) => page.everMarked.add(line)));
      page.observer.observe(overlays, { childList: true, subtree: true });
    });
  }

  /** The lines, counted from 0, that are marked now, and those that have been since the watch began. */
  marks() {
    return this.page.evaluate(() => ({ now: globalThis.marked(), seen: [...globalThis.everMarked] }));
  }

  /** Replaces the user's settings for the machine that runs the server, which to code-server is a remote one. */
  async configure(settings) {
    await this.command('Preferences: Open Remote Settings (JSON)');
    await shows(this.language, /JSON/);
    await shows(this.lines, /^\{/);
    await this.press('Control+a');
    await this.page.keyboard.insertText(JSON.stringify(settings));
    await this.tab.and(this.page.locator('.dirty')).waitFor();
    await this.press('Control+s');
    await this.tab.and(this.page.locator(':not(.dirty)')).waitFor();
    await this.tab.click({ button: 'middle' });
    await shows(this.language, /Prolog/);
  }

  get lines() {
    return this.page.locator('.editor-group-container.active .editor-instance .view-line');
  }

  get language() {
    return this.page.locator('[id="status.editor.mode"]');
  }

  get position() {
    return this.page.locator('[id="status.editor.selection"]');
  }

  get tab() {
    return this.page.locator('.editor-group-container.active .tab.active');
  }

  get notifications() {
    return this.page.locator('.notification-list-item-message');
  }

  get results() {
    return this.page.frameLocator('iframe.webview').frameLocator('#active-frame').locator('body');
  }

  /** The rows of the terminal in sight. */
  get terminal() {
    return this.page.locator('.terminal-wrapper.active .xterm-rows');
  }

  /** The visible lines. Their elements are not kept in order. */
  async text() {
    const lines = await this.lines.evaluateAll((all) => all.map((line) => [line.offsetTop, line.textContent]));
    const sorted = lines.sort(([a], [b]) => a - b).map(([, text]) => text);
    return sorted.join('\n').replaceAll('\u00a0', ' ');
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** The list closes if something else takes the focus meanwhile, and is then opened again. */
  async #pick(key, typed, label) {
    const row = this.page.locator('.quick-input-list .monaco-list-row.focused', { hasText: label });
    await this.#bringUp('a quick pick', row, async () => {
      const input = this.page.locator('.quick-input-box input');
      if (await input.isVisible()) await this.press('Escape');
      await this.press(key);
      await input.waitFor({ timeout: ATTEMPT });
      await this.page.keyboard.type(typed);
    });
    await this.press('Enter');
  }

  command(title) {
    return this.#pick('F1', title, title);
  }

  /** Answers the list with this title, which a command has opened, by typing a text. */
  async answer(title, text, label = text) {
    await this.page.locator('.quick-input-title', { hasText: title }).waitFor();
    await this.page.locator('.quick-input-box input').fill(text);
    await this.page.locator('.quick-input-list .monaco-list-row.focused', { hasText: label }).waitFor();
    await this.press('Enter');
  }

  /** Asks again if another file, such as one just renamed, opens over it. */
  async open(name) {
    await this.#bringUp('opening a file', this.tab.filter({ hasText: name }), () =>
      this.#pick('Control+p', name, name),
    );
    await this.lines.first().waitFor();
  }

  /** Where a text first stands on the screen: its left edge, right edge and middle height. */
  place(text) {
    return eventually(async () => {
      const box = await this.lines.evaluateAll((lines, text) => {
        for (const line of lines.sort((a, b) => a.offsetTop - b.offsetTop)) {
          const start = line.textContent.replaceAll('\u00a0', ' ').indexOf(text);
          if (start < 0) continue;
          const [range, walker] = [line.ownerDocument.createRange(), line.ownerDocument.createTreeWalker(line, 4)];
          for (let offset = 0, node; (node = walker.nextNode()); offset += node.length) {
            if (offset <= start && start < offset + node.length) range.setStart(node, start - offset);
            const end = start + text.length - offset;
            if (end > 0 && end <= node.length) range.setEnd(node, end);
          }
          const { left, right, top, height } = range.getBoundingClientRect();
          return { left, right, y: top + height / 2 };
        }
      }, text);
      return box ?? assert.fail(`no line has ${text}`);
    });
  }

  /**
   * Makes a gesture until it leaves the focus in the editor and a cursor at each point that it returns.
   * The editor drops a press of the mouse that comes while the line under it is being redrawn.
   */
  #moveCursors(gesture) {
    return this.#repeat('a click', async () => {
      const points = await gesture();
      await eventually(async () => {
        const cursors = await this.page
          .locator('.editor-instance .monaco-editor.focused .cursors-layer .cursor')
          .evaluateAll((all) => all.map((cursor) => cursor.getBoundingClientRect().toJSON()));
        const reached = ({ x, y }) => cursors.some((at) => Math.abs(at.left - x) < 4 && at.top < y && y < at.bottom);
        assert(cursors.length === points.length && points.every(reached), JSON.stringify({ points, cursors }));
      }, ATTEMPT);
    });
  }

  /** Puts the cursor before a text. */
  click(text) {
    return this.#moveCursors(async () => {
      const { left, y } = await this.place(text);
      await this.page.mouse.click(left + 1, y);
      return [{ x: left, y }];
    });
  }

  /** Selects each text by dragging, with Alt held after the first. */
  select(...texts) {
    return this.#moveCursors(async () => {
      // A drag that starts inside a selection would move its text.
      await this.press('Escape', 'Escape');
      const ends = [];
      for (const [n, text] of texts.entries()) {
        const { left, right, y } = await this.place(text);
        if (n > 0) await this.page.keyboard.down('Alt');
        await this.page.mouse.move(left + 1, y);
        await this.page.mouse.down();
        await this.page.mouse.move(right - 1, y, { steps: 3 });
        await this.page.mouse.up();
        if (n > 0) await this.page.keyboard.up('Alt');
        ends.push({ x: right, y });
      }
      return ends;
    });
  }

  /** Makes an attempt until it stops throwing, and counts the repeats. Only for what Hornlens has no part in. */
  async #repeat(name, attempt, blame = async () => {}) {
    const deadline = Date.now() + PATIENCE;
    for (;;) {
      try {
        return await attempt();
      } catch (error) {
        if (Date.now() > deadline) throw error;
        await blame();
        this.#repeated.set(name, (this.#repeated.get(name) ?? 0) + 1);
      }
    }
  }

  /** Makes a gesture that brings up an element, and gives the element. */
  #bringUp(name, element, gesture, blame) {
    const attempt = async () => {
      await gesture();
      await element.waitFor({ timeout: ATTEMPT });
      return element;
    };
    return this.#repeat(name, attempt, blame);
  }

  /**
   * As #bringUp, for a gesture that sends Hornlens a request. Hornlens gets one try, once it has checked the file. The
   * gesture is repeated only if VS Code sent no request, cancelled it, or did not show an answer that had content.
   */
  async #ask(method, element, gesture) {
    await this.page.locator('[id$="hornlens.status"]').waitFor();
    let earlier;
    const attempt = () => {
      earlier = requestsIn(this.scratch, method).length;
      return gesture();
    };
    const blame = async () => {
      const requests = await eventually(() => {
        const sent = requestsIn(this.scratch, method).slice(earlier);
        assert(!sent.includes('pending'), `Hornlens did not answer ${method}`);
        return sent;
      });
      const last = requests.at(-1);
      if (last === 'empty' || last === 'failed') assert.fail(`Hornlens's answer to ${method} was ${last}`);
    };
    return this.#bringUp(method, element, attempt, blame);
  }

  /** Opens the context menu on a text, and gives the entry of that name. */
  contextEntry(text, name) {
    return this.#bringUp('a context menu', this.page.getByRole('menuitem', { name }), async () => {
      const { left, y } = await this.place(text);
      await this.page.mouse.click(left + 1, y, { button: 'right' });
    });
  }

  /** Rests the mouse on a text, and gives its hover, which must match. */
  hover(text, pattern) {
    return this.#ask(
      'textDocument/hover',
      this.page.locator('.monaco-hover:visible', { hasText: pattern }),
      async () => {
        const { left, y } = await this.place(text);
        await this.page.mouse.move(0, 0);
        await this.press('Escape');
        await this.page.mouse.move(left + 4, y, { steps: 2 });
      },
    );
  }

  /** Opens the Refactor menu, and gives its entry that matches. */
  refactoring(pattern) {
    const entry = this.page.locator('.action-widget .monaco-list-row.action', { hasText: pattern }).first();
    return this.#ask('textDocument/codeAction', entry, () => this.press('Control+Shift+r'));
  }

  /** Menus ignore a click that no movement of the mouse came before. */
  async choose(entry) {
    const { x, y, height } = await entry.boundingBox();
    await this.page.mouse.move(x + 40, y + height / 2, { steps: 4 });
    await this.page.waitForTimeout(300);
    await this.page.mouse.click(x + 40, y + height / 2);
  }
}
