import type { Move } from "../inliner/moves.js";
import type { SourceText } from "../syntax/source-text.js";
import {
  isAnonymous,
  isClass,
  isFunction,
  type ClassNode,
  type Expression,
  type FunctionNode,
} from "../syntax/tree.js";
import type { Workshop } from "./workshop.js";

export function applyMove({ definition, value, use, naming }: Move, shop: Workshop): void {
  const { editor } = shop;
  const { binding, declaration } = definition;
  const isDeclaration = value === declaration;
  if (isDeclaration) {
    editor.moveCommentsInto(value, editor.extract(value));
    Object.assign(value, { type: isClass(value) ? "ClassExpression" : "FunctionExpression" });
    editor.touch(value);
  }
  if (isFunction(value) || isClass(value)) {
    if (isDeclaration && naming !== "own" && value.id) editor.removeChild(value.id);
    if (!isDeclaration && naming === "own") {
      editor.addChild(value, "id", binding.mention(value.start), offsetOfName(value, shop.context.facts.source));
    }
  }
  if (naming === "place" && isAnonymous(value)) editor.replace(use, value);
  else shop.place(use, value as Expression);
  if (!isDeclaration) editor.removeDeclaration(declaration);
  editor.relocate(binding);
}

/** Behind `class`, or before the parameters. */
function offsetOfName(code: FunctionNode | ClassNode, source: SourceText): number {
  if (isClass(code)) return code.start + "class".length;
  let at = source.skipTrivia(code.start);
  while (source.text[at] !== "(") at = source.skipTrivia(at + 1);
  return at;
}
