// File names and source text come from anywhere, and must stay text wherever they are shown.

// Control characters, line separators, and the marks that reorder the text around them.
const INVISIBLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/**
 * Escapes control characters and line breaks, so that a terminal shows the text on one line and executes none of it.
 */
export function escapeLine(text: string): string {
  return text.replace(INVISIBLE, unicodeEscape);
}

/** Like `escapeLine`, but keeps tabs and line breaks. */
export function escapeLines(text: string): string {
  return text
    .replaceAll("\r\n", "\n")
    .replace(INVISIBLE, (each) => ("\n\t".includes(each) ? each : unicodeEscape(each)));
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function escapeHtml(text: string): string {
  return escapeLines(text).replace(/[&<>"]/g, (each) => ENTITIES[each] ?? each);
}

/** Inside `<code>`, a name such as `@team` or `#12` does not become a mention or a link. */
export function markdownCode(text: string): string {
  return `<code>${escapeHtml(escapeLine(text)).replace(/[\\`*_[\]|~$]/g, "\\$&")}</code>`;
}
