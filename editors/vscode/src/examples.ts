/** The examples of the walkthrough. */

import * as vscode from 'vscode';

/** Opens a copy that can be changed freely. */
export async function openExample(extension: vscode.Uri, name = 'worksheet'): Promise<void> {
  const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, 'examples', `${name}.pl`));
  const content = new TextDecoder().decode(bytes);
  const document = await vscode.workspace.openTextDocument({ language: 'prolog', content });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
}
