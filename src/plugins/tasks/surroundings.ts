// A banner or footer is added after the rewrite, and may use or declare the names of a chunk's top level:
//   footer: "module.exports = greet;"    banner: 'import url from "node:url";'
// While a chunk is rewritten or minified, a statement at its end stands in for them and uses those names.
import { tokenizer, tokTypes } from "acorn";

const SENTINEL = "__INLINE_ONCE_SURROUNDINGS__";
/** No minifier joins `debugger` with the statement before it. */
export const STAND_IN = new RegExp(`debugger;\\s*${SENTINEL}\\([^]*?${SENTINEL}\\s*\\);?\\n?`, "g");

/** What the tokenizer takes for names, and strict code does not. */
const RESERVED =
  /^(?:arguments|await|enum|eval|implements|interface|let|package|private|protected|public|static|yield)$/;

/** Gives "" where the surroundings spell no name, as a licence comment does not. */
export function standInFor(surroundings: string, use: (name: string) => string): string {
  const names = namesIn(surroundings);
  return names.length === 0 ? "" : `\n;debugger;${SENTINEL}(() => [${names.map(use).join()}], ${SENTINEL});\n`;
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
