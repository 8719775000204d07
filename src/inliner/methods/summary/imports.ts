// What a text hands to the code that it imports, and the code that it runs unseen.
import type { Binding } from "../../../analysis/binding.js";
import { allOf, someOf } from "../../../analysis/flow/search.js";
import { memberName } from "../../../analysis/keys.js";
import { constantOf, isPlainPrimitive } from "../../../analysis/values.js";
import { isCallee, isFunction, isTarget, parentOf, withExport, type Node } from "../../../syntax/tree/nodes.js";
import { childrenOf, some } from "../../../syntax/tree/walk.js";
import type { PlatformArgument } from "../flow/answers.js";
import { importBehind, isRequire } from "../flow/origins.js";
import { recordLoss } from "./escapes.js";
import type { Recorder } from "./recorder.js";
import { subjectsOfImport, type ImportTarget } from "./summary.js";

export function recordImports(recorder: Recorder): void {
  const { inventory, linkContext } = recorder;
  for (const [node, unit] of inventory.others) {
    const isLoad = node.type === "ImportExpression" || (node.type === "CallExpression" && isRequire(node));
    const source = node.type === "ImportExpression" ? node.source : node.type === "CallExpression" && node.arguments[0];
    const specifier = isLoad && source ? constantOf(source)?.value : undefined;
    if (typeof specifier === "string") recordLoad(node, specifier, recorder);
    else if (isLoad && source && loadsOwnChunk(source)) continue;
    else if (isLoad) unit.barrier ??= { reason: "computed-import", at: node.start };
    else if (node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "eval")
      unit.barrier ??= { reason: "direct-eval", at: node.start };
  }
  for (const binding of inventory.facts.bindings) {
    const [local] = binding.kind === "import" ? binding.declarations : [];
    const target = local && linkContext.locate(importBehind(local).specifier);
    if (local && typeof target === "string") recordOutsideUses(local, binding, target, recorder);
  }
  for (const statement of inventory.facts.program.body) {
    const source = "source" in statement ? statement.source : undefined;
    if (source && linkContext.locate(String(source.value)) === "outside") recorder.noteCondition(statement, "imports");
  }
  // An element is a call of a runtime that the compiler imports.
  for (const element of inventory.facts.dialect?.elements ?? []) recorder.noteCondition(element, "shares");
  for (const [node] of inventory.others) if (isUnparsedLink(node, recorder)) recorder.noteCondition(node, "shares");
  for (const use of inventory.facts.globals.get("define")?.reads ?? [])
    if (startsAmdModule(use)) recorder.noteCondition(use, "shares");
  recordGlobals(recorder);
  recordWasmImports(recorder);
}

