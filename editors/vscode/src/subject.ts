/** What a search tree is about: a query of a file, or a goal that was typed for one. It follows edits and moves. */

import { existsSync } from 'node:fs';
import * as path from 'node:path';

import * as vscode from 'vscode';
import type { Position } from 'vscode-languageclient/node';

import { Bookmark } from './bookmark';
import { queriesOf } from './queries';
import type { Server } from './server';

/** A subject as plain data, which outlasts a reload of the window. */
export interface SavedSubject {
  uri: string;
  goal: string;
  /** Where the query starts. Absent for a goal that the user typed. */
  start: Position | undefined;
  origin: vscode.ViewColumn;
}

export class Subject {
  /** The column of the editor that asked, in which links open. */
  readonly origin: vscode.ViewColumn;
  private uri: vscode.Uri;
  private readonly query: Bookmark | { goal: string };
  /** How often the file has been edited or moved. An answer of the server from before that is out of date. */
  private changes = 0;

  constructor({ uri, goal, start, origin }: SavedSubject) {
    this.origin = origin;
    this.uri = vscode.Uri.parse(uri);
    this.query = start ? new Bookmark(goal, new vscode.Position(start.line, start.character)) : { goal };
  }

  get goal(): string {
    return this.query.goal;
  }

  private get bookmark(): Bookmark | undefined {
    return this.query instanceof Bookmark ? this.query : undefined;
  }

  save(): SavedSubject {
    const position = this.bookmark?.position;
    const start = position && { line: position.line, character: position.character };
    return { uri: this.uri.toString(), goal: this.goal, start, origin: this.origin };
  }

  followEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (!this.isIn(document)) return;
    this.changes++;
    for (const change of contentChanges) this.bookmark?.follow(change);
  }

  followClose(document: vscode.TextDocument): void {
    if (this.isIn(document)) this.bookmark?.loosen();
  }

  /** Follows a move of the file, or of a folder that holds it. */
  followMove({ files }: vscode.FileRenameEvent): void {
    const move = files.find(({ oldUri }) => `${this.uri.toString()}/`.startsWith(`${oldUri.toString()}/`));
    if (!move) return;
    this.changes++;
    this.uri = move.newUri.with({ path: move.newUri.path + this.uri.path.slice(move.oldUri.path.length) });
  }

  /** The argument of the server's `hornlens.searchTree`. It fails, with the reason, if there is nothing to draw. */
  async locate(server: Server): Promise<object> {
    const { uri, bookmark, changes } = this;
    if (!this.isOpen() && !existsSync(uri.fsPath)) {
      throw new Error(`The query's file, ${path.basename(uri.path)}, is gone.`);
    }
    if (!bookmark) return { uri: uri.toString(), goal: this.goal };
    const queries = await queriesOf(server, uri);
    if (this.changes !== changes) return this.locate(server);
    if (!bookmark.find(queries)) throw new Error('The query is no longer in the file, or does not parse.');
    if (!this.isOpen()) bookmark.loosen();
    return { uri: uri.toString(), position: this.save().start };
  }

  private isIn(document: vscode.TextDocument): boolean {
    return document.uri.toString() === this.uri.toString();
  }

  private isOpen(): boolean {
    return vscode.workspace.textDocuments.some((document) => this.isIn(document));
  }
}
