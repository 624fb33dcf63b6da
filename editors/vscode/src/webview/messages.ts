/** What the extension and the page of the search tree say to each other. */

/** A node as the server gives it. The nodes are in preorder, which is the order of execution. */
export interface Step {
  parent?: number;
  kind: 'goal' | 'match' | 'clash' | 'pruned' | 'fail' | 'answer' | 'error' | 'stopped';
  text: string;
  /** The unifier, or why there is none. */
  note?: string;
  /** The goals that wait after this one. */
  rest?: string;
  cyclic?: string;
  place?: number;
  /** The cut that pruned it. */
  by?: number;
}

export interface Solved {
  query: string;
  summary: string;
  /** The steps in JSON. As bytes, they pass through VS Code without being parsed on the way. */
  steps: Uint8Array;
  /** Such as `family.pl:3`. */
  places: string[];
  /** Whether this is the tree that was shown last, after an edit. */
  edited: boolean;
}

/**
 * A query without steps says that the tree that is shown is out of date. The page hands `save` to VS Code, which gives
 * it back to the extension after a reload of the window.
 */
export type ToPage = Solved | { query: string; summary?: string; problem?: string } | { save: object };

/** `mark` shows a place in the editors that are in sight, and `open` goes there. */
export type FromPage = { kind: 'ready' } | { kind: 'mark' | 'open'; place: number | undefined };
