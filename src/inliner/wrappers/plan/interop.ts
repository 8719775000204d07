// Decides how importers can read what a module exports directly, and not through a namespace.
import { enclosingFunctionOf, ownerOf } from "../../../analysis/binding.js";
import { isConstant, type Definition } from "../../../analysis/definitions.js";
import { onlyOriginOf } from "../../../analysis/flow/origins.js";
import { hasRun } from "../../../analysis/flow/timeline.js";
import { everyUse, type Use } from "../../../analysis/flow/uses.js";
import { isFunctionMember } from "../../../analysis/inherited.js";
import { isAnnotatedPure } from "../../../analysis/purity.js";
import { constantOf } from "../../../analysis/values.js";
import { append } from "../../../syntax/collections.js";
import { isClass, isFunction, parentOf } from "../../../syntax/tree/nodes.js";
import type { CallNode, Expression, Identifier, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { whyNotRemoved, whyNotReplaced } from "../../gate.js";
import type { Helpers } from "../templates.js";
import { Equivalence } from "./equivalence.js";
import { isNodeMode, makesView, type ExportsObject, type Read } from "./exports-object.js";
import { followExports } from "./follow-exports.js";
import type { Steps } from "./steps.js";

export class Lowering {
  /** The calls and literals that are replaced by the object that they are made from. */
  needless: Expression[] = [];
  /** The calls that are replaced by the `default` of their argument. */
  defaults: CallNode[] = [];
  /** The accesses `namespace.default` that are replaced by their object. */
  wholes: NodeOf<"MemberExpression">[] = [];
  /** The keys and tests whose values are known. */
  constants = new Map<Node, string | boolean>();
  /** If the exports object has to stay: the members that are also stored in a variable, for their reads to use. */
  shared: SharedMember[] = [];
}

export interface SharedMember {
  name: string;
  store: NodeOf<"AssignmentExpression">;
  reads: Node[];
}

export function planLowering(
  exports: Definition,
  steps: Steps,
  helpers: Helpers,
  context: Context,
): Lowering | undefined {
  const object = followExports(exports, helpers, context);
  const equivalence = object && new Equivalence(object, steps, context.facts);
  if (!object || object.interops.size + object.markers.size === 0 || !equivalence?.holds()) return undefined;
  const lowering = new Lowering();
  if (object.isListed) lowering.shared = sharedMembers(object, exports, steps, context);
  if (object.hasListedView) return unlessReadByTools(lowering, context);

  lowering.needless = object.views.map(({ node }) => node);
  lowering.wholes = object.wholes;
  lowering.constants = new Map(lowering.shared.length > 0 ? [] : object.disguisedKeys);
  for (const interop of object.interops.values()) {
    const isMember = interop.helper.kind === "default-export" && !interop.givesWhole;
    if (!makesView(interop)) (isMember ? lowering.defaults : lowering.needless).push(interop.call);
  }
  for (const [name, marker] of object.isListed ? [] : object.markers) {
    const isSeen = object.writesOf(name).length > 1 || object.reads.some((read) => read.name === name);
    if (!isSeen) lowering.needless.push(marker);
  }
  for (const read of object.reads) {
    const answer = read.kind === "test" ? equivalence.answerTo(read) : undefined;
    if (answer !== undefined) lowering.constants.set(read.node, answer);
  }
  return unlessReadByTools(lowering, context);
}

/** A variable costs about as much as this many reads save. */
const MIN_SHARED_READS = 2;

function sharedMembers(
  object: ExportsObject,
  { binding }: Definition,
  steps: Steps,
  { facts }: Context,
): SharedMember[] {
  const readsByName = new Map<string, Read[]>();
  for (const read of object.reads) append(readsByName, read.name, read);
  return [...readsByName].flatMap(([name, all]) => {
    const [write, second] = object.writesOf(name);
    const store = write?.value && !second && write.node.type === "AssignmentExpression" ? write.node : undefined;
    if (!store || enclosingFunctionOf(store) !== ownerOf(binding) || !steps.has(store)) return [];
    // A store to a function's own `name` or `length` has no effect.
    if (!isPlainRead(store.left) || isFunctionMember(name, facts)) return [];
    const reads = all.map(({ node }) => node).filter((node) => isPlainRead(node) && hasRun(store, node, facts));
    return reads.length >= MIN_SHARED_READS ? { name, store, reads } : [];
  });
}

function isPlainRead(node: Node): boolean {
  if (node.type !== "MemberExpression" || node.optional) return false;
  return node.object.type === "Identifier" && node.object.isInitialized === true;
}

function unlessReadByTools(lowering: Lowering, context: Context): Lowering | undefined {
  const { needless, defaults, wholes, constants, shared } = lowering;
  const members = shared.flatMap(({ store, reads }) => [store.right, ...reads]);
  const places = [...needless, ...defaults, ...wholes, ...constants.keys(), ...members];
  const isRead = (place: Node) => whyNotReplaced(place, undefined, context) ?? whyNotRemoved(place, context);
  return places.length === 0 || places.some(isRead) ? undefined : lowering;
}

/**
 * Lowers `var namespace = __toESM(value, 1)` if only its `default` is read. That is always `value`, even if that
 * escapes.
 */
export function planDefaultOnly(
  { binding, value: call }: Definition,
  helpers: Helpers,
  context: Context,
): Lowering | undefined {
  if (call?.type !== "CallExpression" || !isConstant(binding)) return undefined;
  const [source, ...flags] = call.arguments;
  const helper = flags.every((flag) => constantOf(flag)) ? helpers.calledBy(call) : undefined;
  if (!source || helper?.kind !== "to-esm" || !isNodeMode(call, helper)) return undefined;
  if ((!isAnnotatedPure(call) && !isNoProxy(source)) || !everyUse(binding, readsDefault)) return undefined;
  const wholes = binding.reads.map((read) => parentOf(read) as NodeOf<"MemberExpression">);
  return unlessReadByTools(Object.assign(new Lowering(), { needless: [call], wholes }), context);
}

function readsDefault(use: Use, read: Identifier): boolean {
  return use.kind === "read" && use.name === "default" && use.member.object === read && isPlainRead(use.member);
}

// The helper lists the keys of its argument, which a proxy would notice:
//   module.exports = new Proxy({}, { ownKeys() { log("listed"); return []; } });
function isNoProxy(expression: Node): boolean {
  const value = onlyOriginOf(expression);
  return isFunction(value) || isClass(value) || value.type === "ObjectExpression" || value.type === "ArrayExpression";
}
