// Checked JavaScript has its types in JSDoc comments. Code that has such a type, or is named in one, is kept.
import { firstOverlapping, spansIn, type SourceText } from "../syntax/text/source-text.js";
import { isFunction, isStatement, slotOf, type Node, type Span } from "../syntax/tree/nodes.js";
import { walk } from "../syntax/tree/walk.js";
import { markNeededCode } from "./dialect.js";
import type { Facts } from "./facts.js";
import { evaluatedAround } from "./tool-patterns/tool-patterns.js";

const TYPE_TAG =
  /@(?:type|param|arg|argument|returns?|template|this|satisfies|overload|typedef|callback|import|enum|class|constructor|extends|augments|implements|throws)\b/;

/** Whether TypeScript checks a JavaScript file. The last `@ts-check` or `@ts-nocheck` on top beats `checkJs`. */
export function isCheckedByJsDoc(source: SourceText, checkJs: boolean): boolean {
  const head = source.commentsIn({ start: 0, end: source.skipTrivia(0) }).map((comment) => source.slice(comment));
  const pragma = head.findLast((text) => /^\/\/\/?\s*@ts-(?:no)?check\b/.test(text));
  return pragma ? !pragma.includes("@ts-nocheck") : checkJs;
}

export function applyJsDocTypes(facts: Facts): void {
  const { source } = facts;
  const typed = source.comments.filter(
    (each) => source.text.startsWith("/**", each.start) && TYPE_TAG.test(source.slice(each)),
  );
  if (typed.length > 0) {
    markTypedCode(typed, facts);
    const names = new Set(typed.flatMap((comment) => namesInTypes(source.slice(comment))));
    for (const binding of facts.bindings)
      if (names.has(binding.name) && binding.kind !== "parameter") binding.hiddenUse ??= "types";
    for (const name of names) facts.unboundNames.add(name);
  }
  markNeededCode(facts, new Set());
}

// A type can name a class or a variable, with or without braces:
//   @param {Shape} shape    @type {keyof typeof SIZES}    @extends Base
function namesInTypes(comment: string): string[] {
  const types = comment.match(/\{[^]*?\}(?![^\n{]*\})|@(?:type|extends|augments|implements|this)\s+[^\s{].*/g) ?? [];
  return types.flatMap((type) => type.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/gu) ?? []);
}

function markTypedCode(comments: readonly Span[], { program, source, toolPatterns }: Facts): void {
  const reach = comments.map(({ start, end }) => ({ start, end: source.skipTrivia(end) + 1 }));
  const starts = new Set(reach.map(({ end }) => end - 1));
  walk(program, (node) => {
    const slot = slotOf(node);
    if (!firstOverlapping(reach, slot)) return false;
    if (node === program) return true;
    const hasType = starts.has(source.skipTrivia(slot.start)) || starts.has(node.start);
    if (hasType) keepDeclaredNames(node);
    // A JSDoc cast is a comment followed by parentheses. Replacing the expression in them would drop both.
    if (hasType && !isStatement(node) && node.outer) {
      toolPatterns.mark(node, "types", { isImmovable: true, isReadOnly: true });
      keepNamesTypedBy(node);
    } else if (hasType || spansIn(comments, node).length > 0) toolPatterns.mark(node, "types", { isImmovable: true });
    return true;
  });
}

// A copy of the constant would lack the cast:
//   const size = /** @type {any} */ (1);  size.width;
function keepNamesTypedBy(cast: Node): void {
  const { parent } = evaluatedAround(cast);
  if (parent?.type === "VariableDeclarator") keepDeclaredNames(parent);
}

/** Keeps the variables that a node declares, since the comment before it gives them a type. */
function keepDeclaredNames(root: Node): void {
  walk(root, (node) => {
    if (node.type === "Identifier" && node.binding && node.role === "declare") node.binding.hiddenUse ??= "types";
    if (!isFunction(node) && node.type !== "ClassDeclaration") return /Declarat|Pattern|Property$|Rest/.test(node.type);
    if (node.id?.binding) node.id.binding.hiddenUse ??= "types";
    return false;
  });
}
