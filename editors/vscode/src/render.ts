/** Turns the server's Markdown into HTML that can do nothing but open the files that it links to, and take an offer. */

import MarkdownIt from 'markdown-it';

export const OPEN_LINK = 'hornlens.openLink';
export const TAKE_OFFER = 'hornlens.takeOffer';

/** A button under a result, or the reason why there is none. */
export interface Offer {
  title: string;
  withheld: string | undefined;
  take: () => Promise<void>;
}

const markdown = new MarkdownIt({ html: false }).disable(['image']);
markdown.validateLink = (url) => url.startsWith(`command:${OPEN_LINK}?`);
// VS Code percent-decodes a command's arguments more than once, so the address travels as base64.
markdown.normalizeLink = (url) =>
  /^(file|untitled):/.test(url)
    ? `command:${OPEN_LINK}?${encodeURIComponent(JSON.stringify([Buffer.from(url).toString('base64url')]))}`
    : '';

export function render(text: string): string {
  return markdown.render(text);
}

export function renderOffer({ title, withheld }: Offer, index: number): string {
  const { escapeHtml } = markdown.utils;
  return withheld === undefined
    ? `<p><a class="offer" href="command:${TAKE_OFFER}?${encodeURIComponent(JSON.stringify([index]))}">${escapeHtml(title)}</a></p>`
    : `<p class="withheld"><strong>${escapeHtml(title)}</strong> is not offered. ${escapeHtml(withheld)}</p>`;
}

/** The address that `OPEN_LINK` was given. */
export function linkTarget(argument: string): string {
  return Buffer.from(argument, 'base64url').toString();
}
