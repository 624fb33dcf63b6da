/**
 * Keeps from the server the documents that VS Code holds on to although their files are gone.
 *
 * When a move is undone, or a file is deleted, VS Code may keep the document of the old place open, with no tab to
 * show it. The server believes an open document over the disk. So it would go on counting the file as part of the
 * program, and the next rename would edit it, which writes it to the disk again. The server is therefore told that
 * such a leftover is closed, and that it is open again if its file or a tab comes back.
 */

import { existsSync } from 'node:fs';

import * as vscode from 'vscode';
import {
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  type LanguageClient,
  type Middleware,
} from 'vscode-languageclient/node';

function urisIn({ input }: vscode.Tab): vscode.Uri[] {
  if (input instanceof vscode.TabInputText) return [input.uri];
  return input instanceof vscode.TabInputTextDiff ? [input.original, input.modified] : [];
}

/** A deleted file that the user still has in a tab is no leftover: they can work on in it, and save it. */
function isLeftover({ uri }: vscode.TextDocument): boolean {
  if (uri.scheme !== 'file') return false;
  const inTabs = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.flatMap(urisIn));
  const inSight = vscode.window.visibleTextEditors.map(({ document }) => document.uri);
  const isShown = [...inTabs, ...inSight].some((shown) => shown.toString() === uri.toString());
  return !isShown && !existsSync(uri.fsPath);
}

/** Serves one run of the server. */
export class Leftovers {
  /** The Prolog documents that VS Code has open, and for each whether the server has it open too. */
  private readonly documents = new Map<vscode.TextDocument, boolean>();

  readonly middleware: Pick<Middleware, 'didOpen' | 'didChange' | 'didClose'> = {
    didOpen: async (document, next) => {
      const isSent = !isLeftover(document);
      this.documents.set(document, isSent);
      if (isSent) await next(document);
    },
    didChange: async (edit, next) => {
      if (this.documents.get(edit.document) !== false) await next(edit);
    },
    didClose: async (document, next) => {
      const isSent = this.documents.get(document) !== false;
      this.documents.delete(document);
      if (isSent) await next(document);
    },
  };

  /** Brings the server up to date after files or tabs have changed. */
  async review(client: LanguageClient): Promise<void> {
    const converter = client.code2ProtocolConverter;
    const changed = [...this.documents].filter(
      ([document, isSent]) => !document.isClosed && isSent === isLeftover(document),
    );
    const sending = changed.map(([document, wasSent]) => {
      this.documents.set(document, !wasSent);
      return wasSent
        ? client.sendNotification(DidCloseTextDocumentNotification.type, converter.asCloseTextDocumentParams(document))
        : client.sendNotification(DidOpenTextDocumentNotification.type, converter.asOpenTextDocumentParams(document));
    });
    await Promise.all(sending);
  }
}
