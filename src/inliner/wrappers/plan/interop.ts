// Decides whether importers can read what a module exports directly, and not through a namespace.
import { isConstant, valueBehind, type Definition } from "../../../analysis/definitions.js";
import { everyUse, ignoresReceiver } from "../../../analysis/escape.js";
import { isAnnotatedPure } from "../../../analysis/purity.js";
import { constantOf } from "../../../analysis/values.js";
import { isClass, isFunction, parentOf, type Expression, type Node, type NodeOf } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { whyNotRemoved, whyNotReplaced } from "../../gate.js";
import type { Helpers } from "../helpers/recognise.js";
import { followExports, interopOf, isNodeMode, TAG } from "./exports-object.js";
import type { ExportsObject, Interop, Read, View, Write } from "./exports-object.js";
import type { Timeline } from "./timeline.js";
import type { Call } from "./wrapper.js";

export interface Lowering {
  /** Each gives way to the operand that it is made of. */
  views: Expression[];
  /** Each `namespace.default` among these gives way to its object. */
  wholes: NodeOf<"MemberExpression">[];
  /** The calls that give the whole object or its `default`. */
  defaults: Interop[];
  /** The marks of an ES module that nothing looks at any more. */
  markers: Call[];
  keys: Map<Node, string>;
}

export function planLowering(
  exports: Definition,
  timeline: Timeline,
  helpers: Helpers,
  context: Context,
): Lowering | undefined {
  const object = followExports(exports, helpers, context);
  if (!object || !new Checker(object, timeline).isEquivalent()) return undefined;
  const isUnseen = (name: string) =>
    object.writes.get(name)?.length === 1 && !object.reads.some((read) => read.name === name);
  const markers = object.isListed ? [] : object.markers.filter((call) => isUnseen(markedName(call)));
  const defaults = [...new Map(object.interops.map((each) => [each.call, each])).values()].filter(
    ({ helper }) => helper.kind === "default-export",
  );
  const { wholes, disguisedKeys: keys } = object;
  const views = object.views.map(({ node }) => node);
  return unlessReadByTools({ views, wholes, defaults, markers, keys }, context);
}

function unlessReadByTools(lowering: Lowering, context: Context): Lowering | undefined {
  const { views, wholes, defaults, markers, keys } = lowering;
  const places = [...views, ...wholes, ...defaults.map(({ call }) => call), ...markers, ...keys.keys()];
  const isRead = (place: Node) => whyNotReplaced(place, undefined, context) ?? whyNotRemoved(place, context);
  return places.length === 0 || places.some(isRead) ? undefined : lowering;
}

function markedName({ arguments: [, key] }: Call): string {
  return key && constantOf(key) ? "__esModule" : TAG;
}

class Checker {
  constructor(
    private readonly object: ExportsObject,
    private readonly timeline: Timeline,
  ) {}

  isEquivalent(): boolean {
    const { reads, interops } = this.object;
    const hiddenCalls = new Set(reads.filter(({ isCall }) => isCall).map(({ name }) => name));
    return (
      [...hiddenCalls].every((name) => this.#hidesReceiver(name)) &&
      interops.every((interop) => this.#decidesAsTaken(interop)) &&
      reads.every((read) => this.#isSameThroughView(read))
    );
  }

  // A method gets the object, or the namespace that it is called on:
  //   exports.self = function () { return this; };  namespace.self() === namespace;
  #hidesReceiver(name: string): boolean {
    if (name in Function.prototype) return false;
    return this.#writesOf(name).every(({ value }) => value !== undefined && cannotSeeReceiver(value));
  }

  #decidesAsTaken({ call, helper, givesWhole }: Interop): boolean {
    if (isNodeMode(call, helper)) return true;
    const marks = this.#writesOf("__esModule");
    if (givesWhole) return marks.length === 0 || (helper.needsOwnDefault && this.#writesOf("default").length === 0);
    const isTrue = ({ value }: Write) => Boolean(value && constantOf(value)?.value);
    const isMarked = marks.every(isTrue) && this.#isSetBefore("__esModule", call);
    return isMarked && (!helper.needsOwnDefault || this.#isSetBefore("default", call));
  }

  // A namespace lacks a member that is added after it is made, and a copy misses every later write:
  //   exports.load = () => { exports.loaded = true; };  namespace.load(); namespace.loaded;
  #isSameThroughView({ name, view }: Read): boolean {
    if (!view) return true;
    // These differ with the prototype, or are not enumerable.
    if (name in Object.prototype || name === "__esModule") return false;
    const interop = interopOf(view);
    if (name === "default" && interop?.helper.kind === "default-export" && !this.#isFinalAt(name, interop.call))
      return false;
    for (let at: View | undefined = view; at; at = at.parent) {
      if (!this.#isFinalAt(name, at.node) && !(at.isLive && this.#isSetBefore(name, at.node))) return false;
    }
    return true;
  }

  #isFinalAt(name: string, moment: Node): boolean {
    const time = this.timeline.earliest(moment);
    return this.#writesOf(name).every(({ node }) => this.timeline.latest(node) < time);
  }

  #isSetBefore(name: string, moment: Node): boolean {
    const time = this.timeline.earliest(moment);
    return this.#writesOf(name).some(({ node }) => (this.timeline.timeOf(outermostStore(node)) ?? Infinity) < time);
  }

  #writesOf(name: string): Write[] {
    return this.object.writes.get(name) ?? [];
  }
}

/** For `b = 1` in `var a = b = 1`, the declarator. */
function outermostStore(write: Node): Node {
  let at = write;
  for (let { parent } = at; parent; at = parent, { parent } = at) {
    const isStored = parent.type === "AssignmentExpression" && parent.operator === "=" && parent.right === at;
    if (!isStored && !(parent.type === "VariableDeclarator" && parent.init === at)) break;
  }
  return at;
}

const MAX_ALIASES = 1000;

/** The expression, function or class that a chain of names and assignments ends in. */
function originOf(expression: Node): Node {
  let value = expression;
  for (let count = 0; count < MAX_ALIASES; count++) {
    const isStore = value.type === "AssignmentExpression" && value.operator === "=";
    const next =
      value.type === "SequenceExpression"
        ? value.expressions.at(-1)
        : isStore && "right" in value
          ? value.right
          : valueBehind(value);
    if (!next) break;
    value = next;
  }
  return value;
}

function cannotSeeReceiver(expression: Node): boolean {
  const value = originOf(expression);
  return isFunction(value) ? ignoresReceiver(value) : constantOf(value) !== undefined;
}

/**
 * `var namespace = __toESM(value, 1)`, of which only `default` is read. That is the value, whatever else happens to it.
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

  if (!isAnnotatedPure(call) && !isNoProxy(source)) return undefined;
  const readsDefault = everyUse(binding, (use, read) => {
    return (
      use.kind === "read" &&
      use.name === "default" &&
      use.member.object === read &&
      !use.member.optional &&
      read.isSet === true
    );
  });
  if (!readsDefault) return undefined;
  const wholes = binding.reads.map((read) => parentOf(read) as NodeOf<"MemberExpression">);
  return unlessReadByTools({ views: [call], wholes, defaults: [], markers: [], keys: new Map() }, context);
}

// The helper lists the keys of its argument, which a proxy would notice:
//   module.exports = new Proxy({}, { ownKeys() { log("listed"); return []; } });
function isNoProxy(expression: Node): boolean {
  const value = originOf(expression);
  return isFunction(value) || isClass(value) || value.type === "ObjectExpression" || value.type === "ArrayExpression";
}
