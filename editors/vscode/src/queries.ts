/** The queries of a file: whether it has any, and which one the user means. */

import * as vscode from 'vscode';
import type { Range } from 'vscode-languageclient/node';

import { afterPause } from './pause';
import { type Server, withoutIcons } from './server';

export interface Query {
  goal: string;
  /** Absent for a goal that the user typed. */
  range?: Range;
}

export function queriesOf(server: Server, uri: vscode.Uri): Promise<Required<Query>[]> {
  return server.ask('hornlens.queries', { uri: uri.toString() });
}

function isOnLine({ start, end }: Range, line: number): boolean {
  return start.line <= line && line <= end.line;
}

/** Lets the user take a query from a list, or type a goal. */
function pick(queries: Query[], title: string): Promise<Query | undefined> {
  const list = vscode.window.createQuickPick<vscode.QuickPickItem & Query>();
  const item = (query: Query, description: string) => ({
    ...query,
    label: withoutIcons(query.goal.replace(/\s+/g, ' ')),
    description,
    alwaysShow: !query.range,
  });
  const written = queries.map((query) => item(query, `line ${String((query.range?.start.line ?? 0) + 1)}`));
  list.title = title;
  list.placeholder = queries.length > 0 ? 'Pick a query, or type a goal' : 'Type a goal';
  list.items = written;
  list.onDidChangeValue((value) => {
    const goal = value.trim().replace(/^\?-\s*/, '');
    list.items = goal === '' ? written : [item({ goal }, 'as typed'), ...written];
  });
  return new Promise((resolve) => {
    list.onDidAccept(() => {
      // The list may lag behind fast typing; its first item does not.
      const [chosen] = list.selectedItems;
      resolve(chosen?.range ? chosen : list.items[0]);
      list.hide();
    });
    list.onDidHide(() => {
      resolve(undefined);
      list.dispose();
    });
    list.show();
  });
}

/** The query at the cursor, or else the user's choice. */
export async function chooseQuery(
  server: Server,
  editor: vscode.TextEditor,
  title: string,
): Promise<Query | undefined> {
  const { line, character } = editor.selection.active;
  const queries = await queriesOf(server, editor.document.uri);
  const near = queries.filter(({ range }) => isOnLine(range, line));
  const begun = near.findLast(({ range: { start } }) => start.line < line || start.character <= character);
  return begun ?? near[0] ?? pick(queries, title);
}

/** Keeps `hornlens.hasQueries` true to the last active editor, for the button in its title bar. */
export function watchForQueries(server: Server): vscode.Disposable {
  const update = afterPause(async () => {
    const document = vscode.window.activeTextEditor?.document;
    if (document?.languageId !== 'prolog') return;
    const queries = await queriesOf(server, document.uri).catch(() => []);
    await vscode.commands.executeCommand('setContext', 'hornlens.hasQueries', queries.length > 0);
  });
  return vscode.Disposable.from(server.onDidChange(update), vscode.window.onDidChangeActiveTextEditor(update));
}
