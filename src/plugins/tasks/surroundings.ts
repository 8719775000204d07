// A banner or footer is added after the rewrite, and may use or declare the names of a chunk's top level:
//   footer: "module.exports = greet;"    banner: 'import url from "node:url";'
// While a chunk is rewritten or minified, a statement at its end stands in for them and uses those names.
import { tokenizer, tokTypes } from "acorn";
import MagicString from "magic-string";
import { chainEdits, editOf, type Edited } from "../maps.js";

const SENTINEL = "__INLINE_ONCE_SURROUNDINGS__";
/**
 * Finds that statement, also once it is minified. It starts with `debugger`, which no minifier merges with the
 * statement before.
 */
const STAND_IN = new RegExp(`debugger;\\s*${SENTINEL}\\([^]*?${SENTINEL}\\s*\\);?\\n?`, "g");

/** Words that the tokenizer gives as names, but that strict code may not assign to. */
const RESERVED =
  /^(?:arguments|await|enum|eval|implements|interface|let|package|private|protected|public|static|yield)$/;

/**
 * The statement to append, with `use` of each name. It is "" where the banner and footer have no names, as with a
 * licence comment.
 */
export function standInFor(surroundings: string, use: (name: string) => string): string {
  const names = namesIn(surroundings);
  return names.length === 0 ? "" : `\n;debugger;${SENTINEL}(() => [${names.map(use).join()}], ${SENTINEL});\n`;
}

export function withoutStandIn(edited: Edited): Edited {
  const [match] = edited.code.matchAll(STAND_IN);
  if (!match) return edited;
  const [start, end] = [match.index, match.index + match[0].length];
  // Where nothing follows the stand-in, no code moves, and the source map still holds.
  if (end === edited.code.length) return { ...edited, code: edited.code.slice(0, start) };
  return chainEdits(edited, editOf(new MagicString(edited.code).remove(start, end), edited.map !== undefined));
}

/** A banner need not be whole statements, so it is only split into tokens. */
function namesIn(code: string): string[] {
  const names = new Set<string>();
  let isMember = false;
  try {
    for (const { type, start, end } of tokenizer(code, { ecmaVersion: "latest" })) {
      if (type === tokTypes.name && !isMember) names.add(code.slice(start, end));
      isMember = type === tokTypes.dot || type === tokTypes.questionDot;
    }
  } catch {
    // The rest is no JavaScript, so it uses no name.
  }
  return [...names].filter((name) => !RESERVED.test(name));
}
