// Moves a function, a class or another value whole to its one use.
import type { SourceText } from "../../syntax/text/source-text.js";
import { isAnonymous, isClass, isFunction, statementAround } from "../../syntax/tree/nodes.js";
import type { ClassNode, Expression, FunctionNode } from "../../syntax/tree/nodes.js";
import { isForced } from "../candidate.js";
import { toExpression } from "../editor/keywords.js";
import { place } from "../editor/place.js";
import { isRefusal } from "../reasons.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { planMove, type Move } from "./plan.js";

export const moves: Rewrite = {
  definition(candidate, context, refusal) {
    const move = planMove(candidate, refusal, context);
    if (!move || isRefusal(move)) return move;
    return context.log.recordFor(candidate, candidate.code ? "move" : "value", () => {
      context.editor.overriding(isForced(candidate) && "marker", () => applyMove(move, context));
      return [statementAround(move.value)];
    });
  },
};

function applyMove({ definition, value, use, naming }: Move, context: RewriteContext): void {
  const { editor } = context;
  const { binding, declaration } = definition;
  const isDeclaration = value === declaration;
  const comments = isDeclaration ? editor.extract(value) : [];
  if (isDeclaration) toExpression(value, editor);
  if (isFunction(value) || isClass(value)) {
    if (isDeclaration && naming !== "own" && value.id) editor.removeChild(value.id);
    if (!isDeclaration && naming === "own") {
      editor.addChild(value, "id", binding.createDeclaration(value.start), offsetOfName(value, context.facts.source));
    }
  }
  if (naming === "place" && isAnonymous(value)) editor.replace(use, value);
  else place(use, value as Expression, context);
  if (isDeclaration) editor.moveCommentsInto(value, comments);
  else editor.removeDeclaration(declaration);
  editor.relocate(binding);
}

/** The offset at which a name goes into an anonymous class or function: behind `class`, or before the parameters. */
function offsetOfName(code: FunctionNode | ClassNode, source: SourceText): number {
  if (isClass(code)) return code.start + "class".length;
  let at = source.skipTrivia(code.start);
  while (source.text[at] !== "(") at = source.skipTrivia(at + 1);
  return at;
}
