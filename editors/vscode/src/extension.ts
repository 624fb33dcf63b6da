/** The extension's entry point: its commands, and when the server restarts. */

import * as vscode from 'vscode';

import { Closers } from './closers';
import { openExample } from './examples';
import { handBackOtherLanguages } from './languages';
import type { Spot } from './links';
import { tellOfNeighbours } from './neighbours';
import { requireTrust, runInTerminal } from './prolog';
import { chooseQuery, watchForQueries } from './queries';
import { OPEN_LINK, TAKE_OFFER } from './render';
import { Repeats } from './repeats';
import { Results } from './results';
import { changeArguments, replace, search, searchSelections } from './rewrite';
import { SearchTree } from './searchTree';
import { PATH_SETTING, Server, warn } from './server';
import { Tests } from './testing';

let running: Server | undefined;

function markdownOf(result: unknown): string {
  if (typeof result === 'object' && result !== null && 'markdown' in result && typeof result.markdown === 'string') {
    return result.markdown;
  }
  throw new Error('The server gave no result. Is it the same version as the extension?');
}

/** Registers a command that works on the active Prolog editor, and shows its failure as a message. */
function editorCommand(id: string, run: (editor: vscode.TextEditor) => Promise<void>): vscode.Disposable {
  return vscode.commands.registerCommand(id, async () => {
    try {
      const editor = vscode.window.activeTextEditor;
      if (editor?.document.languageId !== 'prolog') throw new Error('Put the cursor in a Prolog file first.');
      await run(editor);
    } catch (error) {
      warn(error);
    }
  });
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = (running = new Server(context.extensionPath));
  const results = new Results();
  const repeats = new Repeats(server, results);
  server.intercepted.set('hornlens.showRepeat', (spot: Spot) => repeats.show(spot).catch(warn));
  const tree = new SearchTree(server, vscode.Uri.joinPath(context.extensionUri, 'dist', 'webview'));
  const compare = (command: string, title: string) => async (editor: vscode.TextEditor) => {
    results.show(title, markdownOf(await server.execute(command, editor.document, editor.selections)), editor);
  };
  context.subscriptions.push(
    server.log,
    server.status,
    server.naming,
    results,
    tree,
    new Tests(server),
    new Closers(),
    watchForQueries(server),
    handBackOtherLanguages(),
    editorCommand('hornlens.unifySelections', compare('hornlens.unify', 'Unification')),
    editorCommand('hornlens.generalizeSelections', compare('hornlens.generalize', 'Generalization')),
    editorCommand('hornlens.pinSelection', async ({ document, selection }) => {
      await server.execute('hornlens.pin', document, [selection]);
      vscode.window.setStatusBarMessage('Pinned. Hover another term to compare the two.', 5000);
    }),
    editorCommand('hornlens.unpinTerm', async ({ document }) => {
      await server.execute('hornlens.unpin', document, []);
    }),
    editorCommand('hornlens.showSearchTree', async (editor) => {
      const query = await chooseQuery(server, editor, 'Show Search Tree');
      if (query) await tree.show(editor, query);
    }),
    editorCommand('hornlens.runQuery', async (editor) => {
      requireTrust();
      const query = await chooseQuery(server, editor, 'Run Query');
      if (query) await runInTerminal(server, editor.document.uri, { action: 'query', goal: query.goal });
    }),
    editorCommand('hornlens.loadFile', ({ document }) => runInTerminal(server, document.uri, { action: 'load' })),
    editorCommand('hornlens.searchSelections', (editor) => searchSelections(server, editor)),
    editorCommand('hornlens.editArguments', (editor) => changeArguments(server, editor)),
    vscode.commands.registerCommand('hornlens.searchByPattern', () => search(server).catch(warn)),
    vscode.commands.registerCommand('hornlens.replaceByPattern', () => replace(server).catch(warn)),
    vscode.commands.registerCommand('hornlens.findRepeats', () => repeats.find().catch(warn)),
    vscode.commands.registerCommand('hornlens.openExample', (name?: string) => openExample(context.extensionUri, name)),
    vscode.commands.registerCommand('hornlens.restartServer', () => server.restart()),
    vscode.commands.registerCommand('hornlens.showLog', () => {
      server.log.show(true);
    }),
    vscode.commands.registerCommand(OPEN_LINK, (link: string) => results.openLink(link)),
    vscode.commands.registerCommand(TAKE_OFFER, (index: number) => results.take(index).catch(warn)),
    vscode.window.tabGroups.onDidChangeTabs(server.reviewDocuments),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(PATH_SETTING)) void server.restart();
      else if (change.affectsConfiguration('hornlens')) void server.sendSettings();
    }),
  );
  void tellOfNeighbours(context);
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
