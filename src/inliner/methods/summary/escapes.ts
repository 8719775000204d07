// Finds the classes that get out of sight, themselves or through their instances.
import type { Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { someOf, type Answer } from "../../../analysis/flow/search.js";
import { memberName } from "../../../analysis/keys.js";
import { isCallee, isClass, isFunction, isTarget, parentOf, type Node } from "../../../syntax/tree/nodes.js";
import { closedSinksOf, type Sinks } from "../flow/answers.js";
import { importBehind } from "../flow/origins.js";
import type { ValueFlow } from "../flow/value-flow.js";
import type { Recorder } from "./recorder.js";
import { recordUses } from "./reflection.js";
import { NO_CLASS, subjectsOfImport, type Side, type Subjects } from "./summary.js";
import { methodIn } from "./units.js";

export function recordEscapes(recorder: Recorder): void {
  const { inventory } = recorder;
  const assigned = new Map<Node, Node[]>();
  for (const { owner, code, kind } of inventory.methods.values()) {
    if (kind === "assigned") assigned.set(owner, [...(assigned.get(owner) ?? []), ...bodyOf(code).thisUses]);
  }
  for (const owner of new Set([...inventory.classes.map(([node]) => node), ...assigned.keys()])) {
    const subjects = { ...NO_CLASS, classes: [recorder.indexOf(owner)] };
    const receivers = () => [...receiversIn(owner, "instance"), ...(assigned.get(owner) ?? [])];
    const values = [owner, ...receiversIn(owner, "static"), ...(inventory.newTargets.get(owner) ?? [])];
    recordClass(owner, values, receivers, subjects, recorder);
  }
  for (const binding of inventory.facts.bindings) {
    const [local] = binding.kind === "import" ? binding.declarations : [];
    const imported = local && importBehind(local);
    if (!imported || typeof recorder.linkContext.locate(imported.specifier) !== "number") continue;
    const subjects = subjectsOfImport(imported.specifier, imported.name);
    if (imported.name === "*") recordLoss(local, subjects, recorder);
    else recordClass(local, [binding], () => [], subjects, recorder);
  }
}

function recordClass(
  site: Node,
  values: (Node | Binding)[],
  receivers: () => Node[],
  subjects: Subjects,
  recorder: Recorder,
): void {
  const { flow } = recorder;
  const answer = flow.sinksOf(values);
  const sinks = someOf(answer);
  // Those who import it are asked in their turn.
  sinks.isExported = false;
  recordUses(site, answer, () => subjects, "static", recorder);
  if (
    sinks.uses.some(mayReadPrototype) ||
    sinks.platformArguments.some(({ callee }) => /^get(?:OwnPropertyDescriptor)?$/.test(callee))
  )
    recorder.expose(site, { subjects, reason: "listed-prototype", when: "lists" });
  if (escapes(answer)) return recordLoss(site, subjects, recorder);
  const made = sinks.uses.flatMap(({ parent }) => (parent?.type === "NewExpression" ? parent : []));
  const subjectsIfLost = () => (losesInstance([...made, ...receivers()], flow) ? subjects : NO_CLASS);
  recorder.expose(site, { subjects: subjectsIfLost, reason: "outside-code", when: "shares" });
}

function losesInstance(instances: Node[], flow: ValueFlow): boolean {
  const sinks = flow.sinksOf(instances, true);
  return escapes(sinks) || someOf(sinks).uses.some((use) => isReceiverOfOtherCode(use, flow));
}

/** For classes that may be anywhere. */
export function recordLoss(site: Node, subjects: Subjects, recorder: Recorder): void {
  recorder.expose(site, { subjects, reason: "outside-code", when: "shares" });
  recorder.expose(site, { subjects, reason: "listed-prototype", when: "inherits" });
  recorder.expose(site, { subjects, reason: "listed-prototype", when: "lists", side: "static" });
  //   inherits(Upper, Transform);
  recorder.expose(site, { subjects, reason: "listed-prototype", kinds: ["assigned"] });
}

function escapes(answer: Answer<Sinks>): boolean {
  const sinks = closedSinksOf(answer);
  if (!sinks || sinks.isStored || sinks.isExported) return true;
  return sinks.platformArguments.length > 0 || sinks.uses.some(isBoundOrSpread);
}

function isBoundOrSpread({ parent }: Node): boolean {
  return parent?.type === "SpreadElement" || (parent?.type === "MemberExpression" && memberName(parent) === "bind");
}

// Only the `this` of its own methods is followed:
//   plugin.register = function () { plugins.push(this); };  plugin.register();
function isReceiverOfOtherCode({ parent }: Node, flow: ValueFlow): boolean {
  if (parent?.type !== "MemberExpression" || !isCallee(parent)) return false;
  return flow.storesOf(memberName(parent) ?? "").some((value) => {
    const holder = parentOf(value);
    if (holder.type === "MethodDefinition" || value.type === "ArrowFunctionExpression") return false;
    return !methodIn(parentOf(holder));
  });
}

//   Checks[part]
function mayReadPrototype(use: Node): boolean {
  const member = parentOf(use);
  return member.type === "MemberExpression" && member.computed && memberName(member) === undefined && !isTarget(member);
}

/** Each `this` of one side of a class, or of a constructor function. */
function receiversIn(owner: Node, side: Side): Node[] {
  if (isFunction(owner)) return side === "instance" ? bodyOf(owner).thisUses : [];
  return (isClass(owner) ? owner.body.body : []).flatMap((member) => {
    const isStatic = member.type === "StaticBlock" || member.static;
    const code = member.type === "StaticBlock" ? member : member.value;
    return code && isStatic === (side === "static") ? bodyOf(code).thisUses : [];
  });
}
