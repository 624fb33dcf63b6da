/** The panel beside the editor that shows a unification, a generalization or a repeat. */

import * as vscode from 'vscode';

import { activated, followLink } from './links';
import { linkTarget, type Offer, OPEN_LINK, render, renderOffer, TAKE_OFFER } from './render';

const STYLE = `
  body { line-height: 1.6; padding: 4px 20px; }
  h1, h2, h3 { font-size: 1.15em; }
  code { font-family: var(--vscode-editor-font-family); white-space: pre-wrap; overflow-wrap: anywhere; }
  pre { background: var(--vscode-textCodeBlock-background); padding: 8px 12px; border-radius: 4px; }
  pre code { background: none; padding: 0; color: var(--vscode-editor-foreground); }
  table { border-collapse: collapse; }
  th, td { text-align: left; padding: 4px 16px 4px 0; border-bottom: 1px solid var(--vscode-panel-border); }
  hr { border: 0; border-top: 1px solid var(--vscode-panel-border); }
  ol, ul { padding-left: 2em; }
  a.offer { display: inline-block; padding: 2px 12px; border-radius: 4px; text-decoration: none;
    color: var(--vscode-button-foreground); background: var(--vscode-button-background); }
  .withheld { color: var(--vscode-descriptionForeground); }`;

export class Results implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  /** The column of the editor that asked, in which links open. */
  private origin = vscode.ViewColumn.One;
  private offers: Offer[] = [];
  private taking = false;

  show(title: string, markdown: string, editor: vscode.TextEditor, offers: Offer[] = []): void {
    this.offers = offers;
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
      <body>${render(markdown)}${offers.map(renderOffer).join('')}</body>
      </html>`;
    if (!panel.visible) panel.reveal(vscode.ViewColumn.Beside, true);
  }

  async openLink(argument: string): Promise<void> {
    const uri = vscode.Uri.parse(linkTarget(argument), true);
    const line = Math.max(Number(/^L(\d+)/.exec(uri.fragment)?.[1] ?? 1) - 1, 0);
    const place = new vscode.Location(uri.with({ fragment: '' }), new vscode.Position(line, 0));
    await followLink(this.panel, place, this.origin);
  }

  /** One at a time, so that a double click does not take an offer twice. */
  async take(index: number): Promise<void> {
    if (this.taking) return;
    this.taking = true;
    try {
      if (this.panel) await activated(this.panel);
      await this.offers[index]?.take();
    } finally {
      this.taking = false;
    }
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private create(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      'hornlens.results',
      'Hornlens',
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableCommandUris: [OPEN_LINK, TAKE_OFFER], localResourceRoots: [] },
    );
    panel.onDidDispose(() => (this.panel = undefined));
    return panel;
  }
}
