/**
 * Lets a typed closing bracket take the place of an automatic one that Enter has carried to another line.
 *
 * VS Code closes a bracket as it is opened, and types over that closer when the user reaches it. But it forgets the
 * closer as soon as the pair spans two lines, which in Prolog most disjunctions and long lists do. Its only remedy,
 * `editor.autoClosingOvertype: always`, also types over the brackets of existing text, and so loses them. This file
 * remembers the automatic closers for as long as the cursor stays between a pair, and removes one when the user has
 * typed their own.
 */

import * as vscode from 'vscode';

/** An insertion that ends with a whole pair: `()` for a typed `(`, or a suggestion such as `child(X)`. */
const ENDS_WITH_PAIR = /(\(.*\)|\[.*\]|\{.*\})$/;
/** A typed closer. As the first thing on its line, it may come with new indentation. */
const TYPED_CLOSER = /^[ \t]*[)\]}]$/;

/** A pair of brackets whose closer the editor wrote. The numbers are offsets in the document. */
interface Pair {
  open: number;
  close: number;
  closer: string;
  /** Whether it has ever spanned lines. Until then VS Code looks after it. */
  isParted: boolean;
  /** Once the user has typed the closer too: where the surplus starts. That is any white space, and the old closer. */
  surplus?: number;
}

type Change = vscode.TextDocumentContentChangeEvent;

/** Where the character at an offset is after a change, unless the change has replaced it. */
function moved(offset: number, { rangeOffset, rangeLength, text }: Change): number | undefined {
  if (offset < rangeOffset) return offset;
  return offset >= rangeOffset + rangeLength ? offset - rangeLength + text.length : undefined;
}

function movedPair(pair: Pair, change: Change): Pair | undefined {
  const [open, close] = [moved(pair.open, change), moved(pair.close, change)];
  if (open === undefined || close === undefined) return undefined;
  const isBetween = (from: number): boolean => from < change.rangeOffset && change.rangeOffset <= pair.close;
  const isParted = pair.isParted || (isBetween(pair.open) && change.text.includes('\n'));
  if (pair.surplus === undefined) return { ...pair, open, close, isParted };
  // What is written into the white space must stay, so then only the closer is surplus.
  const surplus = isBetween(pair.surplus) ? close : (moved(pair.surplus, change) ?? close);
  return { ...pair, open, close, isParted, surplus };
}

function pairInsertedBy({ rangeOffset, text }: Change): Pair | undefined {
  const found = ENDS_WITH_PAIR.exec(text);
  if (!found) return undefined;
  return {
    open: rangeOffset + found.index,
    close: rangeOffset + text.length - 1,
    closer: text.slice(-1),
    isParted: false,
  };
}

export class Closers implements vscode.Disposable {
  /** The pairs of the active editor. */
  private pairs: Pair[] = [];
  private readonly listeners = vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(() => (this.pairs = [])),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor, selections }) => {
      if (textEditor === vscode.window.activeTextEditor) this.forgetPairsLeft(textEditor.document, selections);
    }),
    vscode.workspace.onDidChangeTextDocument((edit) => {
      const editor = vscode.window.activeTextEditor;
      if (editor?.document === edit.document && edit.document.languageId === 'prolog') this.follow(editor, edit);
    }),
    // Over a slow connection, a save can come before the surplus has been removed.
    vscode.workspace.onWillSaveTextDocument((save) => {
      if (save.document !== vscode.window.activeTextEditor?.document) return;
      save.waitUntil(Promise.resolve(this.surplusIn(save.document).map((range) => vscode.TextEdit.delete(range))));
    }),
  );

  dispose(): void {
    this.listeners.dispose();
  }

  /** A pair that the cursor has left is ordinary text from then on. So is a pasted one, as the cursor ends behind it. */
  private forgetPairsLeft(document: vscode.TextDocument, selections: readonly vscode.Selection[]): void {
    const cursors = selections.map(({ active }) => document.offsetAt(active));
    this.pairs = this.pairs.filter(
      ({ open, close, surplus }) => surplus !== undefined || cursors.some((at) => open < at && at <= close),
    );
  }

  private follow(editor: vscode.TextEditor, { contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const isUndoOrRedo = reason !== undefined;
    if (isUndoOrRedo) this.pairs = [];
    if (isUndoOrRedo || contentChanges.length === 0) return;
    // One for each cursor. Wrapping a selection in brackets also inserts a closer, but with an opener.
    const isTyping = contentChanges.every(({ text }) => TYPED_CLOSER.test(text));
    let typed: number[] = [];
    for (const change of contentChanges) {
      const kept = this.pairs.flatMap((pair) => movedPair(pair, change) ?? []);
      const wasTypedOver = kept.length < this.pairs.length;
      typed = typed.flatMap((offset) => moved(offset, change) ?? []);
      if (isTyping && !wasTypedOver) typed.push(change.rangeOffset + change.text.length - 1);
      const inserted = pairInsertedBy(change);
      this.pairs = inserted ? [...kept, inserted] : kept;
    }
    for (const offset of typed) this.markSurplus(editor.document, offset);
    this.removeSurplus(editor);
  }

  /** The closer that was typed at `offset` stands for the next automatic one, if only white space is between them. */
  private markSurplus(document: vscode.TextDocument, offset: number): void {
    if (vscode.workspace.getConfiguration('editor', document).get('autoClosingOvertype') === 'never') return;
    const textOf = (start: number, end: number): string =>
      document.getText(new vscode.Range(document.positionAt(start), document.positionAt(end)));
    const around = this.pairs.filter(({ open, close }) => open < offset && offset < close);
    let start = offset + 1;
    for (const pair of around.sort((a, b) => a.close - b.close)) {
      if (pair.surplus === undefined) {
        const isReached = pair.closer === textOf(offset, offset + 1) && textOf(start, pair.close).trim() === '';
        if (pair.isParted && isReached) pair.surplus = start;
        return;
      }
      // A fast typist gets here before the surplus of an inner pair is gone.
      start = pair.close + 1;
    }
  }

  private surplusIn(document: vscode.TextDocument): vscode.Range[] {
    return this.pairs.flatMap(({ surplus, close }) =>
      surplus === undefined ? [] : new vscode.Range(document.positionAt(surplus), document.positionAt(close + 1)),
    );
  }

  /** VS Code refuses the edit if another key has come first. That key's change then leads here again. */
  private removeSurplus(editor: vscode.TextEditor): void {
    const ranges = this.surplusIn(editor.document);
    if (ranges.length === 0) return;
    const remove = (edit: vscode.TextEditorEdit): void => {
      for (const range of ranges) edit.delete(range);
    };
    // It is one step of Undo with the typing around it.
    void editor.edit(remove, { undoStopBefore: false, undoStopAfter: false });
  }
}
