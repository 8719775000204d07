// Whether code would mean the same in another place. The rules hold for an inlined body and for a moved value alike.
import { enclosingFunctionOf, type Binding } from "../analysis/binding.js";
import { bodyOf, type Body } from "../analysis/body.js";
import { thisOwnerOf } from "../analysis/effects.js";
import type { Facts } from "../analysis/facts.js";
import { depthOf, heightOf } from "../analysis/nesting.js";
import { directivesOf, hasToolDirective, modeOf } from "../analysis/strictness.js";
import { MAX_OUTPUT_DEPTH } from "../syntax/limits.js";
import { closest, contains, isClass, isFunction, type Node } from "../syntax/tree/nodes.js";
import type { Context } from "./context.js";
import { whyNotMadeAt } from "./gate.js";
import { isShadowedAt } from "./names.js";
import type { ReasonCode } from "./reasons.js";

export function whyNotPortable(code: Node, site: Node, context: Context): ReasonCode | undefined {
  const dynamic = context.facts.dynamicNodes.get(enclosingFunctionOf(site)) ?? context.facts.dynamicNodes.get(code);
  if (dynamic) return dynamic;
  const body = bodyOf(code);
  if (isOutOfScope(site, body.free) || seesOtherInstance(code, site, body)) return "before-definition";
  if (referencesBlockFunction(body)) return "block-function";
  if (usesLexicalThis(code, body) && thisOwnerOf(code) !== thisOwnerOf(site)) return "this";
  if (seesOtherPrivateName(code, site, body)) return "private-name";
  if (body.usesReservedName) return "reserved-name";
  if (nestsTooDeeply(code, site, body, context.facts)) return "too-deep";
  return isShadowedAt(site, body.free, context) ? "name-clash" : context.types.whyTextMustStay(code, site);
}

/**
 * `whyNotPortable`, with the further rules for code that moves whole, where a function keeps its directives and its
 * `this`.
 */
export function whyNotMovable(code: Node, site: Node, context: Context): ReasonCode | undefined {
  if (isFunction(code) && hasToolDirective(code)) return "directive";
  const refusal = whyNotPortable(code, site, context);
  if (refusal) return refusal;
  if (suspendsOtherFunction(code, site)) return "async";
  return changesMode(code, site) ? "strictness" : whyNotMadeAt(site, code);
}

// Each class has private names of its own:
//   class A { #id; run() { const read = (a) => a.#id; return class B { #id; get(a) { return read(a); } }; } }
function seesOtherPrivateName(code: Node, site: Node, { usesPrivateName }: Body): boolean {
  return usesPrivateName && classAround(code) !== classAround(site);
}

// An `await` or `yield` suspends the function that it is in, so it must not move to another:
//   async function load() { const Model = class extends (await base) {}; return (() => new Model())(); }
function suspendsOtherFunction(code: Node, site: Node): boolean {
  return !isFunction(code) && enclosingFunctionOf(code) !== enclosingFunctionOf(site) && bodyOf(code).suspends;
}

function nestsTooDeeply(code: Node, site: Node, { size }: Body, facts: Facts): boolean {
  const depth = depthOf(site);
  const maxHeight = code.editedAt === undefined && !code.isNew ? Math.min(size, facts.depth + 1) : size;
  if (depth + maxHeight <= MAX_OUTPUT_DEPTH) return false;
  return depth > depthOf(code) && depth + heightOf(code) > MAX_OUTPUT_DEPTH;
}

// Which `helper` is called depends on where the call stands, in a way that no binding records:
//   const run = () => helper();  function caller() { { function helper() {} } run(); }
function referencesBlockFunction({ free }: Body): boolean {
  return free.some(({ hiddenUse }) => hiddenUse === "block-function");
}

// An arrow takes `this`, `super`, `new.target` and `arguments` from the function around it:
//   method() { const size = () => this.size; return function () { return size(); }; }
function usesLexicalThis(code: Node, body: Body): boolean {
  if (code.type === "FunctionDeclaration" || code.type === "FunctionExpression") return false;
  return body.thisUses.length > 0 || body.usesSuperOrNewTarget || body.free.some(({ name }) => name === "arguments");
}

export function classAround(node: Node): Node | undefined {
  return closest(node.parent, ({ type }) => type === "ClassBody");
}

// A function without a directive takes its mode from where it stands:
//   function self() { return this; }  class Box { static read = self; }
function changesMode(code: Node, site: Node): boolean {
  if (isClass(code) || directivesOf(code).includes("use strict") || modeOf(code) === modeOf(site)) return false;
  return code.type === "FunctionDeclaration" || code.type === "FunctionExpression" || bodyOf(code).dependsOnMode;
}

// A `var` can be used outside the block whose variables its value references:
//   { const step = 2; var next = (n) => n + step; }  next(1);
export function isOutOfScope(site: Node, bindings: Iterable<Binding>): boolean {
  let known: Node | undefined;
  for (const { scope } of bindings) {
    if (scope !== known && (scope === site || !contains(scope, site))) return true;
    known = scope;
  }
  return false;
}

/** Whether a new reference to a variable may stand at `site`: it is in scope there, and nothing shadows it. */
export function isVisibleAt(site: Node, binding: Binding, context: Context): boolean {
  return !isOutOfScope(site, [binding]) && !isShadowedAt(site, [binding], context);
}

// Some declarations create more than one variable. A loop's head has its own, and so has the inside of a class:
//   for (let i = 0, first = () => i; i < 3; i++) log(first());
//   const read = () => Table;  class Table { static self = read(); }
function seesOtherInstance(code: Node, site: Node, { free }: Body): boolean {
  for (const { scope, kind, declarations, hasEarlyUse, writes } of free) {
    const head = scope.type === "ForStatement" && writes.length > 0 ? scope.init : undefined;
    const region = kind === "class" && hasEarlyUse ? declarations[0]?.parent : head;
    if (region && contains(region, code) !== contains(region, site)) return true;
  }
  return false;
}
