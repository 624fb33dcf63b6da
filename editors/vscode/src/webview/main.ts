/** The page of the search tree: what is shown, and what the keys and the mouse do to it. */

import type { FromPage, Solved, Step, ToPage } from './messages';
import { element, Picture } from './picture';
import { counterpart, link, seek, TreeNode } from './tree';
import { sentenceOf } from './words';

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void; setState(state: object): void };

const ZOOM_STEP = 1.25;
const extension = acquireVsCodeApi();
const picture = new Picture();
const { camera, frame } = picture;
const slider = element('slider') as HTMLInputElement;

let nodes: TreeNode[] = [];
let places: string[] = [];
let current = new TreeNode(0, { kind: 'goal', text: '' }, undefined);
/** While the user steps, what has not yet happened is faint. */
let stepping = false;
/** Until the user moves the picture, it fits itself to the panel. */
let moved = false;
let drawing = 0;

function redraw(): void {
  cancelAnimationFrame(drawing);
  drawing = requestAnimationFrame(() => {
    picture.draw(current, stepping ? current.index : Infinity);
  });
}

function select(node: TreeNode): void {
  current = node;
  const { place } = node;
  const count = `Step ${(node.index + 1).toLocaleString('en')} of ${nodes.length.toLocaleString('en')}`;
  element('count').textContent = slider.ariaValueText = count;
  slider.value = String(node.index);
  element('sentence').textContent = sentenceOf(node.step);
  element('source').textContent = places[place ?? -1] ?? '';
  element('source').hidden = place === undefined;
  extension.postMessage({ kind: 'mark', place });
  redraw();
}

function stepTo(node: TreeNode | undefined): void {
  if (!node) return;
  if (!node.shown) {
    for (let above = node.parent; above; above = above.parent) above.folded = false;
    picture.arrange(nodes);
  }
  stepping = true;
  moveCamera(() => {
    camera.reveal(node);
  });
  select(node);
}

function moveCamera(move: () => void): void {
  const { x, y, zoom } = camera;
  move();
  moved ||= camera.x !== x || camera.y !== y || camera.zoom !== zoom;
  redraw();
}

/** The node keeps its place on the screen. */
function fold(): void {
  if (current.children.length === 0) return;
  const { x } = current;
  current.folded = !current.folded;
  picture.arrange(nodes);
  camera.x += current.x - x;
  redraw();
}

function zoom(factor: number): void {
  moveCamera(() => {
    camera.reveal(current);
    camera.scale(factor, current);
  });
}

function show(tree: Solved): void {
  const [old, folded] = [current, nodes.filter((node) => node.folded)];
  [nodes, places] = [link(JSON.parse(new TextDecoder().decode(tree.steps)) as Step[]), tree.places];
  slider.max = String(nodes.length - 1);
  for (const node of tree.edited ? folded.map((node) => counterpart(nodes, node)) : []) {
    if (node?.children.length) node.folded = true;
  }
  picture.measure(nodes);
  picture.arrange(nodes);
  const kept = tree.edited ? counterpart(nodes, old) : undefined;
  if (kept?.shown) [camera.x, camera.y] = [camera.x + kept.x - old.x, camera.y + kept.y - old.y];
  else stepping = moved = false;
  if (!moved) camera.fit(true);
  select((kept?.shown ? kept : nodes[0]) ?? old);
}

const isShown = (node: TreeNode): boolean => node.shown;
const isAnswer = (node: TreeNode): boolean => node.step.kind === 'answer';
const going = (target: () => TreeNode | undefined) => (): void => {
  stepTo(target());
};

/** What each key does. A button names its key in `data-key`. */
const KEYS: Record<string, () => void> = {
  ArrowRight: going(() => seek(nodes, current, 1, isShown)),
  ArrowLeft: going(() => seek(nodes, current, -1, isShown)),
  ArrowDown: going(() => seek(nodes, current, 1, isShown)),
  ArrowUp: going(() => current.parent),
  Home: going(() => nodes[0]),
  End: going(() => nodes.findLast(isShown)),
  n: going(() => seek(nodes, current, 1, isAnswer)),
  p: going(() => seek(nodes, current, -1, isAnswer)),
  ' ': fold,
  Enter() {
    extension.postMessage({ kind: 'open', place: current.place });
  },
  Escape() {
    stepping = false;
    redraw();
  },
  '+'() {
    zoom(ZOOM_STEP);
  },
  '-'() {
    zoom(1 / ZOOM_STEP);
  },
  '0'() {
    moveCamera(() => {
      camera.fit(false);
      camera.reveal(current);
    });
  },
};

const closest = ({ target }: Event, selector: string) => (target as Element).closest<HTMLElement>(selector);

addEventListener('keydown', (event) => {
  const action = KEYS[event.key === '=' ? '+' : event.key] ?? KEYS[event.key.toLowerCase()];
  const pressesButton = closest(event, 'button') && [' ', 'Enter'].includes(event.key);
  if (!action || pressesButton || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});

addEventListener('click', (event) => {
  const key = closest(event, '[data-key]')?.dataset.key;
  const node = nodes[Number(closest(event, '.node')?.id)];
  if (node) select(node);
  if (closest(event, '.fold')) fold();
  else if (node && event.detail === 2) KEYS.Enter?.();
  if (key === undefined) return;
  // After a click of the mouse, Space still folds.
  if (event.detail > 0) frame.focus();
  KEYS[key]?.();
});

slider.addEventListener('input', () => {
  stepTo(nodes[slider.valueAsNumber]);
});

frame.addEventListener('pointermove', (event) => {
  if (event.buttons !== 1) return;
  moveCamera(() => {
    camera.pan(-event.movementX, -event.movementY);
  });
});

frame.addEventListener('wheel', (event) => {
  event.preventDefault();
  const { deltaX, deltaY, clientX, clientY } = event;
  const pointer = { x: camera.x + clientX / camera.zoom, y: camera.y + (clientY - frame.offsetTop) / camera.zoom };
  moveCamera(() => {
    if (event.ctrlKey || event.metaKey) camera.scale(ZOOM_STEP ** (-deltaY / 100), pointer);
    else if (event.shiftKey) camera.pan(deltaX + deltaY, 0);
    else camera.pan(deltaX, deltaY);
  });
});

addEventListener('focus', () => {
  if (document.activeElement === document.body) frame.focus();
});

addEventListener('message', ({ data }: MessageEvent<ToPage>) => {
  if ('save' in data) {
    extension.setState(data.save);
    return;
  }
  element('query').textContent = element('query').title = `?- ${data.query}.`;
  element('summary').textContent = element('summary').title = data.summary ?? '';
  frame.classList.toggle('outdated', !('steps' in data));
  element('problem').textContent = 'steps' in data ? '' : (data.problem ?? '');
  if ('steps' in data) show(data);
});

new ResizeObserver(() => {
  if (!moved) camera.fit(true);
  redraw();
}).observe(frame);

if (document.hasFocus()) frame.focus();
extension.postMessage({ kind: 'ready' });
