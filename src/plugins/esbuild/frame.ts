// An output file of esbuild is code within a frame of text that a second pass must not touch.

export interface Framed {
  /** The hashbang and the banner, in whole lines. */
  head: string;
  body: string;
  /** The note for Node, the footer, and the comments that link to licences and to the source map. */
  tail: string;
}

/** Dead code from which Node reads the names that a CommonJS file exports. */
const EXPORTS_NOTE = /(?:\/\/ Annotate the CommonJS export names.*\n)?0 ?&& ?\(module\.exports ?= ?\{[^}]*\}\);\n?/g;

/** `stamp` is the line that was put in front of the footer. It is left out. */
export function unframe(text: string, banner: string | undefined, stamp: string): Framed | undefined {
  const stampAt = text.lastIndexOf(`${stamp}\n`);
  if (stampAt < 0) return undefined;
  const hashbang = text.startsWith("#!") ? text.slice(0, text.indexOf("\n") + 1) : "";
  const head = !banner ? hashbang : text.startsWith(`${banner}\n`) ? `${banner}\n` : `${hashbang}${banner}\n`;
  const body = text.slice(head.length, stampAt);
  const note = [...body.matchAll(EXPORTS_NOTE)].at(-1);
  const end = note && endsFile(body.slice(note.index + note[0].length)) ? note.index : body.length;
  return { head, body: body.slice(0, end), tail: body.slice(end) + text.slice(stampAt + stamp.length + 1) };
}

/** Only licence comments follow the note. Anywhere else, the same text may be part of a string. */
function endsFile(rest: string): boolean {
  return rest.replace(/\/\*[^]*?\*\/|\/\/.*/g, "").trim() === "";
}
