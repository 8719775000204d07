// Finds the code that may list the methods of a class. A _link_ is an expression that leads from an object to its
// prototype or constructor. Each link is followed forwards to the listings that get it, and its object backwards to its
// classes. A link that is lost on the way counts as listed in any program that has a listing of an unknown object.
import { callOf } from "../../../analysis/calls.js";
import { knownValueOf } from "../../../analysis/definitions.js";
import { allOf, someOf, type Answer } from "../../../analysis/flow/search.js";
import { useOf } from "../../../analysis/flow/uses.js";
import { constantOf } from "../../../analysis/values.js";
import { contains, isCallee, isFunction, parentOf, type Node } from "../../../syntax/tree/nodes.js";
import { closedSinksOf, localSinksOf, type PlatformArgument, type Sinks, type TracedCall } from "../flow/answers.js";
import type { ValueFlow } from "../flow/value-flow.js";
import { BUILT_IN_MEMBERS } from "../names/platform.js";
import { isOneWord } from "../names/words.js";
import { forEachCall, holderOfLoad, objectOfLoad } from "./built-in-calls.js";
import { gettersOf, hasRest, INSPECTORS, isCopyListed } from "./copies.js";
import { copyLoopIn, copyOfListing } from "./copy-loops.js";
import { skipsInherited } from "./own-tests.js";
import type { Recorder } from "./recorder.js";
import { ESCAPED_CLASSES, LISTERS, NO_CLASS, type Side, type Subjects } from "./summary.js";

const ENUMERATORS = new Set(["keys", "values", "entries", "assign", "stringify"]);

const reason = "listed-prototype";

export function recordReflection(recorder: Recorder): void {
  const { flow, inventory } = recorder;
  for (const [name, side] of [["prototype", "instance"], ["constructor", "static"], ["__proto__"]] as const) {
    for (const load of flow.loadsOf(name))
      recordLink(load, flow.sinksOf([holderOfLoad(load)]), objectOfLoad(load), side, recorder);
  }
  forEachCall("getPrototypeOf", flow, (site, call) => {
    if (call) recordLink(site, flow.sinksOf([call.node]), call.args?.[0], undefined, recorder);
    else recordUnknownLink(site, recorder);
  });
  for (const name of LISTERS) forEachCall(name, flow, (site, call) => recordListing(site, call, recorder));
  for (const loop of inventory.forInLoops) {
    if (skipsInherited(loop) && !mayAskOverride(loop, flow)) continue;
    const subjects = () => {
      const copy = copyLoopIn(loop);
      return copy && !isCopyListed({ ...copy, loop, keepsHidden: false }, recorder)
        ? NO_CLASS
        : recorder.subjectsOf(loop.right);
    };
    recorder.expose(loop, { subjects, reason, factKind: undefined, kinds: ["assigned"] });
  }
  recordUnnamedReflection(recorder);
}

// Whether a loop's test for an own property may call a function of the program:
//   shape.hasOwnProperty = () => true;  for (const key in shape) if (shape.hasOwnProperty(key)) …
function mayAskOverride(loop: Node, flow: ValueFlow): boolean {
  const isAsked = (load: Node) => isCallee(load) && contains(loop, load);
  return flow.storesOf("hasOwnProperty").length > 0 && flow.loadsOf("hasOwnProperty").some(isAsked);
}

function recordLink(
  site: Node,
  sinks: Answer<Sinks>,
  object: Node | undefined,
  side: Side | undefined,
  recorder: Recorder,
): void {
  const subjects = () => recorder.subjectsOf(object);
  recordUses(site, sinks, subjects, side, recorder);
  if (leadsToUntracedObject(localSinksOf(sinks))) recorder.noteEscape(site, subjects);
}

function recordUnknownLink(site: Node, recorder: Recorder): void {
  recorder.expose(site, { subjects: ESCAPED_CLASSES, reason, when: "lists" });
  recorder.expose(site, { subjects: ESCAPED_CLASSES, reason, kinds: ["assigned"] });
}

// Only the instances that `new Plugin()` makes are followed:
//   plugins.push(new this.constructor(), Object.create(Plugin.prototype));
function leadsToUntracedObject(sinks: Sinks | undefined): boolean {
  if (!sinks || sinks.isInherited) return true;
  return sinks.uses.some((use) => useOf(use).kind === "new" || parentOf(use).type.startsWith("Class"));
}

