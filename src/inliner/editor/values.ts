// Builds the small pieces of code that several rewrites need.
import { proofOf, type Binding } from "../../analysis/binding.js";
import { assign, declaration, declarator } from "../../syntax/tree/build.js";
import type { Expression, Node, Span, Statement } from "../../syntax/tree/nodes.js";
import { addCasts, castTo } from "../../syntax/typescript/dialect.js";
import type { Context } from "../context.js";
import type { RewriteContext } from "../rewrite.js";
import { clone } from "./clone.js";
import { unnamed } from "./place.js";

/** A copy of a value, to stand where `use` does. A copy of a variable keeps its proof of initialisation. */
export function copyFor(use: Node, value: Expression, { editor }: RewriteContext): Expression {
  if (value.type !== "Identifier" || !value.binding) return clone(value, editor);
  const { casts, mustKeepText } = value;
  return Object.assign(value.binding.createReference(use.start, proofOf(value)), { casts, mustKeepText });
}

/** Casts an argument that is about to move to the TypeScript type of its parameter. */
export function castArgument(value: Expression, type: string, parameter: Node | undefined): void {
  addCasts(value, [castTo(type)]).mustKeepText ??= parameter?.mustKeepText;
}

/** `variable = value` */
export function store(variable: Binding, value: Expression, context: Context): Expression {
  return assign(variable.createReference(value.start, "follows-declaration"), unnamed(value, undefined, context));
}

/** `const variable = value;`, or without a value `let variable;` */
export function declare(
  variable: Binding,
  value: Expression | undefined,
  at: number,
  context: Context,
  isWritten = !value,
): Statement {
  const kind = !context.facts.hasLet ? "var" : isWritten ? "let" : "const";
  return declaration(kind, [declarator(variable.createDeclaration(at), value && unnamed(value, undefined, context))]);
}

/** Puts comments above a new statement. */
export function withComments(statement: Statement, comments: Span[]): Statement {
  return Object.assign(statement, { leading: comments });
}

/** Marks a new expression as the value of a define, which may override a hint. */
export function asDefined(value: Expression): Expression {
  return Object.assign(value, { isDefined: true });
}
