/** The panel beside the editor that shows a unification or a generalization. */

import * as vscode from 'vscode';

import { followLink } from './links';
import { linkTarget, OPEN_LINK, render } from './render';

const STYLE = `
  body { line-height: 1.6; padding: 4px 20px; }
  h1, h2, h3 { font-size: 1.15em; }
  code { font-family: var(--vscode-editor-font-family); white-space: pre-wrap; overflow-wrap: anywhere; }
  pre { background: var(--vscode-textCodeBlock-background); padding: 8px 12px; border-radius: 4px; }
  pre code { background: none; padding: 0; color: var(--vscode-editor-foreground); }
  table { border-collapse: collapse; }
  th, td { text-align: left; padding: 4px 16px 4px 0; border-bottom: 1px solid var(--vscode-panel-border); }
  hr { border: 0; border-top: 1px solid var(--vscode-panel-border); }
  ol, ul { padding-left: 2em; }`;

export class Results implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  /** The column of the editor that asked, in which links open. */
  private origin = vscode.ViewColumn.One;

  show(title: string, markdown: string, editor: vscode.TextEditor): void {
    this.origin = editor.viewColumn ?? vscode.ViewColumn.One;
    const panel = (this.panel ??= this.create());
    panel.title = title;
    panel.webview.html = `<!DOCTYPE html>
      <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <style>${STYLE}</style>
      </head>
      <body>${render(markdown)}</body>
      </html>`;
    if (!panel.visible) panel.reveal(vscode.ViewColumn.Beside, true);
  }

  async openLink(argument: string): Promise<void> {
    const uri = vscode.Uri.parse(linkTarget(argument), true);
    const line = Math.max(Number(/^L(\d+)/.exec(uri.fragment)?.[1] ?? 1) - 1, 0);
    const place = new vscode.Location(uri.with({ fragment: '' }), new vscode.Position(line, 0));
    await followLink(this.panel, place, this.origin);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private create(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      'hornlens.results',
      'Hornlens',
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableCommandUris: [OPEN_LINK], localResourceRoots: [] },
    );
    panel.onDidDispose(() => (this.panel = undefined));
    return panel;
  }
}