// TypeScript that is kept as text, where nothing shows what is handed over:
//   import server = require("server");    export = plugin;    export namespace Plugins { export const log = plugin; }
function isUnparsedLink(node: Node, { inventory, linkContext }: Recorder): boolean {
  if (node.type !== "OpaqueDeclaration") return false;
  const text = inventory.facts.source.slice(withExport(node));
  return /\brequire\s*\(/.test(text) || (linkContext.isEntry && /^export\s*(?:=|namespace|module)/.test(text));
}

//   define(["server"], function (server) { server.use(new Plugin()); });
function startsAmdModule(define: Node): boolean {
  return isCallee(define) && parentOf(parentOf(define)).parent?.type === "Program";
}

// The names that a binary imports are spelled in that binary:
//   WebAssembly.instantiateStreaming(fetch("game.wasm"), { env: new Host() });
function recordWasmImports(recorder: Recorder): void {
  for (const use of recorder.inventory.facts.globals.get("WebAssembly")?.reads ?? []) {
    const call = parentOf(use).parent;
    const given = call && "arguments" in call ? call.arguments[1] : undefined;
    if (given)
      recorder.expose(use, {
        subjects: recorder.knownSubjectsOf(withContents(given, recorder)),
        reason: "outside-code",
      });
  }
}

// A package can find what it is not handed:
//   import { start } from "server";  globalThis.adapter = new Adapter();  start();
function recordGlobals(recorder: Recorder): void {
  const { globals } = recorder.inventory.facts;
  for (const use of ["globalThis", "window", "self", "global"].flatMap((name) => globals.get(name)?.reads ?? [])) {
    const subjects = () => recorder.knownSubjectsOf(valuesPutInto(use, recorder));
    recorder.expose(use, { subjects, reason: "outside-code", when: "imports" });
  }
}

/** The value in `object.a.b = value`, with its contents. */
export function valuesPutInto(object: Node, recorder: Recorder): Node[] {
  let target = object;
  while (target.parent?.type === "MemberExpression") target = target.parent;
  return target.parent?.type === "AssignmentExpression" ? withContents(target.parent.right, recorder) : [];
}

// The runtime of webpack and Rspack:
//   import("./" + __webpack_require__.u(chunkId));
function loadsOwnChunk(specifier: Node): boolean {
  return some(
    specifier,
    (node) =>
      node.type === "MemberExpression" &&
      node.object.type === "Identifier" &&
      node.object.name === "__webpack_require__" &&
      memberName(node) === "u",
  );
}

function recordLoad(load: Node, specifier: string, recorder: Recorder): void {
  const target = recorder.linkContext.locate(specifier);
  if (target === "outside") recorder.noteCondition(load, "imports");
  if (typeof target === "string") return recordOutsideUses(load, load, target, recorder);
  recordLoss(load, subjectsOfImport(specifier, "*"), recorder);
}

const MAX_OUTSIDE_VALUES = 300;

/**
 * Follows what comes from outside, with its members and results, to the values that the program hands to it:
 *   import { use } from "server";  use(new Plugin());
 * Node calls only names that are known, on any object but one that it is given directly.
 */
function recordOutsideUses(
  site: Node,
  start: Node | Binding,
  target: Exclude<ImportTarget, number>,
  recorder: Recorder,
): void {
  const share = (at: Node) => target === "outside" && recorder.noteCondition(at, "shares");
  const hand = (value: Node) => {
    if (holdsNothing(value, recorder)) return;
    share(value);
    const subjects = recorder.knownSubjectsOf(withContents(value, recorder));
    recorder.expose(value, { subjects, reason: "outside-code" });
  };
  const values = new Set([start]);
  const passedOn: Node[] = [];
  for (const value of values) {
    const sinks = recorder.flow.sinksOf([value]);
    const { uses, unknownCalls, isStored, isExported, platformArguments } = someOf(sinks);
    passedOn.push(...unknownCalls);
    if (
      !sinks.isComplete ||
      isStored ||
      isExported ||
      !platformArguments.every(onlyPrints) ||
      values.size > MAX_OUTSIDE_VALUES
    )
      share(site);
    if (values.size > MAX_OUTSIDE_VALUES) return;
    for (const use of uses) {
      const parent = parentOf(use);
      if (use.type === "ObjectPattern" || use.type === "ArrayPattern")
        for (const each of bindingsIn(use)) values.add(each);
      else if (parent.type === "CallExpression" || parent.type === "NewExpression") {
        values.add(parent);
        for (const argument of parent.arguments) {
          // The promise of a module is the language's own.
          if (isReaction(use, start) && isFunction(argument))
            argument.params.flatMap(bindingsIn).forEach((each) => values.add(each));
          else hand(argument);
        }
      } else if (parent.type !== "MemberExpression") {
        if (!/^(?:Unary|Binary)Expression$|^(?:If|Expression)Statement$/.test(parent.type)) share(use);
      } else if (!isTarget(parent)) values.add(parent);
      else hand(parent.parent?.type === "AssignmentExpression" ? parent.parent.right : parent);
    }
  }
  if (passedOn.some((call) => !values.has(call))) share(site);
}

// Other functions of the platform may call what they get:
//   setTimeout(use, 0, new Plugin());
function onlyPrints({ call: { callee } }: PlatformArgument): boolean {
  return callee.type === "MemberExpression" && callee.object.type === "Identifier" && callee.object.name === "console";
}

function isReaction(callee: Node, load: Node | Binding): boolean {
  if (callee.type !== "MemberExpression" || callee.object !== load) return false;
  return callee.object.type === "ImportExpression" && /^(?:then|catch)$/.test(memberName(callee) ?? "");
}

export function bindingsIn(pattern: Node): Binding[] {
  if (pattern.type === "Identifier") return pattern.binding ? [pattern.binding] : [];
  if (pattern.type === "AssignmentPattern") return bindingsIn(pattern.left);
  return pattern.type === "Property" ? bindingsIn(pattern.value) : childrenOf(pattern).flatMap(bindingsIn);
}

/** A primitive, an empty literal that is never filled, or the result of the very function that it is handed to. */
export function holdsNothing(value: Node, recorder: Recorder): boolean {
  if (isPlainPrimitive(value)) return true;
  if (value.type === "CallExpression" && value.parent?.type === "CallExpression")
    return rootOf(value) !== undefined && rootOf(value) === rootOf(value.parent);
  const origins = allOf(recorder.flow.originsOf(value));
  if (!origins || origins.owners.size + origins.imports.length > 0 || mayBeContainer(origins.platform)) return false;
  return [...origins.values].every((each) => /Literal$|^Binary/.test(each.type) || isLeftEmpty(each, recorder));
}

//   use(new Map([["log", new Plugin()]]));
function mayBeContainer(platformNames: ReadonlySet<string>): boolean {
  return [...platformNames].some((name) => !/^(?:undefined|NaN|Infinity|Date|RegExp|URL)$/.test(name));
}

function rootOf(expression: Node): Binding | undefined {
  let at = expression;
  while (at.type === "CallExpression" || at.type === "MemberExpression") at = "callee" in at ? at.callee : at.object;
  return at.type === "Identifier" ? at.binding : undefined;
}

function isLeftEmpty(literal: Node, { flow }: Recorder): boolean {
  if (literal.type !== "ObjectExpression") return false;
  if (!literal.properties.every((each) => each.type === "Property" && isPlainPrimitive(each.value))) return false;
  const sinks = allOf(flow.sinksOf([literal]));
  if (!sinks || sinks.isStored || sinks.platformArguments.length > 0 || sinks.unknownCalls.length > 1) return false;
  return !sinks.uses.some(({ parent }) => parent?.type === "MemberExpression" && isTarget(parent));
}

/** A value, and what the literals that it may be hold, a few levels down. */
function withContents(value: Node, { flow }: Recorder): Node[] {
  const found = new Set([value]);
  for (const each of found) {
    for (const literal of found.size < MAX_OUTSIDE_VALUES ? someOf(flow.retracedOriginsOf(each)).values : []) {
      if (literal.type !== "ObjectExpression" && literal.type !== "ArrayExpression") continue;
      for (const item of childrenOf(literal)) found.add(item.type === "Property" ? item.value : item);
    }
  }
  return [...found];
}
