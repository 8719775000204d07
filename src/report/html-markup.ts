// The small pieces of markup that the parts of the HTML report share.
import { escapeHtml, escapeLine } from "./escape.js";

/** A list with more entries than this starts folded. */
export const ENTRIES_IN_VIEW = 40;

export function text(line: string): string {
  return escapeHtml(escapeLine(line));
}

export function code(line: string): string {
  return `<code>${text(line)}</code>`;
}

/** Renders a message as HTML, with its backticks as `<code>`. */
export function prose(message: string): string {
  return text(message).replace(/`([^`]+)`/g, "<code>$1</code>");
}

export function section(id: string, heading: string, body: string): string {
  return `<section id="${id}"><h2>${heading}</h2>\n${body}</section>`;
}

export function fold(summary: string, body: string, isOpen = false): string {
  return `<details${isOpen ? " open" : ""}><summary>${summary}</summary>${body}</details>`;
}
