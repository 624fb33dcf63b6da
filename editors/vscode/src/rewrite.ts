/** Search and replace by pattern, and changing a predicate's arguments. */

import * as vscode from 'vscode';
import type { Location, WorkspaceEdit } from 'vscode-languageclient/node';

import { goTo } from './links';
import { askUntilAccepted, nameOf, pickPlace } from './prompts';
import { asLocation, type Server, warn, withoutLinks } from './server';

type Match = Location & { text: string };

interface Found {
  places: Match[];
  edit?: WorkspaceEdit;
  /** The clauses that cannot be searched, and the matches that cannot be replaced. The text of each is the reason. */
  skipped: Match[];
}

/** The last pattern that the user entered, with which the next search starts. */
let lastPattern = '';

function matches(count: number): string {
  return count === 1 ? '1 match' : `${String(count)} matches`;
}

function describeSkipped(skipped: Match[]): string {
  const [first] = skipped;
  const more = skipped.length > 1 ? ` (and ${String(skipped.length - 1)} more)` : '';
  return first ? `Skipped ${nameOf(first)}: ${first.text}${more}.` : '';
}

function askForPattern(server: Server, title: string, value: string) {
  const prompt = 'A term or goals, such as append(A, [X], B). A variable matches any term, the same one each time.';
  return askUntilAccepted({ title, prompt, value }, async (pattern, token) => {
    lastPattern = pattern;
    const { places, skipped } = await server.ask<Found>('hornlens.search', { pattern }, token);
    const [first] = places;
    if (!first) throw new Error(`Nothing in the workspace matches this pattern. ${describeSkipped(skipped)}`.trim());
    return { pattern, places, first, skipped };
  });
}

export async function search(server: Server, value = lastPattern): Promise<void> {
  const found = await askForPattern(server, 'Search by Pattern', value);
  if (!found) return;
  reportSkipped(found.skipped).catch(warn);
  const { document, selection } =
    vscode.window.activeTextEditor ?? (await goTo({ uri: found.first.uri, position: found.first.range.start }));
  const places = found.places.map(asLocation);
  await vscode.commands.executeCommand('editor.action.peekLocations', document.uri, selection.active, places, 'peek');
}

export async function searchSelections(server: Server, { document, selections }: vscode.TextEditor): Promise<void> {
  const { pattern } = (await server.execute('hornlens.pattern', document, selections)) as { pattern: string };
  await search(server, pattern);
}

async function reportSkipped(skipped: Match[]): Promise<void> {
  if (skipped.length === 0) return;
  if (!(await vscode.window.showWarningMessage(withoutLinks(describeSkipped(skipped)), 'List'))) return;
  const entries = skipped.map((match) => ({ title: match.text, places: [match] }));
  const place = await pickPlace('Skipped', entries);
  if (place) await goTo({ uri: place.uri, position: place.range.start });
}

export async function replace(server: Server): Promise<void> {
  const title = 'Replace by Pattern';
  const found = await askForPattern(server, title, lastPattern);
  if (!found) return;
  const { pattern, places } = found;
  const prompt = `The replacement for ${matches(places.length)}, with the pattern's variables. A preview follows.`;
  const answer = await askUntilAccepted({ title, prompt, value: pattern }, async (replace, token) => {
    const { edit, skipped } = await server.ask<Found>('hornlens.search', { pattern, replace }, token);
    const edits = await server.asEdit(edit ?? {});
    const hasRefusals = skipped.length > found.skipped.length;
    if (edits.size === 0 && !hasRefusals) throw new Error('This replacement changes nothing.');
    return { edits, skipped };
  });
  if (!answer) return;
  reportSkipped(answer.skipped).catch(warn);
  if (answer.edits.size === 0) return;
  // The Refactor Preview opens only for an edit that needs confirmation, and leaves that edit unticked.
  // So the real edits need none, and this one does. It changes nothing, and the preview does not list it.
  const confirmed = { label: title, needsConfirmation: true };
  answer.edits.createFile(vscode.Uri.file(__filename), { ignoreIfExists: true }, confirmed);
  await vscode.workspace.applyEdit(answer.edits, { isRefactoring: true });
}

export async function changeArguments(server: Server, { document, selection }: vscode.TextEditor): Promise<void> {
  const command = 'hornlens.changeArguments';
  const { line, character } = selection.start;
  const [spot, version] = [{ uri: document.uri.toString(), position: { line, character } }, document.version];
  const { signature: value } = await server.ask<{ signature: string }>(command, spot);
  const prompt = 'Reorder or delete names, or add one: Unit, or Unit = cm to say what the calls pass.';
  const answer = await askUntilAccepted({ title: 'Change Arguments', prompt, value }, (signature, token) => {
    if (document.version !== version) throw new Error('The file has changed. Run Change Arguments again.');
    return server.ask<{ edit: WorkspaceEdit; notice?: string }>(command, { ...spot, signature }, token);
  });
  if (!answer) return;
  await server.apply(answer.edit);
  if (answer.notice) warn(answer.notice);
}
