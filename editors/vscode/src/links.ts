/** Follows a link from a panel into the source. */

import * as vscode from 'vscode';

/** How many milliseconds a link waits for its panel to become active. VS Code polls for that four times a second. */
const FOCUS_WAIT = 1000;

/** Resolves once the panel is active, or after `FOCUS_WAIT`. */
function activated(panel: vscode.WebviewPanel): Promise<void> {
  if (panel.active) return Promise.resolve();
  return new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      listener.dispose();
      resolve();
    };
    const timer = setTimeout(finish, FOCUS_WAIT);
    const listener = panel.onDidChangeViewState(() => {
      if (panel.active) finish();
    });
  });
}

export async function followLink(
  panel: vscode.WebviewPanel | undefined,
  { uri, range }: vscode.Location,
  viewColumn: vscode.ViewColumn,
): Promise<void> {
  // If VS Code notices the click only after the file has opened, it makes the panel the active editor again.
  if (panel) await activated(panel);
  await vscode.window.showTextDocument(uri, { selection: new vscode.Range(range.start, range.start), viewColumn });
}
