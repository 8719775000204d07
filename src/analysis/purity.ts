// Purity: which parts of an expression still have to run when its value is unused.
import { array } from "../syntax/tree/build.js";
import { contains, isFunction, isInvocation, isSpread } from "../syntax/tree/nodes.js";
import type { Expression, FunctionNode, Invocation, Node, NodeOf } from "../syntax/tree/nodes.js";
import { some } from "../syntax/tree/walk.js";
import { ownerOf, type Binding } from "./binding.js";
import { isScriptResult } from "./calls.js";
import { definitionNamedBy, isAnnotated, knownValueOf } from "./definitions.js";
import { hasEffect, keyEffect, OBSERVABLE, ownEffect, runsAny, WRITES } from "./effects.js";

const MAX_DEPTH = 40;
/** How many calls deep purity is inferred, and how many nodes are looked at on the way. */
const MAX_CALL_DEPTH = 4;
const MAX_INFERRED_SIZE = 300;

/** The parts of an expression that have effects, in order. */
export function sideEffectsOf(node: Expression): Expression[] {
  const parts = effectfulParts(node, 0);
  return parts[0] !== node && holdsNeededUse(node, parts) ? [node] : parts;
}

/**
 * Whether an expression has side effects. Unlike `sideEffectsOf`, it ignores the uses that other tools need;
 * `whyNotRemoved` checks those.
 */
export function hasEffectfulPart(node: Expression): boolean {
  return effectfulParts(node, 0).length > 0;
}

/**
 * Whether removing `root`, except for the parts that are `staying`, would remove a use that the TypeScript compiler or
 * another tool needs.
 */
export function holdsNeededUse(root: Node, staying: readonly Node[] = [], depth = 0): boolean {
  const lost = new Map<Binding, number>();
  const isLost = (node: Node) => !staying.includes(node);
  const isLastUse = (node: Node) => {
    const binding = node.type === "Identifier" && node.role === "read" ? node.binding : undefined;
    if (!binding?.whenUnused || contains(root, binding.scope)) return false;
    lost.set(binding, (lost.get(binding) ?? 0) + 1);
    if (lost.get(binding) !== binding.reads.length) return false;
    const declaration = binding.declarations[0]?.parent;
    if (binding.whenUnused === "missed" || !declaration) return true;
    return depth === MAX_CALL_DEPTH || holdsNeededUse(declaration, [], depth + 1);
  };
  return some(root, (node) => isLost(node) && (isNeededText(node) || isLastUse(node)), isLost);
}

function isNeededText({ mustKeepText, protection }: Node): boolean {
  return mustKeepText === true || protection?.isNeeded === true;
}

function effectfulParts(node: Expression, depth: number): Expression[] {
  const ofParts = (parts: (Expression | NodeOf<"SpreadElement"> | null)[]) =>
    parts.flatMap((part) => {
      if (part?.type === "SpreadElement") return array([part], part.start);
      return part ? effectfulParts(part, depth + 1) : [];
    });
  const isDroppable = (part: Expression) => effectfulParts(part, depth + 1).length === 0;
  if (depth > MAX_DEPTH || isNeededText(node) || isScriptResult(node)) return [node];
  switch (node.type) {
    case "CallExpression":
    case "NewExpression":
      return isPureCall(node) ? ofParts([...calleeParts(node.callee), ...node.arguments]) : [node];
    case "SequenceExpression":
      return ofParts(node.expressions);
    case "ArrayExpression":
      return node.elements.some(isSpread) ? [node] : ofParts(node.elements);
    case "ObjectExpression":
      if (!node.properties.every(isPlainProperty)) break;
      return ofParts(node.properties.flatMap((each) => (each.computed ? [each.key, each.value] : each.value)));
    case "UnaryExpression":
      if (node.operator !== "!" && node.operator !== "void") break;
      return ofParts([node.argument]);
    case "LogicalExpression":
      return isDroppable(node.right) ? ofParts([node.left]) : [node];
    case "ConditionalExpression":
      return isDroppable(node.consequent) && isDroppable(node.alternate) ? ofParts([node.test]) : [node];
  }
  return hasEffect(node, OBSERVABLE) ? [node] : [];
}