function recordListing(site: Node, call: TracedCall | undefined, recorder: Recorder): void {
  const { flow, inventory } = recorder;
  const object = call?.args?.[0];
  const origins = object && flow.originsOf(object);
  const copy = call && copyOfListing(call.node);
  if (copy && !isCopyListed(copy, recorder)) {
    // A copy runs the getters, and the setters of its target.
    if (copy.reads && !isPlain(object, flow)) recorder.noteCondition(site, "copies");
    return;
  }
  if (!isPlain(object, flow)) recorder.noteCondition(site, "lists");
  // The listing of a built-in gives the names of its members:
  //   for (const name of Object.getOwnPropertyNames(Math)) calculator[name]?.();
  if (origins && someOf(origins).platform.size > 0 && origins.isComplete)
    inventory.unitAround(site).uses.push({ kind: "type", text: BUILT_IN_MEMBERS, at: site.start });
  // A computed key may be a link:
  //   ["prototype"].map((key) => Object.getOwnPropertyNames(classes.pop()[key]));
  if (origins && someOf(origins).isFoundByKey)
    recorder.expose(site, { subjects: ESCAPED_CLASSES, reason, when: "names-link" });
}

// Whether an object is no class or prototype, and has no members from one, as this one may:
//   const copy = {};  Object.defineProperties(copy, descriptors);  Object.getOwnPropertyNames(copy);
function isPlain(object: Node | undefined, flow: ValueFlow): boolean {
  const origins = object && allOf(flow.originsOf(object));
  if (!origins?.isClassless || origins.isBehindLiteral) return false;
  const sinks = closedSinksOf(flow.sinksOf(origins.values));
  if (!sinks || sinks.isExported || sinks.isInherited) return false;
  return !sinks.platformArguments.some(({ callee }) => callee.startsWith("definePropert"));
}

/** What follows from the uses of a prototype, or of a class itself. */
export function recordUses(
  site: Node,
  sinks: Answer<Sinks>,
  subjects: () => Subjects,
  side: Side | undefined,
  recorder: Recorder,
): void {
  const { uses, platformArguments, isExported } = someOf(sinks);
  let isLost = !closedSinksOf(sinks) || isExported;
  let isEnumerated = uses.some(isEnumeration);
  for (const argument of platformArguments) {
    const { callee, call, index } = argument;
    const copy = LISTERS.has(callee) ? copyOfListing(call) : undefined;
    if (ENUMERATORS.has(callee)) isEnumerated ||= callee !== "assign" || index > 0;
    else if (!LISTERS.has(callee)) isLost ||= !INSPECTORS.has(callee) && !isLookedUp(argument, recorder.flow);
    else if (!copy || isCopyListed(copy, recorder)) recorder.expose(call, { subjects, reason, side });
    else isLost = true;
  }
  // A method that is called on the prototype gets it as `this`:
  //   Checks.prototype.list = function () { return Object.getOwnPropertyNames(this); };  Checks.prototype.list();
  isLost ||= side !== "static" && uses.some((use) => isReceiverOfOwnMethod(use, recorder.flow));
  if (isLost) {
    recorder.expose(site, { subjects, reason, side, when: "lists" });
    recorder.expose(site, { subjects, reason, side, when: "copies", kinds: ["accessor"] });
  }
  if (isLost || isEnumerated) recorder.expose(site, { subjects, reason, side, kinds: ["assigned"] });
}

// Whether a value is only the key of a map, or the object of `Reflect`. A map that is not weak gives its keys back:
//   registry.set(Plugin.prototype, options);  for (const prototype of registry.keys()) …
function isLookedUp({ callee, call, index }: PlatformArgument, flow: ValueFlow): boolean {
  if (index !== 0 || callee !== "set") return index === 0 && (callee === "get" || callee === "delete");
  const holder = call.callee.type === "MemberExpression" ? allOf(flow.originsOf(call.callee.object)) : undefined;
  return holder !== undefined && [...holder.platform].every((name) => /^(?:WeakMap|Reflect|undefined)$/.test(name));
}

