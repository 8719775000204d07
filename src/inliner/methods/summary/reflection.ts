// Finds the code that may list the methods of a class, and the code that sets what a class inherits from.
import { enclosingFunctionOf } from "../../../analysis/binding.js";
import { allOf, someOf, type Answer } from "../../../analysis/flow/search.js";
import { memberName } from "../../../analysis/keys.js";
import { isFunction, parentOf, type Node, type NodeOf } from "../../../syntax/tree/nodes.js";
import { some } from "../../../syntax/tree/walk.js";
import { closedSinksOf, type CallNode, type Sinks } from "../flow/answers.js";
import { callsAmong, type ValueFlow } from "../flow/value-flow.js";
import { onlyCopies } from "./copying.js";
import { known, type Recorder } from "./recorder.js";
import { ANY_CLASS, LISTERS, type Side, type Subjects } from "./summary.js";

/** The built-ins that neither list an object nor keep it. */
const INSPECTORS = new Set(
  `Object create getPrototypeOf setPrototypeOf isPrototypeOf defineProperty defineProperties getOwnPropertyDescriptor
  getOwnPropertySymbols hasOwnProperty hasOwn has is propertyIsEnumerable isExtensible isFrozen isSealed freeze seal
  preventExtensions isArray toString construct`.split(/\s+/),
);
/** These take it for the key of a map, or for the object of `Reflect`. */
const KEYED = new Set(["get", "set", "delete"]);
const ENUMERATORS = new Set(["keys", "values", "entries", "assign", "stringify", "log"]);

const reason = "listed-prototype";

export function recordReflection(recorder: Recorder): void {
  const { flow } = recorder;
  const sinksOf = (load: Node) => flow.sinksOf(valuesOf(load));
  for (const name of ["prototype", "__proto__", "constructor"]) {
    for (const load of flow.loadsOf(name)) {
      const side = name === "constructor" ? "static" : name === "prototype" ? "instance" : undefined;
      const object = load.type === "MemberExpression" ? load.object : parentOf(load);
      recordLink(load, sinksOf(load), object, side, recorder);
    }
  }
  forEachCall("getPrototypeOf", recorder, (site, call, [object]) => {
    if (call) recordLink(site, flow.sinksOf([call]), object, undefined, recorder);
    else recorder.expose(site, { subjects: ANY_CLASS, reason, when: "lists" });
  });
  for (const name of LISTERS) {
    forEachCall(name, recorder, (site, call, [object]) => {
      if (call && name === "getOwnPropertyDescriptors" && isDefinedAtOnce(call)) return;
      if (!object || !allOf(flow.originsOf(object))?.isClassless) recorder.noteCondition(site, "lists");
    });
  }
  recordHeritage(recorder);
  for (const [loop] of recorder.inventory.others) {
    if (loop.type !== "ForInStatement" || skipsInherited(loop)) continue;
    recorder.expose(loop, { subjects: () => recorder.subjectsOf(loop.right), reason, kinds: ["assigned"] });
  }
}

/** For the prototype or the constructor that is taken from `object`. */
function recordLink(
  site: Node,
  sinks: Answer<Sinks>,
  object: Node | undefined,
  side: Side | undefined,
  recorder: Recorder,
): void {
  recordUses(site, sinks, () => recorder.listedSubjectsOf(object), side, recorder);
  if (leadsToUntracedObject(closedSinksOf(sinks)))
    recorder.expose(site, {
      subjects: () => recorder.knownSubjectsOf([object]),
      reason: "outside-code",
      when: "shares",
    });
}

// Only the instances that `new Plugin()` makes are followed:
//   plugins.push(new this.constructor(), Object.create(Plugin.prototype));
function leadsToUntracedObject(sinks: Sinks | undefined): boolean {
  if (!sinks) return true;
  const { isStored, isExported, platformArguments, uses } = sinks;
  const isConstructed = ({ parent }: Node) => parent?.type === "NewExpression";
  return isStored || isExported || platformArguments.length > 0 || uses.some(isConstructed);
}

// Compilers write this for `...source`. With a prototype for its target, it is a mixin:
//   Object.defineProperties(target, Object.getOwnPropertyDescriptors(source))
function isDefinedAtOnce({ parent }: Node): boolean {
  if (parent?.type !== "CallExpression") return false;
  return isMember(parent.callee, "defineProperties") && !isMember(parent.arguments[0], "prototype");
}

function isMember(node: Node | undefined, name: string): boolean {
  return node?.type === "MemberExpression" && memberName(node) === name;
}

/** A member expression itself, or the variable that a pattern reads the member into. */
function valuesOf(load: Node) {
  const target = load.type === "Property" && load.value.type === "AssignmentPattern" ? load.value.left : undefined;
  const value = load.type === "Property" ? (target ?? load.value) : load;
  return value.type === "Identifier" && value.binding ? [value.binding] : [value];
}

type CallVisitor = (site: Node, call: CallNode | undefined, args: readonly Node[]) => void;

/** Visits the calls of the built-ins of a name, and once without a call for each that may have others. */
function forEachCall(name: string, { flow }: Recorder, visit: CallVisitor): void {
  for (const load of flow.loadsOf(name)) {
    const calls = callsAmong(flow.sinksOf(valuesOf(load)));
    for (const { node, args = [] } of someOf(calls)) visit(node, node, args);
    if (!calls.isComplete) visit(load, undefined, []);
  }
}

