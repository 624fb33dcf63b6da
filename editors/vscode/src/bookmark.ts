/**
 * Finds one query of a file again after the file has been edited, and never takes another query for it.
 *
 * The bookmark sits on the query's first character and moves with it, so the rest of the query can change freely.
 * When that character is replaced, the bookmark keeps to the line. When the line goes too, or the file changes
 * unseen, only the query's text is left to know it by. The other queries are followed as well, so that one which
 * slides into this query's place, or has the same text, is still told from it.
 */

import * as vscode from 'vscode';

import type { Query } from './queries';

type Change = vscode.TextDocumentContentChangeEvent;
type Written = Required<Query>;

function startOf({ range: { start } }: Written): vscode.Position {
  return new vscode.Position(start.line, start.character);
}

/** Where the character at a position is after a change, unless the change has replaced it. */
function moved(position: vscode.Position, { range, text }: Change): vscode.Position | undefined {
  if (position.isBefore(range.start)) return position;
  if (position.isBefore(range.end)) return undefined;
  const lines = text.split('\n');
  const line = position.line - range.end.line + range.start.line + lines.length - 1;
  if (position.line > range.end.line) return position.with({ line });
  const endOfText = (lines.length === 1 ? range.start.character : 0) + (lines.at(-1)?.length ?? 0);
  return new vscode.Position(line, endOfText + position.character - range.end.character);
}

/** Whether a change rewrites text of one line, and neither adds a line nor removes one. */
function staysOnOneLine({ range, text }: Change): boolean {
  if (range.isSingleLine) return !text.includes('\n');
  // A line that has changed on the disk is replaced together with its line break.
  return range.end.isEqual(new vscode.Position(range.start.line + 1, 0)) && /^[^\n]*\n$/.test(text);
}

export class Bookmark {
  /** How much of `position` can be trusted. With `nothing`, it is only where the query was last known to be. */
  private holds: 'character' | 'line' | 'nothing' = 'nothing';
  /** Where the file's other queries start. */
  private others: vscode.Position[] = [];
  /** Every text that the query has had, since Undo may bring back any of them. */
  private readonly goals = new Set<string>();

  constructor(
    public goal: string,
    public position: vscode.Position,
  ) {}

  follow(change: Change): void {
    this.others = this.others.flatMap((other) => moved(other, change) ?? []);
    const { start, end } = change.range;
    const position = moved(this.position, change);
    const touchesLine = start.line <= this.position.line && this.position.line <= end.line;
    if (this.holds === 'character' && !position) this.holds = 'line';
    if (this.holds === 'line' && touchesLine && !staysOnOneLine(change)) this.holds = 'nothing';
    this.position = position ?? start;
  }

  /** For a file that is not open, and so may change without an edit to follow. */
  loosen(): void {
    [this.holds, this.others] = ['nothing', []];
  }

  /** Moves to the query among those that the file has now, and says whether it is there. */
  find(queries: Written[]): boolean {
    const distance = (query: Written): number => Math.abs(query.range.start.line - this.position.line);
    const candidates = queries
      .filter((query) => !this.others.some((other) => other.isEqual(startOf(query))))
      .sort((a, b) => distance(a) - distance(b));
    const found =
      candidates.find((query) => this.holds === 'character' && startOf(query).isEqual(this.position)) ??
      candidates.find((query) => query.goal === this.goal) ??
      candidates.find((query) => this.holds !== 'nothing' && distance(query) === 0) ??
      candidates.find((query) => this.goals.has(query.goal));
    if (!found) return false;
    [this.goal, this.position, this.holds] = [found.goal, startOf(found), 'character'];
    this.goals.add(found.goal);
    this.others = queries.filter((query) => query !== found).map(startOf);
    return true;
  }
}