function isEnumeration(use: Node): boolean {
  if (use.type === "ObjectPattern") return hasRest(use);
  return use.parent?.type === "SpreadElement" || use.parent?.type === "ForInStatement";
}

function isReceiverOfOwnMethod(receiver: Node, flow: ValueFlow): boolean {
  const use = useOf(receiver);
  if (use.kind === "read") return gettersOf(use.name, flow).length > 0;
  return use.kind === "method" && flow.storesOf(use.name ?? "").some(isFunction);
}

/** Records the reflection that no member expression names: in strings, by computed keys, and by the console. */
function recordUnnamedReflection(recorder: Recorder): void {
  const { facts, reflectiveStrings, joins, computedReads } = recorder.inventory;
  const listsAnything = (site: Node) => (recorder.noteCondition(site, "lists"), recordUnknownLink(site, recorder));
  for (const [text, node] of reflectiveStrings) if (!isComparedOrKey(node)) recordString(text, node, recorder);
  //   console.log("%" + "o", heat);
  for (const join of joins) {
    const text = constantOf(join)?.value;
    if (typeof text === "string" && !isComparedOrKey(join)) recordString(text, join, recorder);
  }
  //   Object[isDeep ? "getOwnPropertyNames" : "keys"](value)
  for (const member of computedReads)
    if (isReflectionObject(knownValueOf(member.object) ?? member.object)) listsAnything(member);
  // In a namespace or a decorator, nothing shows what is listed.
  for (const { name, meaning, holder } of facts.dialect?.uses ?? [])
    if (meaning === "value" && /^(?:Object|Reflect)$/.test(name) && namesLister(facts.source.slice(holder)))
      recorder.expose(holder, { subjects: "all", reason });
  for (const site of recorder.flow.storesOf("showHidden")) recordInspection(site, recorder);
  const inspectors = facts.bindings.flatMap(({ name, reads }) => (name === "inspect" ? reads : []));
  for (const use of [...inspectors, ...recorder.flow.loadsOf("inspect")]) {
    const showsHidden = callOf(use)?.args?.[1];
    if (showsHidden && constantOf(showsHidden)?.value) recordInspection(showsHidden, recorder);
  }
}

// A string may be the key of a built-in or a link, or be run as code:
//   new Function("object", "return Object.getOwnPropertyNames(object.__proto__)")
function recordString(text: string, string: Node, recorder: Recorder): void {
  if (text.includes("%o")) recordInspection(string, recorder);
  if (!isOneWord(text) && !text.includes("(")) return;
  if (namesLister(text)) recorder.noteCondition(string, "lists");
  if (/^(?:prototype|__proto__|constructor)$/.test(text)) recorder.noteCondition(string, "names-link");
  if (/^getPrototypeOf$|getPrototypeOf\(|\.(?:__proto__|prototype)\s*(?:[),;]|$)/.test(text))
    recordUnknownLink(string, recorder);
  if (/\bfor ?\([\w$ ]+ in /.test(text))
    recorder.expose(string, { subjects: ESCAPED_CLASSES, reason, kinds: ["assigned"], factKind: undefined });
}

function namesLister(text: string): boolean {
  return [...LISTERS].some((name) => text.includes(name));
}

// Some options make the console print an object's inherited getters, and all members of a class or a prototype:
//   console.log("%o", heat);    console.dir(heat, { showHidden: true });    inspect(heat, true);
function recordInspection(site: Node, recorder: Recorder): void {
  if (constantOf(site)?.value === false) return;
  recorder.expose(site, { subjects: ESCAPED_CLASSES, reason, kinds: ["accessor"] });
  recorder.noteCondition(site, "lists");
}

// Whether a string is only compared, or is a constant key, which counts as a member:
//   key === "__proto__"    Object["getPrototypeOf"]    "ownKeys" in Reflect
function isComparedOrKey(string: Node): boolean {
  const parent = parentOf(string);
  if (parent.type === "BinaryExpression") return parent.operator !== "+";
  if (parent.type === "MemberExpression") return parent.property === string;
  return parent.type === "SwitchCase" || ("key" in parent && parent.key === string);
}

function isReflectionObject(node: Node): boolean {
  return node.type === "Identifier" && node.binding?.kind === "global" && /^(?:Object|Reflect)$/.test(node.name);
}