/** Whether a property can be reduced to its key and value. Not so for a class, which may read its own `name`. */
function isPlainProperty(
  node: NodeOf<"Property" | "SpreadElement">,
): node is Extract<typeof node, { value: Expression }> {
  return node.type === "Property" && keyEffect(node) === 0 && node.value.type !== "ClassExpression";
}

/**
 * The parts of a pure call's callee that may still have effects. The annotation covers the lookup of the callee, but no
 * call or other work in it.
 */
function calleeParts(callee: Expression | NodeOf<"Super">): Expression[] {
  if (callee.type === "Identifier" || callee.type === "Super") return [];
  if (callee.type === "SequenceExpression") {
    return [...callee.expressions.slice(0, -1), ...calleeParts(callee.expressions.at(-1) as Expression)];
  }
  if (callee.type !== "MemberExpression") return [callee];
  return [...calleeParts(callee.object), ...(callee.computed ? [callee.property as Expression] : [])];
}

// Inlining `lib` would put its side effect under the annotation, which would let a bundler drop it:
//   const lib = config.lib;  /* @__PURE__ */ lib.create();
export function wouldJoinPureLookup(place: Node, value: Node): boolean {
  let callee = place;
  while (callee.parent && isLookedUpIn(callee.parent, callee)) callee = callee.parent;
  const call = callee.parent;
  if (!isInvocation(call) || call.callee !== callee) return false;
  const isLookup =
    value.type === "Identifier" || value.type === "MemberExpression" || value.type === "SequenceExpression";
  return isLookup && call.annotations?.has("pure") === true && hasEffect(value, OBSERVABLE);
}

function isLookedUpIn(parent: Node, node: Node): boolean {
  if (parent.type === "SequenceExpression") return parent.expressions.at(-1) === node;
  return parent.type === "MemberExpression" && parent.object === node;
}

/** Whether an annotation, on the call or on what it calls, lets a bundler drop it. */
export function isAnnotatedPure(call: Invocation): boolean {
  if (call.callee.type === "Super" || call.parent?.type === "ChainExpression") return false;
  if (call.annotations?.has("pure")) return true;
  const definition = knownValueOf(call.callee) && definitionNamedBy(call.callee);
  return call.type === "CallExpression" && definition !== undefined && isAnnotated(definition, "no-side-effects");
}

export function isPureCall(call: Invocation, depth = 0, budget = { nodes: MAX_INFERRED_SIZE }): boolean {
  if (isAnnotatedPure(call)) return true;
  if (call.type === "NewExpression" || depth === MAX_CALL_DEPTH || call.annotations?.has("noinline")) return false;
  const callee = knownValueOf(call.callee) ?? call.callee;
  return isFunction(callee) && !isKeptByAnnotation(call.callee) && isInferredPure(callee, depth, budget);
}

export function isPureFunction(fn: FunctionNode): boolean {
  return isInferredPure(fn, 0, { nodes: MAX_INFERRED_SIZE });
}

function isKeptByAnnotation(callee: Node): boolean {
  const definition = definitionNamedBy(callee);
  return definition !== undefined && isAnnotated(definition, "noinline");
}

function isInferredPure(fn: FunctionNode, depth: number, budget: { nodes: number }): boolean {
  if (fn.async || fn.generator || fn.params.some((parameter) => parameter.type !== "Identifier")) return false;
  return !runsAny(fn.body, (node) => {
    if (budget.nodes-- < 0) return true;
    if (node.type === "ReturnStatement") return false;
    if (node.type === "CallExpression") return !isPureCall(node, depth + 1, budget);
    const isLocal = node.type === "Identifier" && node.binding && ownerOf(node.binding) === fn;
    return (ownEffect(node) & OBSERVABLE & ~(isLocal ? WRITES : 0)) !== 0;
  });
}
