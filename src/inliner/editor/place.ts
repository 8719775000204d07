// Puts one expression in the place of another without changing what the place means. A callee, an operand of `delete`
// or `typeof`, and the value of a named variable behave differently by the kind of expression that stands there, so a
// value of such a kind is written `(0, value)`.
import { namerOf } from "../../analysis/declarations.js";
import { wouldCreateExport } from "../../analysis/tool-patterns/commonjs.js";
import { literal, sequence } from "../../syntax/tree/build.js";
import { isAnonymous, isCallee, isFunction, isInWith, isOperandOf } from "../../syntax/tree/nodes.js";
import type { Expression, Node } from "../../syntax/tree/nodes.js";
import { addCasts } from "../../syntax/typescript/dialect.js";
import type { Context } from "../context.js";
import { isNameObservable } from "../names.js";
import type { RewriteContext } from "../rewrite.js";

/** Replaces the expression `old` with `value`, which takes over its casts. */
export function place(old: Node, value: Expression, context: RewriteContext): void {
  // The whole chain is replaced, since nothing optional is left of `f?.()` or `process?.env.NAME`.
  const site = old.parent?.type === "ChainExpression" ? old.parent : old;
  const needsComma = changesMeaningOf(site, value, context) || wouldCreateExport(site, value, context.facts);
  const replacement = needsComma ? behindComma(value) : value;
  addCasts(replacement, [...(old.casts ?? []), ...(site === old ? [] : (site.casts ?? []))]);
  replacement.mustKeepText ??= old.mustKeepText;
  if (old.protection) replacement.protection = old.protection;
  context.editor.replace(site, replacement);
}

/** Keeps an anonymous function from taking its `.name` from `target`, or from any variable if that is absent. */
export function unnamed(value: Expression, target: Node | undefined, context: Context): Expression {
  return wouldTakeName(value, target ?? value, context) ? behindComma(value) : value;
}

/** `(0, value)` */
function behindComma(value: Expression): Expression {
  return sequence([literal(0, value.start)], value);
}

// Some places treat a member, a name or an anonymous function differently from any other value:
//   get()()  is not  object.method()      delete get()  is not  delete object.key      typeof get()  is not  typeof missing
function changesMeaningOf(site: Node, value: Expression, context: Context): boolean {
  const isMember = value.type === "MemberExpression" || value.type === "ChainExpression";
  if (isCallee(site)) return isMember || (value.type === "Identifier" && (value.name === "eval" || isInWith(site)));
  if (isOperandOf(site, "delete")) return isMember || value.type === "Identifier";
  if (isOperandOf(site, "typeof")) return value.type === "Identifier" && value.binding?.kind === "global";
  return wouldTakeName(value, namerOf(site), context);
}

// An anonymous function takes the name of the variable or key that it is assigned to:
//   const handler = make()  is not  const handler = () => {}
function wouldTakeName(value: Expression, namer: Node | undefined, context: Context): boolean {
  if (!namer || !context.keepNames || !isAnonymous(value)) return false;
  const binding = namer.type === "Identifier" ? namer.binding : undefined;
  if (!binding || binding.hiddenUse || !isFunction(value) || namer.parent?.type === "AssignmentExpression") return true;
  return binding.kind === "global" || isNameObservable(binding, context);
}
