// Finds the classes that _escape_: they, or their instances, go where they cannot be followed. Only those can be the
// value of an expression whose origins are not known in full.
import { bodyOf } from "../../../analysis/body.js";
import { someOf, type Answer, type Holder } from "../../../analysis/flow/search.js";
import { useOf } from "../../../analysis/flow/uses.js";
import { importSpecifiersOf, referenceOf, WHOLE } from "../../../analysis/module-entries.js";
import { isPlainPrimitive } from "../../../analysis/values.js";
import { isFunction, parentOf, type Node } from "../../../syntax/tree/nodes.js";
import { localSinksOf, type Sinks } from "../flow/answers.js";
import type { ValueFlow } from "../flow/value-flow.js";
import { constructionsAmong, receiversOf, valuesOfClass } from "./instances.js";
import type { Recorder } from "./recorder.js";
import { recordUses } from "./reflection.js";
import { NO_CLASS, subjectsOfImport, type Subjects } from "./summary.js";
import { methodIn } from "./units.js";

const reason = "listed-prototype";

export function recordEscapes(recorder: Recorder): void {
  const { inventory } = recorder;
  for (const owner of new Set([...inventory.classes, ...inventory.assignedMethods.keys()])) {
    const subjects = { ...NO_CLASS, classes: [recorder.indexOf(owner)] };
    recordClass(owner, valuesOfClass(owner, inventory), subjects, recorder);
  }
  for (const specifier of importSpecifiersOf(inventory.facts.program)) {
    const { local } = specifier;
    const imported = referenceOf(specifier);
    if (!local.binding || typeof recorder.locate(imported.specifier) !== "number") continue;
    if (imported.name === WHOLE) recordLostClass(local, subjectsOfImport(imported), recorder);
    else recordClass(local, [local.binding], subjectsOfImport(imported), recorder);
  }
}

/** `owner` is a class, a constructor function, or the name that an import declares. */
function recordClass(owner: Node, values: Holder[], subjects: Subjects, recorder: Recorder): void {
  const { flow, inventory } = recorder;
  const answer = flow.sinksOf(values, { owner });
  const sinks = someOf(answer);
  // The texts that import it follow it from there.
  sinks.isExported = false;
  recordUses(owner, answer, () => subjects, "static", recorder);
  const mayGetPrototype = sinks.platformArguments.some(({ callee }) =>
    /^get(?:OwnPropertyDescriptors?)?$/.test(callee),
  );
  if (mayGetPrototype || sinks.uses.some(isReadByKey)) recorder.expose(owner, { subjects, reason, when: "lists" });
  if (escapes(answer, flow)) return recordLostClass(owner, subjects, recorder);
  recorder.noteEscape(owner, () => {
    const instances = [...constructionsAmong(sinks), ...receiversOf(owner, inventory)];
    const answer = flow.sinksOf(instances, { owner, stopsAtEscape: true });
    return escapes(answer, flow) || someOf(answer).uses.some(leadsToClass) ? subjects : NO_CLASS;
  });
}

/** Records classes that have escaped themselves, and not only through their instances. */
export function recordLostClass(site: Node, subjects: Subjects, recorder: Recorder): void {
  recorder.noteEscape(site, subjects);
  recorder.expose(site, { subjects, reason, when: "inherits" });
  recorder.expose(site, { subjects, reason, when: "lists", side: "static" });
}

function escapes(answer: Answer<Sinks>, flow: ValueFlow): boolean {
  const sinks = localSinksOf(answer);
  return !sinks || sinks.isInherited || !sinks.uses.every((use) => isHarmlessUse(use, flow));
}

/** Whether a use, at which the search has ended, hands the value to no other code. */
function isHarmlessUse(value: Node, flow: ValueFlow): boolean {
  if (value.type === "ObjectPattern") return true;
  const use = useOf(value);
  if (use.kind === "list") return parentOf(value).type !== "ForInStatement";
  //   class Shape { static [Symbol.hasInstance](value) { seen.push(value); } }
  const { parent } = value;
  if (parent?.type === "BinaryExpression" && parent.operator === "instanceof")
    return parent.right === value || flow.loadsOf("hasInstance").length === 0;
  if (use.kind !== "method") return true;
  if (use.name === undefined) return !use.member.computed;
  //   plugins.push(Plugin.bind(null));
  return !/^(?:bind|call|apply|valueOf)$/.test(use.name) && !flow.storesOf(use.name).some(mayKeepReceiver);
}

// Only the `this` of a class's own methods is followed:
//   plugin.register = function () { plugins.push(this); };  plugin.register();
function mayKeepReceiver(value: Node): boolean {
  const holder = parentOf(value);
  if (holder.type === "MethodDefinition" || methodIn(holder)) return false;
  return isFunction(value)
    ? value.type !== "ArrowFunctionExpression" && bodyOf(value).thisUses.length > 0
    : !isPlainPrimitive(value);
}

/** Whether a use may read the class of an instance. The search back from there may give up before it finds it. */
function leadsToClass(instance: Node): boolean {
  const use = useOf(instance);
  return (use.kind === "read" && /^(?:constructor|__proto__)$/.test(use.name ?? "")) || isReadByKey(instance);
}

// Whether a member of an object is read by a key that is not known:
//   Checks[part]
function isReadByKey(object: Node): boolean {
  const use = useOf(object);
  return use.kind === "read" && use.member.computed && use.name === undefined;
}
