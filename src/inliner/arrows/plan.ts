// Decides which function declarations become arrows. A minifier joins those into one declaration with their neighbours,
// and drops each `function` and many a `return`. It cannot do that itself, since it does not know when they are called.
import { enclosingFunctionOf } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { calleesOf, namedFunctionOf } from "../../analysis/call-sites.js";
import { Timeline } from "../../analysis/flow/timeline.js";
import { isCallee, isFunction, type FunctionNode, type Node } from "../../syntax/tree/nodes.js";
import type { Context } from "../context.js";
import { whyNotEdited, whyNotMoved } from "../gate.js";

/** The declarations to turn into arrows. A source file has none, since there the form is its author's choice. */
export function planArrows(context: Context): FunctionNode[] {
  const { facts } = context;
  if (!context.isChunk || !facts.hasLet) return [];
  const timeline = new Timeline(facts, Infinity);
  return facts.bindings.toReversed().flatMap((binding) => {
    const named = binding.kind === "function" && isTopLevel(binding.scope) ? namedFunctionOf(binding) : undefined;
    const callees = named && binding.writes.length === 0 ? calleesOf(named) : undefined;
    if (!named || !callees) return [];
    const fn = named.value;
    if (fn.parent !== binding.scope || needsOwnContext(fn) || !hasPlainHead(fn, context)) return [];
    if (whyNotEdited(fn, context) ?? whyNotMoved(fn, context)) return [];
    // A declaration can be called before its place is reached, and a variable cannot.
    return callees.every((callee) => timeline.hasRun(fn, callee)) ? fn : [];
  });
}

/** Whether a scope is the file, or the function that a bundler has put around it. Further in, arrows gain nothing. */
function isTopLevel(scope: Node): boolean {
  const fn = scope.parent;
  return !fn || (isFunction(fn) && isCallee(fn) && enclosingFunctionOf(fn).type === "Program");
}

// An arrow takes `this`, `arguments`, `super`, `new.target` and the meaning of `await` from the code around it:
//   function self() { return this; }    function count() { return arguments.length; }    function wait(await) {}
function needsOwnContext(fn: FunctionNode): boolean {
  const { thisUses, argumentsBinding, usesSuperOrNewTarget, usesReservedName } = bodyOf(fn);
  if (fn.generator || thisUses.length > 0 || argumentsBinding || usesSuperOrNewTarget || usesReservedName) return true;
  return bodyOf(fn).locals.some(({ hiddenUse }) => hiddenUse !== undefined);
}

// No line may end before the `=>`, or behind `async`. A comment in the head could be a licence, and one before it an
// annotation, which means nothing before a variable:
//   function size(list) ⏎ { … }    /* @__NO_SIDE_EFFECTS__ */ function make() { … }
function hasPlainHead(fn: FunctionNode, { facts: { source } }: Context): boolean {
  if (fn.annotations || fn.isNew || fn.body.slot) return false;
  const head = source.text.slice(fn.start, fn.body.start);
  return /^(?:async )?function [^/(\s]+ ?\(/.test(head) && /\) ?$/.test(head);
}
