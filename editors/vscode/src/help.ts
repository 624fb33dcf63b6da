/** What teaches: the examples of the walkthrough, and the page that explains a diagnostic. */

import * as vscode from 'vscode';
import type { Middleware } from 'vscode-languageclient/node';

export const SHOW_EXPLANATION = 'hornlens.showExplanation';

/** Opens a copy that can be changed freely. */
export async function openExample(extension: vscode.Uri, name = 'worksheet'): Promise<void> {
  const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, 'examples', `${name}.pl`));
  const content = new TextDecoder().decode(bytes);
  const document = await vscode.workspace.openTextDocument({ language: 'prolog', content });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
}

/** The server links to a Markdown file, which VS Code would open as its source. */
export const withRenderedExplanations: Middleware['handleDiagnostics'] = (uri, diagnostics, next) => {
  for (const { code } of diagnostics) {
    if (typeof code !== 'object') continue;
    const query = encodeURIComponent(JSON.stringify([code.target.fsPath]));
    code.target = vscode.Uri.from({ scheme: 'command', path: SHOW_EXPLANATION, query });
  }
  next(uri, diagnostics);
};

export async function showExplanation(file: string): Promise<void> {
  const hasPreview = vscode.extensions.getExtension('vscode.markdown-language-features') !== undefined;
  await vscode.commands.executeCommand(
    hasPreview ? 'markdown.showPreviewToSide' : 'vscode.open',
    vscode.Uri.file(file),
  );
}