/** What follows from the uses of a prototype, or of a class itself. */
export function recordUses(
  site: Node,
  sinks: Answer<Sinks>,
  subjectsOf: () => Subjects,
  side: Side | undefined,
  recorder: Recorder,
): void {
  const { flow } = recorder;
  const { uses, platformArguments, isExported } = someOf(sinks);
  let isLost = !closedSinksOf(sinks) || isExported;
  let isEnumerated = uses.some(isEnumeration);
  for (const { callee, call, index } of platformArguments) {
    if (ENUMERATORS.has(callee)) isEnumerated ||= callee !== "assign" || index > 0;
    else if (!LISTERS.has(callee)) isLost ||= !INSPECTORS.has(callee) && !(KEYED.has(callee) && index === 0);
    else if (subjectsOf().isPartial && callee !== "getOwnPropertyDescriptors" && onlyCopies(call, flow)) {
      recorder.expose(call, { subjects: known(subjectsOf()), reason, side });
      recorder.expose(call, { subjects: ANY_CLASS, reason, side, kinds: ["accessor"] });
    } else recorder.expose(call, { subjects: subjectsOf(), reason, side });
  }
  //   Checks.prototype.list = function () { return Object.getOwnPropertyNames(this); };  Checks.prototype.list();
  isLost ||= side === "instance" && uses.some((use) => isReceiverOfOwnMethod(use, recorder));
  if (isLost) {
    const subjects = () => (isInUnnamedFunction(site, flow) ? known(subjectsOf()) : subjectsOf());
    recorder.expose(site, { subjects, reason, side, when: "lists" });
  }
  if (isLost || isEnumerated) recorder.expose(site, { subjects: subjectsOf, reason, side, kinds: ["assigned"] });
}

/** It stands in a helper that is kept in an object, under a name that nothing spells. */
function isInUnnamedFunction(site: Node, flow: ValueFlow): boolean {
  const fn = enclosingFunctionOf(site);
  if (!isFunction(fn) || fn.parent?.type === "MethodDefinition") return false;
  const sinks = allOf(flow.sinksOf([fn]));
  if (!sinks?.isUnread || sinks.isExported) return false;
  return sinks.uses.length + sinks.platformArguments.length + sinks.unknownCalls.length === 0;
}

function isEnumeration(use: Node): boolean {
  if (use.type === "ObjectPattern") return use.properties.some(({ type }) => type === "RestElement");
  return use.parent?.type === "SpreadElement" || use.parent?.type === "ForInStatement";
}

function isReceiverOfOwnMethod({ parent }: Node, { flow }: Recorder): boolean {
  if (parent?.type !== "MemberExpression" || parent.parent?.type !== "CallExpression") return false;
  return parent.parent.callee === parent && flow.storesOf(memberName(parent) ?? "").some(isFunction);
}

//   for (const key in object) if (Object.hasOwn(object, key)) …
function skipsInherited({ body }: NodeOf<"ForInStatement">): boolean {
  const [first, more] = body.type === "BlockStatement" ? body.body : [body];
  if (first?.type !== "IfStatement" || first.alternate) return false;
  let test: Node = first.test;
  while (test.type === "LogicalExpression" && test.operator === "&&") test = test.left;
  if (test.type === "UnaryExpression" && test === first.test && first.consequent.type === "ContinueStatement")
    return test.operator === "!" && isOwnTest(test.argument);
  return !more && isOwnTest(test);
}

function isOwnTest(test: Node): boolean {
  const namesOwn = (node: Node) =>
    node.type === "MemberExpression" && /^hasOwn(?:Property)?$/.test(memberName(node) ?? "");
  return test.type === "CallExpression" && some(test.callee, namesOwn);
}

//   Upper.prototype = Object.create(Transform.prototype);  Object.setPrototypeOf(Upper.prototype, Transform.prototype);
function recordHeritage(recorder: Recorder): void {
  const inherit = (child: Node | undefined, parent: Node | undefined) => {
    if (!child) return;
    for (const index of recorder.subjectsOf(child).classes)
      recorder.classes[index]?.parents.push(recorder.subjectsOf(parent));
    if (mayBeLiteral(child, recorder.flow))
      recorder.expose(child, { subjects: recorder.knownSubjectsOf([parent]), reason });
  };
  for (const value of [...recorder.flow.storesOf("prototype"), ...recorder.flow.storesOf("__proto__")]) {
    const { parent } = value;
    if (parent?.type !== "AssignmentExpression" || parent.left.type !== "MemberExpression") continue;
    const child = parent.left.object;
    inherit(child, value);
    if (isHeldElsewhere(parent))
      recorder.expose(parent, { subjects: recorder.knownSubjectsOf([child]), reason, kinds: ["assigned"] });
  }
  forEachCall("setPrototypeOf", recorder, (_, __, [child, parent]) => inherit(child, parent));
}

// A literal is taken to be of no class, wherever it is listed:
//   const options = {};  Object.setPrototypeOf(options, Defaults.prototype);  for (const key in options) …
function mayBeLiteral(node: Node, flow: ValueFlow): boolean {
  return [...someOf(flow.originsOf(node)).values].some(
    ({ type }) => type === "ObjectExpression" || type === "ArrayExpression",
  );
}

// The prototype can then be listed by its other name:
//   Query.fn = Query.prototype = {};  Query.prototype.first = function () {};  Object.keys(Query.fn);
function isHeldElsewhere(assignment: NodeOf<"AssignmentExpression">): boolean {
  const isFresh = /^(?:Object|New|Call)Expression$/.test(assignment.right.type);
  return !isFresh || !/^(?:ExpressionStatement|SequenceExpression)$/.test(parentOf(assignment).type);
}
