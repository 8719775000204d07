// Lays a program out badly, and leaves its tree as it is.
import { parse } from "acorn";

const INLINE = ["/**/", "/* } */", "/* ( */", "/* // */", "/** doc */", "/* a; */", "/*! licence # */", " ", ""];
const WITH_BREAK = ["// if (a) {\n", "// (\n", "//\n", "// a, [\r\n", "/* a\n b */", "// }\u2028", "// `\r", "\n"];
/** These keep code from being rewritten, so they are rare. */
const FOR_TOOLS = [
  "/* istanbul ignore next */",
  "/* eslint-disable-line */",
  "/** @internal */",
  "/* c8 ignore start */",
];
const HTML = ["<!-- {\n", "\n--> {\n", "/*\n*/--> ;\n"];
/** A line break behind or before these would end a statement, or be an error. */
const NO_BREAK_AFTER = /^(?:return|throw|break|continue|yield|async|using|await)$/;
const NO_BREAK_BEFORE = /^(?:=>|\+\+|--)$/;

/** Numbers from 0 up to 1. */
export function seeded(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Takes away semicolons and spaces, and puts comments of every sort between tokens. Throws for bad syntax. */
export function disturb(code, sourceType, random) {
  const [commentShare, semicolonShare, spaceShare] = [random() ** 2 / 3, random() * 1.5, random() * 1.5 - 0.5];
  const toolShare = random() < 0.25 ? 0.1 : 0;
  const pick = (list) => list[Math.floor(random() * list.length)];
  const { tokens, endings } = read(code, sourceType);
  const breaking = sourceType === "module" ? WITH_BREAK : [...WITH_BREAK, ...HTML];
  const textOf = (token) => (token ? code.slice(token.start, token.end) : "");
  const parts = tokens.map((token, index) => {
    const [previous, next] = [tokens[index - 1], tokens[index + 1]];
    const [before, text] = [textOf(previous), textOf(token)];
    let gap = code.slice(previous?.end ?? 0, token.start);
    if (!previous || [previous, token].some(({ type }) => /template/i.test(type.label))) return gap + text;
    if (gap === " " && random() < spaceShare && mayTouch(before, text)) gap = "";
    if (random() < commentShare) {
      const mayBreak = !NO_BREAK_AFTER.test(before) && !NO_BREAK_BEFORE.test(text) && random() < 0.6;
      // acorn looks ahead from some words, and then knows no HTML comments.
      const looksAhead = /^(?:let|import)$/.test(before);
      const plain = !mayBreak ? INLINE : looksAhead ? WITH_BREAK : breaking;
      const comment = ` ${pick(random() < toolShare ? FOR_TOOLS : plain).replace("#", index)}`;
      gap = random() < 0.5 ? comment + gap : gap + comment;
    }
    if (!endings.has(token.start) || random() > semicolonShare) return gap + text;
    const following = textOf(next);
    if (/^(?:[([`+\-/*;]|(?:from|in|instanceof)$)/.test(following) || /^(?:get|set|static|let)$/.test(before)) {
      next.hasGuard = true;
      return `${gap}\n;`;
    }
    return /\n/.test(code.slice(token.end, next.start)) || following === "}" ? gap : `${gap}\n`;
  });
  const result = parts
    .map((part, index) => (tokens[index].hasGuard ? part.replace(/^\s+(?![^]*-->)/, "") : part))
    .join("");
  // A few layouts do not parse.
  parse(result, optionsFor(sourceType));
  return result;
}

function optionsFor(sourceType) {
  return { ecmaVersion: "latest", sourceType, allowReturnOutsideFunction: true };
}

function mayTouch(left, right) {
  return /^(?:[()[\]{},;:=?]|&&|\|\||[=!]==?)$/.test(left) !== /^(?:[()[\]{},;:=?]|&&|\|\||[=!]==?)$/.test(right);
}

/** `endings` are the offsets of the semicolons that end a statement or a field. */
function read(code, sourceType) {
  const tokens = [];
  const options = { ...optionsFor(sourceType), onToken: tokens };
  const endings = new Set();
  for (const stack = [parse(code, options)]; stack.length > 0;) {
    const node = stack.pop();
    const canEnd =
      /^(?:Expression|Return|Throw|Break|Continue|Variable|Import|Export\w+|Property)(?:Statement|Declaration|Definition)$/;
    if (canEnd.test(node.type) && code[node.end - 1] === ";") endings.add(node.end - 1);
    for (const child of Object.values(node).flat()) if (typeof child?.type === "string") stack.push(child);
  }
  return { tokens, endings };
}
