/** The panel that shows the search tree of one query, and keeps it true to the program. Its page is in `webview`. */

import { readFileSync } from 'node:fs';
import * as path from 'node:path';

import * as vscode from 'vscode';
import type { Location } from 'vscode-languageclient/node';

import { followLink } from './links';
import { afterPause } from './pause';
import { isOnLine, queriesOf, type Query } from './queries';
import { asLocation, messageOf, type Server } from './server';
import type { FromPage, Step, ToPage } from './webview/messages';

interface Tree {
  query: string;
  summary: string;
  nodes: Step[];
  places: Location[];
}

interface Subject {
  uri: vscode.Uri;
  goal: string;
  /** Where the query starts, moved along by edits. Absent for a goal that the user typed. */
  start: vscode.Position | undefined;
  /** The column of the editor that asked, in which links open. */
  origin: vscode.ViewColumn;
  drawn: boolean;
}

export class SearchTree implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private subject: Subject | undefined;
  private places: vscode.Location[] = [];
  private request: vscode.CancellationTokenSource | undefined;
  /** Whether the page lacks the latest tree. A hidden page waits for it until it is shown. */
  private stale = false;
  private readonly marker = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.wordHighlightStrongBackground'),
    outline: '1px solid',
    outlineColor: new vscode.ThemeColor('focusBorder'),
  });
  private readonly listeners: vscode.Disposable[];

  constructor(
    private readonly server: Server,
    private readonly folder: vscode.Uri,
  ) {
    const refresh = afterPause(() => this.refresh());
    this.listeners = [
      vscode.workspace.onDidChangeTextDocument((edit) => {
        this.follow(edit);
      }),
      server.onDidChange(() => {
        this.request?.cancel();
        this.stale = true;
        refresh();
      }),
    ];
  }

  async show({ document, viewColumn }: vscode.TextEditor, { goal, range }: Query): Promise<void> {
    const start = range && new vscode.Position(range.start.line, range.start.character);
    this.subject = { uri: document.uri, goal, start, origin: viewColumn ?? vscode.ViewColumn.One, drawn: false };
    // A new page asks for its tree when it has loaded.
    this.stale = this.panel !== undefined;
    this.panel?.reveal(this.panel.visible ? undefined : vscode.ViewColumn.Beside);
    this.panel ??= this.create();
    await this.refresh();
  }

  dispose(): void {
    this.panel?.dispose();
    vscode.Disposable.from(this.marker, ...this.listeners).dispose();
  }

  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const subject = this.subject;
    if (!subject?.start || document.uri.toString() !== subject.uri.toString()) return;
    for (const { range, text } of contentChanges) {
      const lines = text.split('\n').length - 1 - (range.end.line - range.start.line);
      if (range.end.isBeforeOrEqual(subject.start)) subject.start = subject.start.translate(lines);
    }
  }

  /** The query is the one where it was, or else one with its text. */
  private async target(subject: Subject): Promise<object> {
    const { uri, goal, start } = subject;
    if (!start) return { goal };
    const queries = await queriesOf(this.server, uri);
    if (subject.start !== start) return this.target(subject);
    const near = queries.filter(({ range }) => isOnLine(range, start.line));
    const isSame = (query: Query): boolean => query.goal === goal;
    const query = near.find(isSame) ?? near[0] ?? queries.find(isSame);
    if (!query) throw new Error('The query is no longer in the file, or does not parse.');
    const position = query.range.start;
    [subject.goal, subject.start] = [query.goal, new vscode.Position(position.line, position.character)];
    return { position };
  }

  private async refresh(): Promise<void> {
    const { panel, subject } = this;
    if (!panel?.visible || !subject || !this.stale) return;
    this.stale = false;
    this.request?.cancel();
    const { token } = (this.request = new vscode.CancellationTokenSource());
    const post = (message: ToPage) => panel.webview.postMessage(message);
    if (!subject.drawn) void post({ query: subject.goal, summary: 'Solving…' });
    try {
      const argument = { uri: subject.uri.toString(), ...(await this.target(subject)) };
      const tree = await this.server.ask<Tree>('hornlens.searchTree', argument, token);
      if (token.isCancellationRequested) return;
      this.places = tree.places.map(asLocation);
      const places = this.places.map(({ uri, range }) => `${path.basename(uri.path)}:${String(range.start.line + 1)}`);
      const steps = new TextEncoder().encode(JSON.stringify(tree.nodes));
      void post({ query: tree.query, summary: tree.summary, steps, places, edited: subject.drawn });
      subject.drawn = true;
    } catch (error) {
      if (token.isCancellationRequested) return;
      this.places = [];
      void post({ query: subject.goal, problem: messageOf(error) });
    }
  }

  private mark(place: vscode.Location | undefined): void {
    for (const editor of vscode.window.visibleTextEditors) {
      // The mark would be in the way of typing, and must not scroll the text under it.
      const isHere = this.panel?.active && editor.document.uri.toString() === place?.uri.toString();
      editor.setDecorations(this.marker, isHere ? [place.range] : []);
      if (isHere) editor.revealRange(place.range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    }
  }

  private create(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel('hornlens.searchTree', 'Search Tree', vscode.ViewColumn.Beside, {
      enableScripts: true,
      enableForms: false,
      retainContextWhenHidden: true,
      localResourceRoots: [this.folder],
    });
    const { webview } = panel;
    webview.html = readFileSync(path.join(this.folder.fsPath, 'page.html'), 'utf8')
      .replaceAll('$source', () => webview.cspSource)
      .replaceAll('$folder', () => webview.asWebviewUri(this.folder).toString());
    let marked: vscode.Location | undefined;
    webview.onDidReceiveMessage(async (message: FromPage) => {
      if (message.kind === 'ready') {
        this.stale = true;
        await this.refresh();
        return;
      }
      this.mark((marked = this.places[message.place ?? -1]));
      if (message.kind === 'open' && marked && this.subject) await followLink(panel, marked, this.subject.origin);
    });
    panel.onDidChangeViewState(() => {
      this.mark(marked);
      void this.refresh();
    });
    panel.onDidDispose(() => {
      this.request?.cancel();
      this.panel = this.subject = undefined;
      this.mark(undefined);
    });
    return panel;
  }
}
