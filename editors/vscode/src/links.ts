/** Leads from a panel or a list into the source. */

import * as vscode from 'vscode';
import type { Position } from 'vscode-languageclient/node';

/** A position in a file, as the server's commands take and give it. */
export interface Spot {
  uri: string;
  position: Position;
  /** Tells apart repeats that start at one position. */
  end?: Position;
}

/** How many milliseconds a link waits for its panel to become active. VS Code polls for that four times a second. */
const FOCUS_WAIT = 1000;

/** Resolves once the panel is active, or after `FOCUS_WAIT`. */
export function activated(panel: vscode.WebviewPanel): Promise<void> {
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

/** Puts the cursor at a spot, in a column that shows text, so that no panel is covered. */
export async function goTo({ uri, position: { line, character } }: Spot): Promise<vscode.TextEditor> {
  const { viewColumn } = vscode.window.activeTextEditor ?? vscode.window.visibleTextEditors[0] ?? {};
  const selection = new vscode.Range(line, character, line, character);
  return vscode.window.showTextDocument(vscode.Uri.parse(uri), { selection, viewColumn });
}
