// The `sourceMappingURL` comment that ends a file.

const KEY = "sourceMappingURL=";
// Only line comments may follow the comment, and neither it nor they may hold a backtick or `*/`. That rules out text
// that only looks like the comment, since the string, template or comment around it would have to be closed.
const COMMENT =
  /(?<![^\s;})])(?:\/\/[#@] *sourceMappingURL=([^\r\n"'`*]*)|\/\*[#@] *sourceMappingURL=([^\s"'`*]*)\s*\*\/)/y;
const REST_OF_FILE = /^\s*(?:\/\/[^\r\n`*]*(?:[\r\n]\s*|$))*$/;

/** Takes the comment out of a text. No code changes its position. */
export function splitMapComment(text: string): { code: string; url?: string } {
  const keyAt = text.lastIndexOf(KEY);
  const start = keyAt < 0 ? -1 : text.lastIndexOf("/", keyAt) - 1;
  if (start < 0) return { code: text };
  COMMENT.lastIndex = start;
  const match = COMMENT.exec(text);
  const rest = text.slice(COMMENT.lastIndex);
  if (!match || !REST_OF_FILE.test(rest)) return { code: text };
  const hasOwnLine = start === 0 || text[start - 1] === "\n";
  const code = text.slice(0, start) + (hasOwnLine ? rest.replace(/^[ \t]*\r?\n/, "") : rest);
  return { code, url: (match[1] ?? match[2] ?? "").trim() };
}

/** Ends `code` with the comment, in the line endings of `original` and with a final newline only if that has one. */
export function appendMapComment(code: string, url: string, original: string): string {
  const newline = /\r?\n/.exec(original)?.[0] ?? "\n";
  return `${code}${code.endsWith("\n") ? "" : newline}//# ${KEY}${url}${original.endsWith("\n") ? newline : ""}`;
}

/** The URL of a file in the same folder, in ASCII and safe to stand in a comment. */
export function urlOfSibling(name: string): string {
  return encodeURIComponent(name).replaceAll("'", "%27").replaceAll("*", "%2A");
}

/** The URL that holds a whole map. */
export function dataUrlOf(json: string | Uint8Array): string {
  const bytes = typeof json === "string" ? Buffer.from(json) : Buffer.from(json.buffer, json.byteOffset, json.length);
  return `data:application/json;charset=utf-8;base64,${bytes.toString("base64")}`;
}
