// Finds the removable members of a class that is only used for some static members: the other statics, and all instance
// members.
import { bodyOf } from "../../../analysis/body.js";
import { hasEffect, OBSERVABLE } from "../../../analysis/effects.js";
import { Timeline } from "../../../analysis/flow/timeline.js";
import { useOf } from "../../../analysis/flow/uses.js";
import { isFunctionMember, mayReadInherited, type AddedMember } from "../../../analysis/inherited.js";
import { propertyKey } from "../../../analysis/keys.js";
import { append } from "../../../syntax/collections.js";
import { childToward, isClass, type ClassNode, type Node, type NodeOf } from "../../../syntax/tree/nodes.js";
import type { Candidate } from "../../candidate.js";
import type { Context } from "../../context.js";
import { canRemoveAll } from "../../gate.js";

export type Element = NodeOf<"MethodDefinition" | "PropertyDefinition">;

export function planUnreachedElements({ binding, code, mustStay }: Candidate, context: Context): Element[] {
  if (!code || !isClass(code) || code.superClass || mustStay) return [];
  const pending: Node[] = [];
  const inner = new Map<Node, Node[]>();
  const ownName = code.id?.binding === binding ? undefined : code.id?.binding;
  for (const reference of [...binding.reads, ...(ownName?.uses ?? [])]) {
    const element = childToward(code.body, reference);
    if (!element && !("member" in useOf(reference))) return [];
    if (element && !inner.has(element)) inner.set(element, []);
    (element ? inner.get(element) : pending)?.push(reference);
  }
  const statics = staticsOf(code);
  if (!statics) return [];
  const reached = new Set<Node>();
  const [called, written] = [new Set<string>(), new Set<string>()];
  const added = new Map<string, AddedMember & { reads: Node[]; writes: Node[] }>();
  for (const reference of pending) {
    const use = useOf(reference);
    if (!("member" in use) || use.name === undefined || isFunctionMember(use.name, context.facts)) return [];
    if (!statics.has(use.name)) {
      const member = added.get(use.name) ?? { name: use.name, reads: [], writes: [] };
      added.set(use.name, member);
      (use.kind === "write" ? member.writes : member.reads).push(use.member);
    }
    if (use.kind === "delete") return [];
    if (use.kind !== "read") (use.kind === "method" ? called : written).add(use.name);
    for (const element of statics.get(use.name) ?? []) {
      if (reached.has(element)) continue;
      reached.add(element);
      const body = element.value && bodyOf(element.value);
      if (body?.usesSuperOrNewTarget) return [];
      for (const each of [...(inner.get(element) ?? []), ...(body?.thisUses ?? [])]) pending.push(each);
    }
  }
  // Any other function that is called on the class gets it as `this`:
  //   Shape.make = function () { return new this(); };  Shape.make().area();
  const isOwnMethod = (name: string) => !written.has(name) && statics.get(name)?.every(isMethod);
  if (![...called].every(isOwnMethod)) return [];
  const timeline = new Timeline(context.facts);
  if ([...added.values()].some((member) => mayReadInherited(member, timeline))) return [];
  return (code.body.body as Element[]).filter((each) => !reached.has(each) && canRemoveAll([each], context));
}

function isMethod(element: Element): boolean {
  return element.type === "MethodDefinition" && element.kind === "method";
}

/** The static members of a class, by name. Absent if defining the class runs code, or a member has an unknown key. */
function staticsOf(code: ClassNode): Map<string, Element[]> | undefined {
  const statics = new Map<string, Element[]>();
  for (const element of code.body.body) {
    const name = element.type === "StaticBlock" ? undefined : propertyKey(element);
    if (element.type === "StaticBlock" || name === undefined || hasEffect(element, OBSERVABLE)) return undefined;
    if (element.static) append(statics, name, element);
  }
  return code.runsUnseenCode ? undefined : statics;
}
