// Whether an object that has been given copies of methods may be listed in its turn, which would show one that is
// missing:
//   for (const key of Object.getOwnPropertyNames(prototype)) flat[key] = prototype[key];  Object.keys(flat);
import { bodyOf } from "../../../analysis/body.js";
import { allOf, someOf, type Holder } from "../../../analysis/flow/search.js";
import { useOf } from "../../../analysis/flow/uses.js";
import { propertyKey } from "../../../analysis/keys.js";
import { constantOf } from "../../../analysis/values.js";
import { contains, isFunction, parentOf, type Node, type NodeOf } from "../../../syntax/tree/nodes.js";
import { localOriginsOf, type PlatformArgument, type Sinks } from "../flow/answers.js";
import { isGetter } from "../flow/origins.js";
import type { ValueFlow } from "../flow/value-flow.js";
import type { CopyLoop } from "./copy-loops.js";
import { instancesOf } from "./instances.js";
import type { Recorder } from "./recorder.js";

/** The built-ins that neither list an object nor keep it. */
export const INSPECTORS = new Set(
  `Object create getPrototypeOf setPrototypeOf isPrototypeOf defineProperty defineProperties getOwnPropertyDescriptor
  getOwnPropertySymbols hasOwnProperty hasOwn has is propertyIsEnumerable isExtensible isFrozen isSealed freeze seal
  preventExtensions isArray toString construct`.split(/\s+/),
);

/** A copy that `keepsHidden` shows a method only to another listing of hidden members, which is recorded by itself. */
export function isCopyListed({ targets, loop, keepsHidden }: CopyLoop, recorder: Recorder): boolean {
  return (!keepsHidden || trapsDefinitions(recorder)) && targets.some((target) => isListed(target, loop, recorder));
}

function isListed(target: Node, loop: Node, recorder: Recorder): boolean {
  const { flow } = recorder;
  const origins = localOriginsOf(flow.originsOf(target));
  if (!origins) return true;
  const { values, owners, mayBePrototype } = origins;
  const instances = [...owners].map((owner) => instancesOf(owner, recorder, mayBePrototype));
  const sinks =
    instances.every((each) => each !== undefined) && sinksWithReceivers([...values, ...instances.flat()], flow);
  if (!sinks || sinks.isStored || sinks.isExported || sinks.isInherited) return true;
  const isElsewhere = (node: Node) => !contains(loop, node);
  if (sinks.unknownCalls.some(isElsewhere)) return true;
  if (sinks.platformArguments.some((each) => isElsewhere(each.call) && !onlyInspects(each, mayBePrototype)))
    return true;
  return sinks.uses.some((use) => mayList(use, mayBePrototype));
}

// The trap of a proxy sees each member that is copied, hidden or not:
//   Object.defineProperties(new Proxy({}, { defineProperty(target, key) { … } }), descriptors);
function trapsDefinitions({ inventory, flow }: Recorder): boolean {
  return inventory.facts.globals.has("Proxy") && flow.storesOf("defineProperty").length > 0;
}

// A method or getter that is used on the copy gets it as `this`:
//   const flat = { names() { return Object.keys(this); } };  …  flat.names();
function sinksWithReceivers(starts: Holder[], flow: ValueFlow): Sinks | undefined {
  const holders = new Set(starts);
  for (;;) {
    const { size } = holders;
    const sinks = allOf(flow.sinksOf(holders));
    for (const use of sinks?.uses.map(useOf) ?? []) {
      if (use.kind !== "method" && use.kind !== "read") continue;
      const stored = flow.storesOf(use.name ?? "");
      const run =
        use.kind === "method"
          ? stored.flatMap((each) => [...someOf(flow.originsOf(each)).values])
          : gettersOf(use.name, flow);
      for (const receiver of run.filter(isFunction).flatMap((fn) => bodyOf(fn).thisUses)) holders.add(receiver);
    }
    if (!sinks || holders.size === size) return sinks;
  }
}

/** The getters of a name, in classes, literals and descriptors. */
export function gettersOf(name: string | undefined, flow: ValueFlow): Node[] {
  if (name === undefined) return [];
  const described = flow.storesOf("get").filter((getter) => nameDescribedBy(parentOf(parentOf(getter))) === name);
  return [...flow.storesOf(name).filter(isGetter), ...described];
}

// The name of the property that a descriptor is for:
//   Object.defineProperty(object, "size", descriptor)    Object.defineProperties(object, { size: descriptor })
function nameDescribedBy({ parent }: Node): unknown {
  if (parent?.type === "Property") return propertyKey(parent);
  const key = parent?.type === "CallExpression" ? parent.arguments[1] : undefined;
  return key && constantOf(key)?.value;
}

// These lead to another object that has the copied members:
//   for (const key in Object.create(flat)) …    Object.keys(Object.getPrototypeOf(new Target()));
function onlyInspects({ callee, index }: PlatformArgument, mayBePrototype: boolean): boolean {
  if (callee === "create" || (callee === "setPrototypeOf" && index > 0)) return false;
  return INSPECTORS.has(callee) && !(mayBePrototype && callee === "getPrototypeOf");
}

function mayList(value: Node, mayBePrototype: boolean): boolean {
  if (value.type === "ObjectPattern") return hasRest(value);
  const use = useOf(value);
  if (!("member" in use)) return true;
  if (use.kind === "method") return use.name === "valueOf" || (use.name === undefined && use.member.computed);
  return mayBePrototype && use.kind === "read" && (use.name === "__proto__" || use.name === "constructor");
}

export function hasRest({ properties }: NodeOf<"ObjectPattern">): boolean {
  return properties.some(({ type }) => type === "RestElement");
}
