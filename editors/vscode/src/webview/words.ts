/** What a node says: a few short lines in the picture, and all of it in a sentence. */

import type { Step } from './messages';

export interface Line {
  text: string;
  style: 'main' | 'note' | 'rest' | 'cyclic';
}

const COLUMNS = 32;
const SIGNS = { goal: '', match: '', clash: '✗ ', pruned: '✂ ', fail: '✗ ', answer: '✓ ', error: '⚠ ', stopped: '■ ' };
const NAMES = {
  goal: 'Goal',
  match: 'Match',
  clash: 'No match',
  pruned: 'Pruned by a cut',
  fail: 'Failure',
  answer: 'Answer',
  error: 'Error',
  stopped: 'Stopped',
};

/** Breaks a text into at most `most` lines, after a comma if it can. */
function wrap(text: string, style: Line['style'], most: number): Line[] {
  const lines: Line[] = [];
  while (text.length > COLUMNS) {
    const start = text.slice(0, COLUMNS).replace(/[\ud800-\udbff]$/, '');
    if (lines.length === most - 1) return [...lines, { text: `${start}…`, style }];
    const gap = [start.lastIndexOf(', '), start.lastIndexOf(' ')].find((at) => at > COLUMNS / 3);
    const end = gap === undefined ? start.length : gap + 1;
    lines.push({ text: text.slice(0, end).trimEnd(), style });
    text = text.slice(end).trimStart();
  }
  return [...lines, { text, style }];
}

/** Only the two terms of a clash, where the words between them leave no doubt. */
function shortClash(note: string): string {
  const sides = note.replace(/^in argument \d+ of .*?\/\d+: /, '').split(' clashes with ');
  return sides.length === 2 ? sides.join(' ≠ ') : note;
}

export function linesOf({ kind, text, note, rest, cyclic }: Step): Line[] {
  const lines = kind === 'match' && text === 'true' && note ? [] : wrap(SIGNS[kind] + text, 'main', 3);
  if (note) lines.push(...wrap(kind === 'clash' ? shortClash(note) : note, 'note', 3));
  if (rest && rest !== '…') lines.push(...wrap(`then ${rest}`, 'rest', 1));
  if (kind === 'pruned') lines.push({ text: 'pruned', style: 'note' });
  if (cyclic) lines.push({ text: '↻ cyclic term', style: 'cyclic' });
  return lines;
}

export function sentenceOf({ kind, text, note, rest, cyclic }: Step): string {
  return [`${NAMES[kind]}: ${text}`, note, rest && `then ${rest}`, cyclic].filter(Boolean).join(' — ');
}
