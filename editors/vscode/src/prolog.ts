/** Prepares to start the user's own Prolog, and starts it in a terminal. No shell ever sees a path or a goal. */

import { homedir } from 'node:os';
import * as path from 'node:path';

import * as vscode from 'vscode';

import { locateProlog } from './locate';
import type { Server } from './server';

type Action = { action: 'load' } | { action: 'query'; goal: string } | { action: 'test'; unit?: string; test?: string };

interface CommandLine {
  system: string;
  program: string;
  /** Where the server has found the program, whether or not it is on the PATH. */
  installed?: string;
  args: string[];
  /** What to type once it runs. */
  input?: string;
  /** What stands before each result of a test. */
  marker?: string;
}

export function requireTrust(): void {
  if (vscode.workspace.isTrusted) return;
  throw new Error(
    'Hornlens starts no Prolog in an untrusted workspace, because a Prolog program can do all that you can. ' +
      'If you trust this one, run "Workspaces: Manage Workspace Trust".',
  );
}

/** Prolog reads from the disk, and a file may load any other. */
export async function saveProgram(): Promise<void> {
  const unsaved = () =>
    vscode.workspace.textDocuments.filter((each) => each.languageId === 'prolog' && !each.isUntitled && each.isDirty);
  // Before tests VS Code saves too, and that cancels a save that is under way.
  for (const document of unsaved()) if (!(await document.save())) await document.save();
  const [left] = unsaved();
  if (left) throw new Error(`${left.fileName} could not be saved, so nothing was run.`);
}

export async function commandLine(
  server: Server,
  uri: vscode.Uri,
  action: Action,
): Promise<CommandLine & { cwd: string }> {
  requireTrust();
  if (uri.scheme !== 'file') throw new Error('Save this as a file first, so that Prolog can load it.');
  const line = await server.ask<CommandLine>('hornlens.commandLine', { uri: uri.toString(), ...action });
  const setting = vscode.workspace.getConfiguration('hornlens', uri).get('prolog.path', '').trim();
  const folder = vscode.workspace.getWorkspaceFolder(uri) ?? vscode.workspace.workspaceFolders?.[0];
  return { ...line, program: locateProlog(setting, line, folder?.uri.fsPath), cwd: path.dirname(uri.fsPath) };
}

let runs = 0;

/** It runs as a task, whose terminal keeps the output of a program that halts. */
export async function runInTerminal(server: Server, uri: vscode.Uri, action: Action): Promise<void> {
  requireTrust();
  await saveProgram();
  const { system, program, args, input, cwd } = await commandLine(server, uri, action);
  // VS Code fills in `${name}`, and has no way to quote it. SWI-Prolog gets all text in atoms, which have one.
  const safe = system === 'SWI-Prolog' ? args.map((arg) => arg.replaceAll('${', () => '$\\x7b\\')) : args;
  const variable = /\$\{[a-z/][^}]*\}/.exec([cwd, ...safe].join(' '))?.[0];
  if (variable) throw new Error(`VS Code would replace ${variable} on its way to ${system}, so nothing was run.`);
  const name = `${system} ${String(++runs)}`;
  // In a window without a folder, VS Code starts a task only in the user's home.
  const options = { cwd: vscode.workspace.workspaceFolders ? cwd : homedir() };
  const execution = new vscode.ProcessExecution(program, safe, options);
  const task = new vscode.Task({ type: 'hornlens', name }, vscode.TaskScope.Workspace, name, 'Hornlens', execution);
  task.presentationOptions = { echo: false, focus: true, panel: vscode.TaskPanelKind.New };
  const opening = vscode.window.onDidOpenTerminal((terminal) => {
    if (terminal.creationOptions.name?.endsWith(name) !== true) return;
    opening.dispose();
    if (input !== undefined) terminal.sendText(input, false);
  });
  await vscode.tasks.executeTask(task);
}
