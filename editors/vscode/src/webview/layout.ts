/**
 * Gives each node its place, in time linear in their number. Subtrees are pushed together until their outlines
 * nearly touch, a parent stands over the middle of its children, and a run of dead ends shares one column.
 */

import type { TreeNode } from './tree';

/** The room between neighbours. */
const GAP = 12;
/** The height of the edges of a node that has several, and of one that has one. */
export const FORK = 24;
const STEM = 12;

/** One side of a subtree: how far out it reaches down to each `bottom`. The top is last; `shift` adds to each `x`. */
interface Side {
  shift: number;
  parts: { bottom: number; x: number }[];
}

interface Outline {
  left: Side;
  right: Side;
}

const bottomOf = ({ y, height }: TreeNode): number => y + height;

/** How far to move a subtree whose left side is `left`, so that it clears `right`. */
function clearance(right: Side, left: Side): number {
  let [most, r, l] = [-Infinity, right.parts.length - 1, left.parts.length - 1];
  for (let a, b; (a = right.parts[r]) && (b = left.parts[l]);) {
    most = Math.max(most, a.x + right.shift - b.x - left.shift);
    if (a.bottom <= b.bottom) r--;
    if (b.bottom <= a.bottom) l--;
  }
  return most + GAP;
}

/** The side `near`, and below it what shows of `far`. It costs only as much as the shorter of the two. */
function cover(near: Side, far: Side): Side {
  const depth = near.parts[0]?.bottom ?? 0;
  while ((far.parts.at(-1)?.bottom ?? Infinity) <= depth) far.parts.pop();
  if (far.parts.length === 0) return near;
  for (const { bottom, x } of near.parts) far.parts.push({ bottom, x: x + near.shift - far.shift });
  return far;
}

/** Sets the children's `x`, counted from their parent's, and gives their joint outline. */
function join(children: TreeNode[], outlines: Outline[]): Outline | undefined {
  let all: Outline | undefined;
  let x = 0;
  for (const child of children) {
    const next = child.stacked ? undefined : outlines.pop();
    if (next && all) {
      x = clearance(all.right, next.left);
      next.left.shift += x;
      next.right.shift += x;
      all = { left: cover(all.left, next.left), right: cover(next.right, all.right) };
    }
    all ??= next;
    child.x = x;
  }
  // A child that is nearly in the middle gets a straight edge.
  const middle = children.find((child) => Math.abs(child.x - x / 2) < FORK)?.x ?? x / 2;
  for (const child of children) child.x -= middle;
  if (all) for (const side of [all.left, all.right]) side.shift -= middle;
  return all;
}

/** Sets the children's `y`, and makes those of one column equally wide. */
function hang(parent: TreeNode): void {
  const columns: TreeNode[][] = [];
  for (const child of parent.children) {
    const [column, { kind }] = [columns.at(-1), child.step];
    child.stacked = (kind === 'clash' || kind === 'pruned') && column?.[0]?.step.kind === kind;
    if (child.stacked) column?.push(child);
    else columns.push([child]);
  }
  for (const column of columns) {
    const width = column.reduce((most, node) => Math.max(most, node.width), 0);
    let y = bottomOf(parent) + (columns.length > 1 ? FORK : STEM);
    for (const node of column) {
      [node.width, node.y] = [width, y];
      y += node.height - 1;
    }
  }
}

/** Places nodes that have their sizes. The root is at the origin. */
export function layOut(nodes: TreeNode[]): TreeNode[] {
  for (const node of nodes) node.shown = !node.parent || (node.parent.shown && !node.parent.folded);
  const shown = nodes.filter((node) => node.shown);
  shown.forEach(hang);
  // Backwards, a node's children are done just before it, and their outlines are on top of the stack.
  const outlines: Outline[] = [];
  let bottom = 0;
  for (const node of shown.toReversed()) {
    // A column has one outline, from its first node down to its last. A folded node has a label under it.
    bottom = Math.max(bottom, bottomOf(node) + (node.folded ? FORK : 0));
    if (node.stacked) continue;
    const below = node.folded ? undefined : join(node.children, outlines);
    const { left, right } = below ?? { left: { shift: 0, parts: [] }, right: { shift: 0, parts: [] } };
    if (!below) bottom += GAP;
    left.parts.push({ bottom, x: -node.width / 2 - left.shift });
    right.parts.push({ bottom, x: node.width / 2 - right.shift });
    outlines.push({ left, right });
    bottom = 0;
  }
  for (const node of shown) node.x += node.parent?.x ?? 0;
  return shown;
}
