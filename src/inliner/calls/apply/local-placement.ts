// Declares the variables of an inlined body as the plan has placed them.
import type * as acorn from "acorn";
import type { Binding } from "../../../analysis/binding.js";
import { declaredNames } from "../../../analysis/module-entries.js";
import * as build from "../../../syntax/tree/build.js";
import type { Declaration, Expression, Node, NodeOf, Statement } from "../../../syntax/tree/nodes.js";
import { lowerToLet, takeOverAnnotations } from "../../editor/declarations.js";
import { toExpression } from "../../editor/keywords.js";
import { withComments } from "../../editor/values.js";
import type { RewriteContext } from "../../rewrite.js";
import type { BlockInlining } from "../plan/inlining.js";
import type { Prelude } from "./arguments.js";

/** Edits the declarations in the body, and gives the statements that go before it. */
export function declareLocals(
  { fn, call, placement }: BlockInlining,
  prelude: readonly Prelude[],
  context: RewriteContext,
): Statement[] {
  const { usesLet, lowered, reset, hoistsFunctions } = placement;
  const statements = prelude.map((step) => {
    if (!("effect" in step)) return declarationFor(step.target, step.value, usesLet);
    const { effect } = step;
    const isGuarded = effect.isNew && effect.type === "LogicalExpression" && effect.operator === "&&";
    return isGuarded ? build.branch(effect.left, build.statement(effect.right)) : build.statement(effect);
  });
  for (const local of reset)
    statements.push(declarationFor(local.createDeclaration(call.start), build.voidZero(call.start), false));
  for (const declaration of lowered) lowerToLet(declaration, context.editor);
  if (fn.body.type === "BlockStatement" && !hoistsFunctions) {
    const functions = fn.body.body.filter((each) => each.type === "FunctionDeclaration");
    for (const declaration of functions) statements.push(asVariable(declaration, usesLet, context));
  }
  return statements;
}

function declarationFor(target: acorn.Pattern, value: Expression, usesLet: boolean): Declaration {
  const declared = declaredNames(target).flatMap(({ binding }) => binding ?? []);
  const isRedeclared = declared.some(({ declarations }) => declarations.length > 1);
  const isWritten = declared.some(({ writes }) => writes.length > 0) || isDefaulted(target);
  const kind = !usesLet || isRedeclared ? "var" : isWritten ? "let" : "const";
  return build.declaration(kind, [build.declarator(target, value)]);
}

/**
 * Whether a parameter has a default value. The assignment that applies it is not in the tree yet, so it is not among
 * the writes.
 */
function isDefaulted(target: Node): boolean {
  return target.type === "Identifier" && target.parent?.type === "AssignmentPattern";
}

/**
 * Turns a function declaration of the body into a variable. As a declaration it would leak out of a block in sloppy
 * code, and at the top of the caller its closure would be made even where the call is not reached.
 */
function asVariable(
  declaration: NodeOf<"FunctionDeclaration">,
  usesLet: boolean,
  { editor }: RewriteContext,
): Statement {
  const id = declaration.id as acorn.Identifier;
  const target = (id.binding as Binding).createDeclaration(id.start);
  const comments = editor.extract(declaration);
  editor.removeChild(id);
  const value = toExpression(declaration, editor);
  return withComments(takeOverAnnotations(declarationFor(target, value, usesLet), value), comments);
}
