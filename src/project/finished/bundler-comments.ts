// A finished library is bundled again by its users, and bundlers read some comments that minifiers drop:
//   import(/* webpackIgnore: true */ url)    /* @__PURE__ */ create()    /* @__NO_SIDE_EFFECTS__ */ function f() {}
// While the minifier runs, a call of an unknown global marks the place of each: import(MARKER0(url)).
import type { AnyNode, CallExpression, Comment, Node, Program } from "acorn";
import { full } from "acorn-walk";
import MagicString from "magic-string";
import { annotationsIn } from "../../syntax/annotations.js";
import type { Parsed } from "./survey.js";

const MAGIC_COMMENT = /\b(?:webpack|turbopack)[A-Z]\w*\s*:|@vite-ignore\b/;
const PURE = "/*@__PURE__*/";
const NO_SIDE_EFFECTS = "/*@__NO_SIDE_EFFECTS__*/";
const MARKER = "__INLINE_ONCE_COMMENT_";
const MARKED = new RegExp(`^${MARKER}(\\d+)$`);
/** White space and comments. */
const TRIVIA = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;

export function mayHaveBundlerComments(code: string): boolean {
  return MAGIC_COMMENT.test(code) || /[@#]__(?:PURE|NO_SIDE_EFFECTS)__/.test(code);
}

/** Returns the text with its markers, and the comment that each marker stands for. */
export function markBundlerComments(parsed: Parsed): { text: MagicString; comments: string[] } {
  const text = new MagicString(parsed.code);
  const comments: string[] = [];
  const markerFor = (comment: string) => `${MARKER}${comments.push(comment) - 1}(`;
  const wrap = ({ start, end }: Node, opening: string) => text.prependRight(start, opening).appendLeft(end, ")");
  // The marker is pure too, so that the minifier can still drop the call.
  for (const call of pureCallsIn(parsed)) wrap(call, ` ${PURE}${markerFor(PURE)}${PURE}`);
  for (const [argument, comment] of magicCommentsIn(parsed)) wrap(argument, markerFor(comment));
  const annotated = offsetsBehind("no-side-effects", parsed);
  const functions = topLevelFunctionsOf(parsed.program).filter(({ places }) => places.some((at) => annotated.has(at)));
  if (functions.length > 0)
    text.append(`\n;${markerFor(NO_SIDE_EFFECTS)}${functions.map(({ name }) => name).join()});`);
  return { text, comments };
}

/** An annotation belongs to the outermost call that starts behind it. */
function pureCallsIn(parsed: Parsed): Iterable<Node> {
  const { code, program } = parsed;
  const annotated = offsetsBehind("pure", parsed);
  const calls = new Map<number, Node>();
  const optionalChains = new Set<number>();
  full(program, (node: AnyNode) => {
    if ("optional" in node && node.optional) optionalChains.add(node.start);
    // A marker around `a?.b()` would end the chain, and `a?.b().c` would throw.
    if ((node.type !== "CallExpression" && node.type !== "NewExpression") || optionalChains.has(node.start)) return;
    const isParenthesized = code[node.start - 1] === "(" && code[node.end] === ")";
    if (annotated.has(node.start)) calls.set(node.start, node);
    else if (isParenthesized && annotated.has(node.start - 1)) calls.set(node.start - 1, node);
  });
  return calls.values();
}

/** A magic comment belongs to an argument of the innermost call around it: the next one, or else the last. */
function magicCommentsIn({ program, comments }: Parsed): Map<Node, string> {
  const ahead = comments.filter(({ value }) => MAGIC_COMMENT.test(value)).reverse();
  const passed: Comment[] = [];
  const byArgument = new Map<Node, string>();
  full(program, (node: AnyNode) => {
    const operands = node.type === "ImportExpression" ? [node.source] : "arguments" in node ? node.arguments : [];
    const last = operands.at(-1);
    if (!last) return;
    while ((ahead.at(-1)?.end ?? Infinity) <= node.end) passed.push(ahead.pop() as Comment);
    const inside = passed.splice(passed.findLastIndex(({ start }) => start < node.start) + 1);
    for (const { end, value } of inside) {
      const argument = operands.find(({ start }) => start >= end) ?? last;
      const comment = `/*${value.replaceAll("*/", "*\\/")}*/`;
      if (argument.type !== "SpreadElement") byArgument.set(argument, (byArgument.get(argument) ?? "") + comment);
    }
  });
  return byArgument;
}

/** The offset of the token behind each annotation of a kind. */
function offsetsBehind(kind: "pure" | "no-side-effects", { code, comments }: Parsed): Set<number> {
  const annotations = comments.filter(({ start, end }) => annotationsIn(code.slice(start, end)).includes(kind));
  return new Set(annotations.map(({ end }) => skipTrivia(code, end)));
}

/** Replaces each marker in the minifier's output by its comment. */
export function restoreBundlerComments({ code, program, comments }: Parsed, kept: readonly string[]): MagicString {
  const text = new MagicString(code);
  // Where the minifier has kept an annotation itself, it would stand twice.
  for (const { start, end, value } of comments) {
    if (/^\s*[@#]__(?:PURE|NO_SIDE_EFFECTS)__\s*$/.test(value)) text.update(start, end, " ");
  }
  full(program, (node: AnyNode) => {
    if (node.type !== "CallExpression" || node.callee.type !== "Identifier") return;
    const comment = kept[Number(MARKED.exec(node.callee.name)?.[1])];
    if (comment === NO_SIDE_EFFECTS) {
      const names = new Set(node.arguments.map(({ start, end }) => code.slice(start, end)));
      for (const { name, places } of topLevelFunctionsOf(program))
        if (names.has(name)) text.appendLeft(places[0], comment);
      text.overwrite(node.start, node.end, "0");
    } else if (comment !== undefined) {
      // Behind a division, the comment would start with `//`.
      const spaced = code[node.start - 1] === "/" ? ` ${comment}` : comment;
      const opening = [node.start, node.callee.end + 1] as const;
      if (needsParentheses(node, code)) text.update(...opening, `(${comment}`);
      else text.update(...opening, spaced).remove(node.end - 1, node.end);
    }
  });
  if (text.toString().includes(MARKER)) throw new Error("it did not keep the comments for bundlers apart");
  return text;
}

/** The minifier may have turned the marked expression into any other, and moved it. */
function needsParentheses({ start, end, arguments: [operand] }: CallExpression, code: string): boolean {
  const isListItem = /[(,]/.test(code.charAt(start - 1)) && /[),]/.test(code.charAt(end));
  if (isListItem || !operand) return false;
  const isCall =
    operand.type === "CallExpression" || (operand.type === "NewExpression" && code[operand.end - 1] === ")");
  return (
    !isCall || /^(?:function|class|async|let|\{)/.test(code.slice(operand.start, operand.start + "function".length))
  );
}

/**
 * Each function that the top level declares, with the offsets at which an annotation for it may stand, the usual one
 * first.
 */
function topLevelFunctionsOf({ body }: Program): { name: string; places: [number, ...number[]] }[] {
  return body.flatMap((statement) => {
    const node = "declaration" in statement ? statement.declaration : statement;
    if (node?.type === "FunctionDeclaration")
      return node.id ? { name: node.id.name, places: [statement.start, node.start] } : [];
    return (node?.type === "VariableDeclaration" ? node.declarations : []).flatMap(({ id, init }, index) => {
      if (id.type !== "Identifier" || !init?.type.endsWith("FunctionExpression")) return [];
      const places: [number, ...number[]] = [init.start, ...(index === 0 ? [statement.start, node?.start ?? 0] : [])];
      return { name: id.name, places };
    });
  });
}

function skipTrivia(code: string, from: number): number {
  TRIVIA.lastIndex = from;
  TRIVIA.test(code);
  return TRIVIA.lastIndex;
}
