// The explorer of a real VS Code: moving, renaming and deleting files, and taking that back.

import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';

import { eventually } from './editor.mjs';

/** The settings under which the explorer asks no questions of its own. */
export const UNASKED = {
  'explorer.confirmDragAndDrop': false,
  'explorer.confirmDelete': false,
  'explorer.confirmUndo': 'light',
  'explorer.autoReveal': false,
  'files.enableTrash': false,
};

export class Explorer {
  constructor(editor) {
    this.editor = editor;
    this.view = editor.page.locator('.explorer-folders-view');
  }

  row(name) {
    return this.view.locator('.monaco-list-row').filter({ has: this.editor.page.getByText(name, { exact: true }) });
  }

  /** Selects only this row, without opening its file as a plain click would. */
  async focus(name) {
    await this.view.getByRole('tree').focus();
    await this.editor.press('Escape');
    await this.row(name).click({ modifiers: ['Control'] });
    await this.row(name).and(this.view.locator('.focused')).waitFor();
  }

  move(name, folder) {
    return this.row(name).dragTo(this.row(folder));
  }

  async rename(name, newName) {
    await this.focus(name);
    await this.editor.press('F2');
    await this.view.locator('input').fill(newName);
    await this.editor.press('Enter');
  }

  async delete(name) {
    await this.focus(name);
    await this.editor.press('Shift+Delete');
  }

  /** Agrees to the edits that come with a move. */
  acceptEdits() {
    return this.editor.page.locator('.monaco-dialog-box').getByRole('button', { name: 'OK' }).click();
  }

  async undo() {
    await this.view.getByRole('tree').focus();
    await this.editor.press('Control+z');
  }

  async redo() {
    await this.view.getByRole('tree').focus();
    await this.editor.press('Control+y');
  }

  /** The Prolog files on the disk. */
  files() {
    const names = fs.readdirSync(this.editor.folder, { recursive: true });
    return names.filter((name) => path.extname(name) === '.pl').sort();
  }

  /** Waits until a file is on the disk. */
  has(name) {
    return eventually(() => assert(this.files().includes(name), this.files().join()));
  }
}
