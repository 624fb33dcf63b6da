/** Asks the user for a text that the server must accept, or for one of some places. */

import * as vscode from 'vscode';
import type { Location } from 'vscode-languageclient/node';

import { asLocation, messageOf, withoutIcons, withoutLinks } from './server';

/** Gives what `submit` makes of the user's text. A refusal shows under the text, which stays to be corrected. */
export function askUntilAccepted<Answer>(
  options: { title: string; prompt: string; value: string },
  submit: (text: string, token: vscode.CancellationToken) => Promise<Answer>,
): Promise<Answer | undefined> {
  const box = Object.assign(vscode.window.createInputBox(), options, { ignoreFocusOut: true });
  let request: vscode.CancellationTokenSource | undefined;
  const reset = (): void => {
    request?.cancel();
    box.busy = false;
    box.validationMessage = undefined;
  };
  return new Promise((resolve) => {
    let answer: Answer | undefined;
    box.onDidChangeValue(reset);
    box.onDidAccept(async () => {
      reset();
      const { token } = (request = new vscode.CancellationTokenSource());
      box.busy = true;
      try {
        const accepted = await submit(box.value, token);
        if (token.isCancellationRequested) return;
        answer = accepted;
        box.hide();
      } catch (error) {
        if (token.isCancellationRequested) return;
        box.busy = false;
        box.validationMessage = withoutIcons(withoutLinks(messageOf(error)));
      }
    });
    box.onDidHide(() => {
      request?.cancel();
      box.dispose();
      resolve(answer);
    });
    box.show();
  });
}

export function nameOf(place: Location): string {
  return `${vscode.workspace.asRelativePath(asLocation(place).uri)}:${String(place.range.start.line + 1)}`;
}

/** Lists texts with their places, and gives the first place of the chosen one. */
export async function pickPlace(
  title: string,
  entries: { title: string; places: Location[] }[],
): Promise<Location | undefined> {
  const items = entries.map(({ title, places }) => ({
    label: withoutIcons(title),
    detail: withoutIcons(places.map(nameOf).join(', ')),
    places,
  }));
  return (await vscode.window.showQuickPick(items, { title, matchOnDetail: true }))?.places[0];
}
