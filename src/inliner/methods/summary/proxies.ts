// Finds the proxies, which see each lookup of a method, and may make another name from the one that is looked up.
import { bodyOf } from "../../../analysis/body.js";
import { allOf, type Holder } from "../../../analysis/flow/search.js";
import { useOf } from "../../../analysis/flow/uses.js";
import { propertyKey } from "../../../analysis/keys.js";
import { isClass, isFunction, isTarget, parentOf, type Node } from "../../../syntax/tree/nodes.js";
import { closedSinksOf, localOriginsOf } from "../flow/answers.js";
import { callsAmong, type ValueFlow } from "../flow/value-flow.js";
import { sideOf } from "../receiver.js";
import type { Recorder } from "./recorder.js";

const MAX_CHANGES = 10;
const SHOWS_TEXT = /Error$|^(?:log|warn|error)$/;
const TAKES_KEY = /^(?:get|has|hasOwn|hasOwnProperty|getOwnPropertyDescriptor)$/;

export function recordProxies(recorder: Recorder): void {
  const { inventory, flow } = recorder;
  for (const use of [...(inventory.facts.globals.get("Proxy")?.reads ?? []), ...flow.loadsOf("Proxy")]) {
    if (inventory.isInRequireShim(use)) continue;
    recorder.noteCondition(use, "traps");
    const calls = allOf(callsAmong(flow.sinksOf([use])));
    if (!calls?.every(({ args }) => keepsNames(args?.[1], flow))) recorder.noteCondition(use, "rewords");
  }
}

// Whether the traps of a handler use the name that they are given as it is, unlike this one:
//   new Proxy({}, { get: (_, name) => client[name.replace(/Async$/, "")] }).fetchAsync();
function keepsNames(handler: Node | undefined, flow: ValueFlow): boolean {
  const origins = handler && localOriginsOf(flow.originsOf(handler));
  if (!origins || !isLeftAsWritten(origins.values, flow)) return false;
  return [...origins.values, ...origins.owners].every((each) => {
    if (each.type === "ObjectExpression") return each.properties.every((member) => keepsName(member, flow));
    return isClass(each) && !each.superClass && each.body.body.every((member) => keepsName(member, flow));
  });
}

// Whether no trap is added to a handler later, as it is here:
//   const traps = {};  traps.get = …
function isLeftAsWritten(literals: Iterable<Node>, flow: ValueFlow): boolean {
  const sinks = closedSinksOf(flow.sinksOf(literals));
  if (!sinks || sinks.uses.some((use) => useOf(use).kind === "write")) return false;
  return !sinks.platformArguments.some(({ callee }) => /^(?:assign|definePropert)/.test(callee));
}

function keepsName(member: Node, flow: ValueFlow): boolean {
  if (sideOf(member) === "static") return true;
  const name = "computed" in member && "key" in member ? propertyKey(member) : undefined;
  if (name !== "get" && name !== "has") return name !== undefined;
  const trap = "value" in member ? (member.value as Node | null) : undefined;
  const key = trap && isFunction(trap) && !bodyOf(trap).argumentsBinding ? trap.params[1] : undefined;
  return key?.type === "Identifier" && key.binding !== undefined && makesNoKey(key.binding, true, flow);
}

// The name may be looked up while it `isUnchanged`, but not stored as a key, which a loop could find. What is made from
// it may only be compared or shown:
//   get(target, key) { if (key in target) return target[key]; throw new Error(`There is no ${String(key)}.`); }
function makesNoKey(text: Holder, isUnchanged: boolean, flow: ValueFlow, depth = 0): boolean {
  const sinks = depth < MAX_CHANGES && closedSinksOf(flow.sinksOf([text]));
  if (!sinks) return false;
  const isOnlyShown = (made: Node) => makesNoKey(made, false, flow, depth + 1);
  const isHarmless = (value: Node): boolean => {
    const [parent, use] = [parentOf(value), useOf(value)];
    if (use.kind === "method")
      return /^(?:toString|startsWith|endsWith)$/.test(use.name ?? "") && isOnlyShown(parentOf(parent));
    if (parent.type === "TemplateLiteral") return isOnlyShown(parent);
    if (parent.type === "BinaryExpression")
      return parent.operator === "+" ? isOnlyShown(parent) : isUnchanged || parent.operator !== "in";
    return parent.type === "MemberExpression"
      ? isUnchanged && parent.property === value && !isTarget(parent)
      : parent.type === "SwitchStatement";
  };
  return (
    sinks.uses.every(isHarmless) &&
    sinks.platformArguments.every(({ callee, call }) =>
      callee === "String" ? isOnlyShown(call) : SHOWS_TEXT.test(callee) || (isUnchanged && TAKES_KEY.test(callee)),
    )
  );
}
