// Decides to inline an IIFE that keeps an object from being split, whatever its local variables cost:
//   var Basket = (function () { function add() {} return { add: add }; })();
//   (function (util) { util.pad = pad; })(util);
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { callOf } from "../../../analysis/calls.js";
import { definitionOf, isConstant, knownValueOf } from "../../../analysis/definitions.js";
import { isInMethodOf } from "../../../analysis/flow/initialization.js";
import { hasRun } from "../../../analysis/flow/timeline.js";
import { hasOnlyKnownReferences, useOf } from "../../../analysis/flow/uses.js";
import { isFunction, lastOperandOf, listAround, parentOf, plainStoreOf } from "../../../syntax/tree/nodes.js";
import type { FunctionNode, Identifier, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import { planInlining } from "../../calls/plan/form.js";
import type { Inlining } from "../../calls/plan/inlining.js";
import type { Context } from "../../context.js";
import { POLICIES } from "../../cost/policy.js";
import { whyNotMoved } from "../../gate.js";
import { wouldShadow } from "../../names.js";
import { isRefusal } from "../../reasons.js";
import { wouldOutliveBlock } from "./lifetimes.js";
import { findObjectUses, type ObjectUses } from "./object-uses.js";
import { shapeOf } from "./shape.js";

/** Plans the inlining of the module pattern, if the object that the wrapper returns does not escape. */
export function planModuleInlining(call: Node, references: readonly Node[], context: Context): Inlining | undefined {
  const fn = calledFunctionOf(call);
  if (fn?.body.type !== "BlockStatement" || references.length === 0) return undefined;
  const last = fn.body.body.findLast(({ type }) => type !== "FunctionDeclaration");
  const result = last?.type === "ReturnStatement" && last.argument ? lastOperandOf(last.argument) : undefined;
  const made = result && (result.type === "Identifier" ? objectBehind(result, fn) : result);
  if (!made || !doesNotEscape(made, result, references, context) || bodyOf(fn).returns.length > 1) return undefined;
  return planWrapperInlining(fn, context);
}

/**
 * Whether an object that a wrapper returns does not escape. `result` is the object itself, or the wrapper's variable
 * for it.
 */
function doesNotEscape(object: Node, result: Node, references: readonly Node[], context: Context): boolean {
  const shape = isFunction(object) ? undefined : shapeOf(object);
  if (!shape) return false;
  const inner = bindingOf(result)?.reads.filter((read) => read !== result) ?? [];
  // The references in the object's own methods can only be proved initialised once the wrapper is inlined.
  const outer = references.filter((reference) => !isInMethodOf(object, reference));
  return findObjectUses(shape, [...outer, ...inner], context)?.isListed === false;
}

/** Matches what an inlined wrapper leaves: `let Basket;  { const items = [];  Basket = { add() {} }; }`. */
export function onlyStoreInBlock({ writes, scope }: Binding) {
  const [write] = writes;
  const store = write && writes.length === 1 ? plainStoreOf(write) : undefined;
  const block = store?.parent?.type === "ExpressionStatement" ? store.parent.parent : undefined;
  if (!store || block?.type !== "BlockStatement" || block.parent !== scope || !listAround(block)) return undefined;
  return { store, block };
}

export function planBlockUnwrapping(binding: Binding, context: Context): NodeOf<"BlockStatement"> | undefined {
  const found = onlyStoreInBlock(binding);
  if (!found) return undefined;
  const { store, block } = found;
  const definition = definitionOf(binding);
  if (!definition || definition.value || binding.isExported || binding.reads.length === 0) return undefined;
  const result = lastOperandOf(store.right);
  const object = knownValueOf(result) ?? result;
  const holder = finalHolderOf(binding);
  if (!doesNotEscape(object, result, holder.reads, context)) return undefined;
  if (!binding.reads.every((read) => hasRun(block, read, context.facts) || isInMethodOf(object, read)))
    return undefined;
  return mayLoseBraces(block, context) && !wouldOutliveBlock(block, holder, object) ? block : undefined;
}

/** The variable that the result of an inlined wrapper ends up in, which may be an alias: `const Basket = result;`. */
function finalHolderOf(binding: Binding): Binding {
  const [read, second] = binding.reads;
  const use = read && !second ? useOf(read) : undefined;
  const alias = use?.kind === "alias" ? use.target.binding : undefined;
  return alias && isConstant(alias) && hasOnlyKnownReferences(alias) ? alias : binding;
}

// A resource is released at the closing brace, and a name that cannot be changed must not come to shadow another:
//   { using file = open(); }    { class Map {} log(Map); }  new Map();
function mayLoseBraces(block: NodeOf<"BlockStatement">, context: Context): boolean {
  const { hasUsing, locals } = bodyOf(block);
  if (hasUsing || context.facts.dynamicNodes.has(block) || whyNotMoved(block, context)) return false;
  return !locals.some(
    (local) => local.scope === block && (local.hiddenUse || wouldShadow(local, block, parentOf(block), context)),
  );
}

function calledFunctionOf(call: Node): FunctionNode | undefined {
  const callee = call.type === "CallExpression" ? call.callee : undefined;
  const fn = callee?.type === "MemberExpression" ? callee.object : callee;
  return fn && isFunction(fn) && callOf(fn)?.node === call ? fn : undefined;
}

/** The first value of a variable of the wrapper, or the argument for its parameter. */
function objectBehind(name: Identifier, fn: FunctionNode): Node | undefined {
  const { binding } = name;
  if (binding?.scope === fn.body) return knownValueOf(name);
  if (binding?.scope !== fn || !isConstant(binding)) return undefined;
  return callOf(fn)?.args?.[fn.params.indexOf(binding.declarations[0] as FunctionNode["params"][number])];
}

/** Plans the inlining of the first IIFE that gets the object as an argument. */
export function planReceivingWrapper(
  { isListed, wrapperArguments }: ObjectUses,
  context: Context,
): Inlining | undefined {
  for (const argument of isListed ? [] : wrapperArguments) {
    const { callee } = parentOf(argument) as Node & { callee: Node };
    const inlining = isFunction(callee) ? planWrapperInlining(callee, context) : undefined;
    if (inlining) return inlining;
  }
  return undefined;
}

function planWrapperInlining(fn: FunctionNode, context: Context): Inlining | undefined {
  const call = fn.annotations?.has("noinline") ? undefined : callOf(fn);
  const inlining = call && planInlining(fn, call, false, { ...context, policy: POLICIES.all });
  return inlining && !isRefusal(inlining) && inlining.form === "block" && !inlining.hasLabel ? inlining : undefined;
}
