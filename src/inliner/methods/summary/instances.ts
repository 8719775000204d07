// The expressions that give a class, or an instance of it, before it has gone anywhere.
import { bodyOf } from "../../../analysis/body.js";
import { someOf, type Holder } from "../../../analysis/flow/search.js";
import { useOf } from "../../../analysis/flow/uses.js";
import { isClass, isFunction, parentOf, type Node } from "../../../syntax/tree/nodes.js";
import { localSinksOf, type Sinks } from "../flow/answers.js";
import { areAllCallees } from "../flow/origins.js";
import { sideOf } from "../receiver.js";
import { holderOfLoad, objectOfLoad } from "./built-in-calls.js";
import type { Inventory } from "./inventory.js";
import type { Recorder } from "./recorder.js";
import type { Side } from "./summary.js";

export function valuesOfClass(owner: Node, { newTargets }: Inventory): Node[] {
  return [owner, ...thisUsesIn(owner, "static"), ...(newTargets.get(owner) ?? [])];
}

/** Each `this` that stands for an instance, in the class and in the methods that are assigned to its prototype. */
export function receiversOf(owner: Node, { assignedMethods }: Inventory): Node[] {
  const assigned = assignedMethods.get(owner) ?? [];
  return [...thisUsesIn(owner, "instance"), ...assigned.flatMap((code) => bodyOf(code).thisUses)];
}

/** The `new` expressions among the uses of a class. */
export function constructionsAmong({ uses }: Sinks): Node[] {
  return uses.flatMap((use) => (useOf(use).kind === "new" ? parentOf(use) : []));
}

/** All that holds an instance of a class. Absent where a subclass may make one, or an unknown superclass gets one. */
export function instancesOf(owner: Node, { flow, inventory }: Recorder, withPrototype: boolean): Holder[] | undefined {
  const sinks = localSinksOf(flow.sinksOf(valuesOfClass(owner, inventory), { owner }));
  if (!sinks || sinks.uses.some(({ parent }) => parent !== null && isClass(parent))) return undefined;
  const lineage = new Set([owner]);
  for (const each of lineage) {
    if (!isClass(each) || !each.superClass) continue;
    const parents = flow.originsOf(each.superClass);
    if (!areAllCallees(parents)) return undefined;
    for (const parent of someOf(parents).values) lineage.add(parent);
  }
  const prototypes = withPrototype
    ? flow.loadsOf("prototype").filter((load) => sinks.uses.includes(objectOfLoad(load)))
    : [];
  const receivers = [...lineage].flatMap((each) => receiversOf(each, inventory));
  return [...constructionsAmong(sinks), ...receivers, ...prototypes.map(holderOfLoad)];
}

function thisUsesIn(owner: Node, side: Side): Node[] {
  if (isFunction(owner)) return side === "instance" ? bodyOf(owner).thisUses : [];
  return (isClass(owner) ? owner.body.body : []).flatMap((member) => {
    const code = member.type === "StaticBlock" ? member : member.value;
    return code && sideOf(member) === side ? bodyOf(code).thisUses : [];
  });
}
