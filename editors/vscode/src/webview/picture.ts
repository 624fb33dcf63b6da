/** Draws the nodes and edges that are in sight. The user's text gets into the page only as `textContent`. */

import { Camera, clamp } from './camera';
import { FORK, layOut } from './layout';
import type { TreeNode } from './tree';
import { linesOf, sentenceOf } from './words';

/** These are as in style.css. */
const [MAIN_SIZE, SMALL_SIZE, LINE_HEIGHT] = [12, 11, 15];
const CORNER = 6;

export function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no ${id}.`);
  return found;
}

function div(className: string, text = ''): HTMLElement {
  return Object.assign(document.createElement('div'), { className, textContent: text });
}

/** How many letters wide a text is. Signs often come from a wider font, and from U+2E80 on they take two. */
function columns(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    count += code < 0x2190 ? 1 : code < 0x2e80 ? 1.4 : 2;
  }
  return count;
}

export class Picture {
  readonly frame = element('tree');
  readonly camera = new Camera(this.frame);
  private shown: TreeNode[] = [];
  private readonly cards = new Map<TreeNode, HTMLElement>();

  measure(nodes: TreeNode[]): void {
    const ruler = element('ruler');
    const letter = ruler.getBoundingClientRect().width / ruler.textContent.length / MAIN_SIZE;
    for (const node of nodes) {
      const lines = linesOf(node.step);
      const widths = lines.map(({ text, style }) => columns(text) * (style === 'main' ? MAIN_SIZE : SMALL_SIZE));
      const isLabel = node.step.kind === 'match';
      node.width = Math.ceil(Math.max(...widths) * letter) + (isLabel ? 6 : 16);
      node.height = lines.length * LINE_HEIGHT + (isLabel ? 4 : 8);
    }
  }

  arrange(nodes: TreeNode[]): void {
    this.shown = layOut(nodes);
    this.camera.enclose(this.shown);
  }

  /** What comes after the step `reached` is faint. */
  draw(current: TreeNode, reached: number): void {
    const { x: left, y: top, width, height, zoom } = this.camera;
    const edges = new Map([...element('edges').children].map((path) => [path, new Set<string>()]));
    const stale = new Set(this.cards.keys());
    for (const node of this.shown) {
      const { x, y, parent, step } = node;
      const ahead = (step.by ?? node.index) > reached;
      const level = y - FORK < top + height && y + node.height + FORK > top;
      if (level && parent && !node.stacked) {
        const style = ahead ? 'ahead' : node.leadsToAnswer ? 'answer' : step.kind === 'pruned' ? 'pruned' : 'plain';
        const outside = Math.max(x, parent.x) < left || Math.min(x, parent.x) > left + width;
        if (!outside) edges.get(element(`${style}-edges`))?.add(this.edge(parent, node));
      }
      const across = x + node.width / 2 > left && x - node.width / 2 < left + width;
      // A screen reader needs the current node even when it is out of sight.
      if (!(level && across) && node !== current) continue;
      stale.delete(node);
      const card = this.cards.get(node) ?? this.create(node);
      const corner = `${String(x - node.width / 2 - left)}px, ${String(y - top)}px`;
      card.style.transform = `scale(${String(zoom)}) translate(${corner})`;
      card.classList.toggle('ahead', ahead);
      card.classList.toggle('related', step.by === current.index || current.step.by === node.index);
      card.ariaSelected = String(node === current);
      if (node.children.length > 0) card.ariaExpanded = String(!node.folded);
    }
    for (const node of stale) {
      this.cards.get(node)?.remove();
      this.cards.delete(node);
    }
    element('edges').setAttribute('transform', `scale(${String(zoom)})`);
    for (const [path, parts] of edges) path.setAttribute('d', [...parts].join(''));
    this.frame.setAttribute('aria-activedescendant', String(current.index));
  }

  /** Down, across and down again. It is cut short outside the frame, so that edges to far siblings coincide. */
  private edge(parent: TreeNode, child: TreeNode): string {
    const { x: left, y: top, width } = this.camera;
    const [from, to] = [clamp(parent.x - left, -FORK, width + FORK), clamp(child.x - left, -FORK, width + FORK)];
    const [start, end] = [parent.y + parent.height - top, child.y - top];
    const [middle, turn] = [(start + end) / 2, clamp(to - from, -CORNER, CORNER)];
    return ['M', from, start, 'V', middle, 'H', to - turn, 'q', turn, 0, turn, Math.abs(turn), 'V', end].join(' ');
  }

  private create(node: TreeNode): HTMLElement {
    const card = div(`node ${node.step.kind}`);
    card.id = String(node.index);
    card.role = 'treeitem';
    card.ariaLevel = String(node.depth + 1);
    card.ariaLabel = card.title = sentenceOf(node.step);
    card.classList.toggle('proof', node.leadsToAnswer);
    card.classList.toggle('cut', node.prunes);
    card.style.width = `${String(node.width)}px`;
    card.style.height = `${String(node.height)}px`;
    card.append(...linesOf(node.step).map(({ text, style }) => div(style, text)));
    if (node.children.length > 0) {
      const handle = card.appendChild(div('fold'));
      handle.title = 'Fold or unfold (Space)';
      handle.dataset.hidden = (node.end - node.index - 1).toLocaleString('en');
    }
    this.cards.set(node, card);
    return element('nodes').appendChild(card);
  }
}
