/** The search tree as linked nodes, and the ways to move in it. Nothing recurses: it may be one long chain. */

import type { Step } from './messages';

export class TreeNode {
  readonly children: TreeNode[] = [];
  readonly depth: number;
  /** What a built-in did has the place of its goal. */
  readonly place: number | undefined;
  /** The index after that of its last descendant. */
  end: number;
  leadsToAnswer: boolean;
  /** Whether it is a cut that pruned something. */
  prunes = false;
  folded = false;
  /** Whether no ancestor is folded. This and the rest are set by the layout. */
  shown = true;
  /** Whether it stands under its elder sibling, without an edge of its own. */
  stacked = false;
  /** The middle of its top side. */
  x = 0;
  y = 0;
  width = 0;
  height = 0;

  constructor(
    readonly index: number,
    readonly step: Step,
    readonly parent: TreeNode | undefined,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.place = step.place ?? (step.kind === 'goal' ? undefined : parent?.step.place);
    this.end = index + 1;
    this.leadsToAnswer = step.kind === 'answer';
    parent?.children.push(this);
  }
}

export function link(steps: Step[]): TreeNode[] {
  const nodes: TreeNode[] = [];
  for (const step of steps) {
    nodes.push(new TreeNode(nodes.length, step, step.parent === undefined ? undefined : nodes[step.parent]));
  }
  for (const { parent, end, leadsToAnswer, step } of nodes.toReversed()) {
    const cut = step.by === undefined ? undefined : nodes[step.by];
    if (cut) cut.prunes = true;
    if (!parent) continue;
    parent.end = Math.max(parent.end, end);
    parent.leadsToAnswer ||= leadsToAnswer;
  }
  return nodes;
}

/** The node of an edited tree to which the same texts lead as to `old`. */
export function counterpart(nodes: TreeNode[], old: TreeNode): TreeNode | undefined {
  const path: TreeNode[] = [];
  for (let node = old; node.parent; node = node.parent) path.push(node);
  let found = nodes[0];
  for (const node of path.reverse()) {
    const alike = (parent?: TreeNode) => parent?.children.filter(({ step }) => step.text === node.step.text) ?? [];
    found = alike(found)[alike(node.parent).indexOf(node)];
  }
  return found;
}

/** The next or the previous node that passes a test. */
export function seek(
  nodes: TreeNode[],
  from: TreeNode,
  direction: 1 | -1,
  passes: (node: TreeNode) => boolean,
): TreeNode | undefined {
  let node = nodes[from.index + direction];
  while (node && !passes(node)) node = nodes[node.index + direction];
  return node;
}
