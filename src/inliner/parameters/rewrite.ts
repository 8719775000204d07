// Removes the parameters and the result that no call needs, from functions all of whose call sites are known.
import { enclosingFunctionOf, type Binding } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { namedFunctionOf } from "../../analysis/call-sites.js";
import { holderOf } from "../../analysis/calls.js";
import * as build from "../../syntax/tree/build.js";
import { contains, isFunction, parentOf, statementAround } from "../../syntax/tree/nodes.js";
import { place } from "../editor/place.js";
import { copyFor, declare } from "../editor/values.js";
import { subjectOfVariable } from "../log.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { planDrop, type DroppedArgument } from "./arguments.js";
import { calleeOf, type Callee } from "./callee.js";
import type { OptionsSplit } from "./options-object.js";
import type { ParameterRemoval } from "./parameter.js";
import { planSignatureChange, type SignatureChange } from "./plan.js";
import type { DroppedResult } from "./result.js";

/** Runs late: inlining a call gains more, and other rewrites recognise a bundler's helpers by their parameters. */
export const parameters: Rewrite = {
  afterDrain(context, changed) {
    const pending = new Set(changed);
    for (const binding of pending) {
      pending.delete(binding);
      const definition = namedFunctionOf(binding);
      const callee = definition && calleeOf(definition, context);
      const change = callee && planSignatureChange(callee, context);
      if (!change) continue;
      applyChange(change, callee, context);
      for (const each of neighboursOf(callee)) pending.add(each);
    }
  },
};

/**
 * The functions that a changed signature may have given more to remove: the function itself, its callers and its
 * callees.
 */
function neighboursOf({ binding, value, sites }: Callee): Binding[] {
  const callers = sites.map(({ node }) => enclosingFunctionOf(node)).filter(isFunction);
  return [binding, ...bodyOf(value).free, ...callers.flatMap((fn) => (fn.parent && holderOf(fn)) ?? [])];
}

export function applyChange(change: SignatureChange, callee: Callee, context: RewriteContext): void {
  const { name, node, form } = change;
  const shown = () => [callee.declaration, ...callee.sites.slice(0, 1).map((site) => statementAround(site.node))];
  // A result has no name of its own, so it is reported at that of its function.
  const { start: at } = ("results" in change && callee.binding.declarations[0]) || node;
  context.log.record({ ...subjectOfVariable(name, node.start), at }, form, shown(), () => {
    if ("results" in change) for (const each of change.results) dropResult(each, context);
    else if ("removal" in change) removeParameter(change.removal, callee, context);
    else splitOptions(change.split, context);
    return shown();
  });
}

function removeParameter(
  { node, index, binding, replacement }: ParameterRemoval,
  callee: Callee,
  context: RewriteContext,
): void {
  const { editor } = context;
  for (const site of callee.sites) {
    // A call may be nested in an argument of another, so each is planned only when its turn comes.
    const drop = contains(context.facts.program, site.node) && planDrop(site, callee.value, index, context);
    if (drop === "impossible") throw new Error(`An argument for ${binding.name} can no longer go`);
    if (drop) dropArgument(drop, context);
  }
  if (replacement.form === "constant" || replacement.form === "alias") {
    for (const use of [...binding.reads]) place(use, copyFor(use, replacement.value, context), context);
  }
  if (replacement.form !== "local") return editor.removeItem(node);
  const { value, firstStatement } = replacement;
  if (value?.parent) editor.swap(value, build.voidZero(value.start));
  editor.removeItem(node);
  editor.insertBefore(firstStatement, [
    declare(binding, value, node.start, context, !value || binding.writes.length > 0),
  ]);
}

/** Removes an argument. Its effects move in front of the next argument, or stay behind `void` where there is none. */
function dropArgument({ argument, effects, next }: DroppedArgument, { editor }: RewriteContext): void {
  if (effects.length === 0) return editor.removeItem(argument);
  if (!next) return editor.replace(argument, build.unary("void", build.joined(effects, argument.start)));
  const placeholder = build.voidZero(next.start);
  editor.swap(next, placeholder);
  editor.removeItem(placeholder);
  editor.replace(argument, build.sequence(effects, next));
}

/** Turns an options object into a parameter for each member, at the function and at each call. */
function splitOptions({ parameter, name, options, declarators, calls }: OptionsSplit, context: RewriteContext): void {
  const { editor } = context;
  for (const { literal, values } of calls) editor.replaceItem(literal, values);
  const elements = options.map(({ key, element, reads }) => {
    if (element) return element;
    const variable = editor.variable(`${name}$${key.replace(/[^\w$]/g, "_")}`);
    for (const read of reads) place(read, variable.createReference(read.start, "inherited"), context);
    return variable.createDeclaration(parameter.start);
  });
  editor.replaceItem(parameter, elements);
  for (const declarator of declarators) editor.removeDeclaration(declarator);
}

function dropResult({ result, effects, isLast }: DroppedResult, { editor }: RewriteContext): void {
  const exit = parentOf(result);
  const statements = effects.map(build.statement);
  if (exit.type === "ReturnStatement")
    editor.splice(exit, isLast ? statements : [...statements, build.returning(undefined, exit.start)]);
  else editor.replace(result, effects.length > 0 ? build.joined(effects, result.start) : build.block([], result.start));
}
