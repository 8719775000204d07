// Whether an object that has been given copies of methods may be listed in its turn, which would show one that is missing:
//   for (const key of Object.getOwnPropertyNames(prototype)) flat[key] = prototype[key];  Object.keys(flat);
import { allOf } from "../../../analysis/flow/search.js";
import { useOf } from "../../../analysis/flow/uses.js";
import { contains, type Node, type NodeOf } from "../../../syntax/tree/nodes.js";
import { instancesOf } from "./instances.js";
import type { Recorder } from "./recorder.js";

/** The built-ins that neither list an object nor keep it. */
export const INSPECTORS = new Set(
  `Object create getPrototypeOf setPrototypeOf isPrototypeOf defineProperty defineProperties getOwnPropertyDescriptor
  getOwnPropertySymbols hasOwnProperty hasOwn has is propertyIsEnumerable isExtensible isFrozen isSealed freeze seal
  preventExtensions isArray toString construct`.split(/\s+/),
);

/** `loop` makes the copies. One that `keepsHidden` shows a method only to another listing, which counts by itself. */
export function isCopyListed(target: Node, loop: Node, recorder: Recorder, keepsHidden = false): boolean {
  if (keepsHidden) return false;
  const { flow } = recorder;
  const origins = allOf(flow.originsOf(target));
  if (!origins || origins.isFoundByName || origins.imports.length + origins.platform.size > 0) return true;
  const instances = [...origins.owners].map((owner) => instancesOf(owner, recorder));
  if (instances.includes(undefined)) return true;
  const sinks = allOf(flow.sinksOf([...origins.values, ...instances.flatMap((each) => each ?? [])]));
  if (!sinks || sinks.isStored || sinks.isExported || sinks.isInherited) return true;
  const isElsewhere = (node: Node) => !contains(loop, node);
  if (sinks.unknownCalls.some(isElsewhere)) return true;
  if (sinks.platformArguments.some(({ callee, call }) => isElsewhere(call) && !INSPECTORS.has(callee))) return true;
  return sinks.uses.some((use) => (use.type === "ObjectPattern" ? hasRest(use) : !("member" in useOf(use))));
}

function hasRest({ properties }: NodeOf<"ObjectPattern">): boolean {
  return properties.some(({ type }) => type === "RestElement");
}
