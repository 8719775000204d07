// Puts a value where another stood. Some places look at more than the value, and must not see what kind of expression
// it comes from.
import { namerOf } from "../../analysis/declarations.js";
import { wouldSpellExport } from "../../analysis/spellings/commonjs.js";
import { literal, sequence } from "../../syntax/tree/build.js";
import {
  isAnonymous,
  isCallee,
  isFunction,
  isInWith,
  isOperandOf,
  type Expression,
  type Node,
} from "../../syntax/tree/nodes.js";
import { addCasts } from "../../syntax/typescript/dialect.js";
import type { Context } from "../context.js";
import { isNameObservable } from "../names.js";
import type { RewriteContext } from "../rewrite.js";

export function place(old: Node, value: Expression, context: RewriteContext): void {
  // `f?.()` and `process?.env.NAME` are no longer chains.
  const site = old.parent?.type === "ChainExpression" ? old.parent : old;
  const isSeen = isSeenThrough(site, value, context) || wouldSpellExport(site, value, context.facts);
  const replacement = isSeen ? shielded(value) : value;
  addCasts(replacement, [...(old.casts ?? []), ...(site === old ? [] : (site.casts ?? []))]);
  replacement.mustKeepText ??= old.mustKeepText;
  if (old.spelling) replacement.spelling = old.spelling;
  context.editor.replace(site, replacement);
}

/** Keeps a function from being named after `target`, or after any variable if that is absent. */
export function unnamed(value: Expression, target: Node | undefined, context: Context): Expression {
  return wouldTakeName(value, target ?? value, context) ? shielded(value) : value;
}

function shielded(value: Expression): Expression {
  return sequence([literal(0, value.start)], value);
}

//   get()()  is not  object.method()      delete get()  is not  delete object.key      typeof get()  is not  typeof missing
function isSeenThrough(site: Node, value: Expression, context: Context): boolean {
  const isMember = value.type === "MemberExpression" || value.type === "ChainExpression";
  if (isCallee(site)) return isMember || (value.type === "Identifier" && (value.name === "eval" || isInWith(site)));
  if (isOperandOf(site, "delete")) return isMember || value.type === "Identifier";
  if (isOperandOf(site, "typeof")) return value.type === "Identifier" && value.binding?.kind === "global";
  return wouldTakeName(value, namerOf(site), context);
}

//   const handler = make()  is not  const handler = () => {}
function wouldTakeName(value: Expression, namer: Node | undefined, context: Context): boolean {
  if (!namer || !context.keepNames || !isAnonymous(value)) return false;
  const binding = namer.type === "Identifier" ? namer.binding : undefined;
  if (!binding || binding.pin || !isFunction(value) || namer.parent?.type === "AssignmentExpression") return true;
  return binding.kind === "global" || isNameObservable(binding, context);
}
