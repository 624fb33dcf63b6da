/** Turns the server's Markdown into HTML that can do nothing but open the files that it links to. */

import MarkdownIt from 'markdown-it';

export const OPEN_LINK = 'hornlens.openLink';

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

/** The address that `OPEN_LINK` was given. */
export function linkTarget(argument: string): string {
  return Buffer.from(argument, 'base64url').toString();
}
