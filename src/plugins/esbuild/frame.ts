// Splits an output file of esbuild into its code and the text around it, which must be neither rewritten nor minified
// again.

export interface Framed {
  /** The hashbang and the banner, in whole lines. */
  head: string;
  body: string;
  /**
   * The list of CommonJS exports for Node, the footer, and the comments that link to licences and to the source map.
   */
  tail: string;
}

/** Dead code from which Node reads the names that a CommonJS file exports. */
const EXPORTS_NOTE = /(?:\/\/ Annotate the CommonJS export names.*\n)?0 ?&& ?\(module\.exports ?= ?\{[^}]*\}\);\n?/g;

/** `sentinel` is the comment that the plugin put before the footer, and is dropped. A file without it is no chunk. */
export function unframe(text: string, banner: string | undefined, sentinel: string): Framed | undefined {
  const sentinelAt = text.lastIndexOf(`${sentinel}\n`);
  if (sentinelAt < 0) return undefined;
  const hashbang = text.startsWith("#!") ? text.slice(0, text.indexOf("\n") + 1) : "";
  const head = !banner ? hashbang : text.startsWith(`${banner}\n`) ? `${banner}\n` : `${hashbang}${banner}\n`;
  const body = text.slice(head.length, sentinelAt);
  const note = [...body.matchAll(EXPORTS_NOTE)].at(-1);
  const end = note && endsFile(body.slice(note.index + note[0].length)) ? note.index : body.length;
  return { head, body: body.slice(0, end), tail: body.slice(end) + text.slice(sentinelAt + sentinel.length + 1) };
}

/** Whether only comments follow. Where code follows, what looked like the list of exports may be part of a string. */
function endsFile(rest: string): boolean {
  return rest.replace(/\/\*[^]*?\*\/|\/\/.*/g, "").trim() === "";
}
