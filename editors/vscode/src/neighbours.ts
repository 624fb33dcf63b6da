/** Other Prolog extensions. They work beside this one, but two checkers report many things twice. */

import * as vscode from 'vscode';

import { withoutLinks } from './server';

const TOLD = 'toldOfExtensions';

interface Manifest {
  displayName?: string;
  main?: string;
  activationEvents?: string[];
  contributes?: { languages?: { id?: string }[] };
}

/** One that only colours Prolog has no code. */
function runsOnProlog({ main, activationEvents, contributes }: Manifest): boolean {
  const hasLanguage = contributes?.languages?.some(({ id }) => id === 'prolog') ?? false;
  return main !== undefined && (hasLanguage || (activationEvents ?? []).includes('onLanguage:prolog'));
}

/** Says once for each such extension what to expect. */
export async function tellOfNeighbours({ extension: own, globalState }: vscode.ExtensionContext): Promise<void> {
  const told = globalState.get<string[]>(TOLD, []);
  const others = vscode.extensions.all.filter(
    ({ id, packageJSON }) => id !== own.id && !told.includes(id) && runsOnProlog(packageJSON as Manifest),
  );
  if (others.length === 0) return;
  const ids = others.map(({ id }) => id);
  await globalState.update(TOLD, [...told, ...ids]);
  const names = others.map(({ id, packageJSON }) => (packageJSON as Manifest).displayName ?? id).join(' and ');
  const message =
    `Hornlens works beside ${names}. If a problem is reported twice, the one marked "hornlens" is from Hornlens; ` +
    "you can turn off the other's linter and keep the rest.";
  if (await vscode.window.showInformationMessage(withoutLinks(message), 'Show Extension')) {
    await vscode.commands.executeCommand('workbench.extensions.action.showExtensionsWithIds', ids);
  }
}
