/** The panel that shows the search tree of one query, and keeps it true to the program. Its page is in `webview`. */

import { readFileSync } from 'node:fs';
import * as path from 'node:path';

import * as vscode from 'vscode';
import type { Location } from 'vscode-languageclient/node';

import { followLink } from './links';
import { afterPause } from './pause';
import type { Query } from './queries';
import { asLocation, messageOf, type Server } from './server';
import { type SavedSubject, Subject } from './subject';
import type { FromPage, Step, ToPage } from './webview/messages';

interface Tree {
  query: string;
  summary: string;
  nodes: Step[];
  places: Location[];
}

const VIEW_TYPE = 'hornlens.searchTree';

/** After a reload of the window, a panel that has not been in sight yet is only a tab. */
function dormantTabs(): vscode.Tab[] {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  return tabs.filter(({ input }) => input instanceof vscode.TabInputWebview && input.viewType.endsWith(VIEW_TYPE));
}

export class SearchTree implements vscode.Disposable, vscode.WebviewPanelSerializer<SavedSubject | undefined> {
  private panel: vscode.WebviewPanel | undefined;
  private subject: Subject | undefined;
  /** Whether the page has shown a tree of this subject. */
  private drawn = false;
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
    const invalidate = (): void => {
      this.request?.cancel();
      this.stale = true;
      refresh();
    };
    this.listeners = [
      vscode.workspace.onDidChangeTextDocument((edit) => this.subject?.followEdit(edit)),
      vscode.workspace.onDidCloseTextDocument((document) => this.subject?.followClose(document)),
      vscode.workspace.onDidRenameFiles((move) => {
        this.subject?.followMove(move);
        invalidate();
      }),
      server.onDidChange(invalidate),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, this),
    ];
  }

  async show({ document, viewColumn }: vscode.TextEditor, { goal, range }: Query): Promise<void> {
    const origin = viewColumn ?? vscode.ViewColumn.One;
    this.subject = new Subject({ uri: document.uri.toString(), goal, start: range?.start, origin });
    this.drawn = false;
    if (this.panel) {
      this.stale = true;
      this.panel.reveal(this.panel.visible ? undefined : vscode.ViewColumn.Beside);
      await this.refresh();
      return;
    }
    const dormant = dormantTabs();
    const options = { retainContextWhenHidden: true };
    this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, 'Search Tree', vscode.ViewColumn.Beside, options));
    await vscode.window.tabGroups.close(dormant, true);
  }

  /** VS Code calls this after a reload of the window, with what the page has saved. */
  deserializeWebviewPanel(panel: vscode.WebviewPanel, saved: SavedSubject | undefined): Promise<void> {
    if (saved && !this.panel) {
      [this.subject, this.drawn] = [new Subject(saved), false];
      this.adopt(panel);
    } else {
      panel.dispose();
    }
    return Promise.resolve();
  }

  /** The panel is left to VS Code, which brings it back when the extension next starts. */
  dispose(): void {
    vscode.Disposable.from(this.marker, ...this.listeners).dispose();
  }

  private async refresh(): Promise<void> {
    const { panel, subject } = this;
    if (!panel || !subject || !this.stale) return;
    // A hidden panel solves nothing, but does keep track of its query.
    const isVisible = panel.visible;
    this.stale = !isVisible;
    this.request?.cancel();
    const { token } = (this.request = new vscode.CancellationTokenSource());
    const post = (message: ToPage) => panel.webview.postMessage(message);
    void post({ save: subject.save() });
    if (!this.drawn) void post({ query: subject.goal, summary: 'Solving…' });
    try {
      const argument = await subject.locate(this.server);
      if (this.subject !== subject) return;
      void post({ save: subject.save() });
      if (!isVisible) return;
      const tree = await this.server.ask<Tree>('hornlens.searchTree', argument, token);
      if (token.isCancellationRequested) return;
      this.places = tree.places.map(asLocation);
      const places = this.places.map(({ uri, range }) => `${path.basename(uri.path)}:${String(range.start.line + 1)}`);
      const steps = new TextEncoder().encode(JSON.stringify(tree.nodes));
      void post({ query: tree.query, summary: tree.summary, steps, places, edited: this.drawn });
      this.drawn = true;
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

  /** Fills a new or a restored panel. Its page asks for the tree when it has loaded. */
  private adopt(panel: vscode.WebviewPanel): void {
    this.panel = panel;
    const { webview } = panel;
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [this.folder] };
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
  }
}
