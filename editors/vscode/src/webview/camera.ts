/** Which part of the tree is in sight. The tree may be larger than a browser lets an element be, so nothing scrolls. */

import type { TreeNode } from './tree';

const MARGIN = 16;
const [SMALLEST, READABLE, SLIDE, LARGEST] = [0.15, 0.7, 1.5, 4];

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

export class Camera {
  /** The point of the tree at the top left corner. */
  x = 0;
  y = 0;
  zoom = 1;
  private bounds = { left: 0, right: 0, bottom: 0 };

  constructor(private readonly frame: HTMLElement) {}

  get width(): number {
    return this.frame.clientWidth / this.zoom;
  }

  get height(): number {
    return this.frame.clientHeight / this.zoom;
  }

  enclose(nodes: TreeNode[]): void {
    let [left, right, bottom] = [0, 0, 0];
    for (const { x, y, width, height } of nodes) {
      left = Math.min(left, x - width / 2);
      right = Math.max(right, x + width / 2);
      bottom = Math.max(bottom, y + height);
    }
    this.bounds = { left: left - MARGIN, right: right + MARGIN, bottom: bottom + 2 * MARGIN };
  }

  /** Shows the whole tree, or as much as it can. With `readable`, a tree too large to read is shown from its root. */
  fit(readable: boolean): void {
    const { left, right, bottom } = this.bounds;
    const whole = Math.min(this.frame.clientWidth / (right - left), this.frame.clientHeight / (bottom + MARGIN));
    this.zoom = readable && whole < READABLE ? 1 : clamp(whole, SMALLEST, SLIDE);
    [this.x, this.y] = [-this.width / 2, -MARGIN];
    if (right - left <= this.width + 1) this.x += (left + right) / 2;
    else this.x = clamp(this.x, left, right - this.width);
  }

  /** Moves by pixels of the screen, but not away from the tree. */
  pan(dx: number, dy: number): void {
    const { left, right, bottom } = this.bounds;
    this.x = clamp(this.x + dx / this.zoom, left - this.width * 0.8, right - this.width * 0.2);
    this.y = clamp(this.y + dy / this.zoom, -this.height * 0.8, bottom - this.height * 0.2);
  }

  /** Zooms, while a point of the tree keeps its place on the screen. */
  scale(factor: number, { x, y }: { x: number; y: number }): void {
    const zoom = clamp(this.zoom * factor, SMALLEST, LARGEST);
    this.x = x - ((x - this.x) * this.zoom) / zoom;
    this.y = y - ((y - this.y) * this.zoom) / zoom;
    this.zoom = zoom;
  }

  /** Brings a node into sight, with some of what surrounds it. */
  reveal({ x, y, width, height }: TreeNode): void {
    if (x - width / 2 < this.x || x + width / 2 > this.x + this.width) this.x = x - this.width / 2;
    if (y < this.y || y + height + MARGIN > this.y + this.height) {
      this.y = Math.max(y + height / 2 - this.height / 2, -MARGIN);
    }
  }
}
