/** Asks for the name of the predicate that a refactoring has made. */

import * as vscode from 'vscode';

import { goTo, type Spot } from './links';

const START_RENAME = 'hornlens.startRename';
/** How many of the latest offers can still ask for a name. One may wait in a preview while others are made. */
const KEPT_OFFERS = 500;

async function startRename(spot: Spot): Promise<void> {
  await goTo(spot);
  // The refactoring that asked is done, and must not wait for the new name.
  void vscode.commands.executeCommand('editor.action.rename');
}

export class Naming implements vscode.Disposable {
  private readonly command = vscode.commands.registerCommand(START_RENAME, startRename);
  private readonly offers: vscode.Disposable[] = [];
  private count = 0;

  /**
   * VS Code forgets the arguments of an action's command once it has looked for actions again, and the action's own edit
   * makes it look. So each rename gets a command of its own, which needs no arguments.
   */
  bind(action: vscode.CodeAction): void {
    if (action.command?.command !== START_RENAME) return;
    const [spot] = action.command.arguments as [Spot];
    const command = `_${START_RENAME}.${String(this.count++)}`;
    this.offers.push(vscode.commands.registerCommand(command, () => startRename(spot)));
    if (this.offers.length > KEPT_OFFERS) this.offers.shift()?.dispose();
    action.command = { title: action.command.title, command };
  }

  dispose(): void {
    vscode.Disposable.from(this.command, ...this.offers).dispose();
  }
}
