/** Repeated code: the workspace's list, and one repeat in the results panel with its folds. */

import * as vscode from 'vscode';
import type { CodeAction, Location } from 'vscode-languageclient/node';

import { goTo, type Spot } from './links';
import { pickPlace } from './prompts';
import type { Results } from './results';
import type { Server } from './server';

interface Repeat {
  title: string;
  places: Location[];
  markdown: string;
  folds: CodeAction[];
}

const REPEATS = 'hornlens.repeats';

export class Repeats {
  constructor(
    private readonly server: Server,
    private readonly results: Results,
  ) {}

  async find(): Promise<void> {
    const repeats = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: 'Finding repeated code' },
      () => this.server.ask<Pick<Repeat, 'title' | 'places'>[]>(REPEATS, {}),
    );
    if (repeats.length === 0) {
      void vscode.window.showInformationMessage('Hornlens found no repeated code that is worth folding.');
      return;
    }
    const place = await pickPlace('Repeated Code', repeats);
    if (place) await this.show({ uri: place.uri, position: place.range.start, end: place.range.end });
  }

  async show(spot: Spot): Promise<void> {
    const editor = await goTo(spot);
    const { markdown, folds } = await this.at(spot);
    const offers = folds.map(({ title, disabled }) => ({
      title,
      withheld: disabled?.reason,
      take: () => this.fold(spot, markdown, title),
    }));
    this.results.show('Repeated Code', markdown, editor, offers);
  }

  private async at(spot: Spot): Promise<Repeat> {
    const [repeat] = await this.server.ask<Repeat[]>(REPEATS, spot);
    if (!repeat) throw new Error('The repeat has moved or is gone. If it still has a lens, click that.');
    return repeat;
  }

  /** Asks again, so that the edit is for the present text, and folds only what the user has seen. */
  private async fold(spot: Spot, shown: string, title: string): Promise<void> {
    const { markdown, folds } = await this.at(spot);
    const { edit, command } = folds.find((fold) => fold.title === title) ?? {};
    if (markdown !== shown || !edit) {
      await this.show(spot);
      throw new Error('The code has changed, so nothing was folded. The panel now shows the repeat as it is.');
    }
    await this.server.apply(edit);
    this.results.dispose();
    if (command) await vscode.commands.executeCommand(command.command, ...((command.arguments ?? []) as unknown[]));
  }
}
