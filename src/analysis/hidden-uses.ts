// Finds the bindings that may have hidden uses: references that a scope analyser cannot see, or resolves wrongly.
import { getOrInsert } from "../syntax/collections.js";
import type { ParseNotes } from "../syntax/link.js";
import { contains, isFunction, parentOf, type Node } from "../syntax/tree/nodes.js";
import { nodesIn } from "../syntax/tree/walk.js";
import type { Dialect } from "../syntax/typescript/dialect.js";
import { bindingsNamedIn, type Binding, type HiddenUse } from "./binding.js";
import { COMMONJS_NAMES } from "./built-ins.js";
import { declarerOf, variableScopeOf } from "./declarations.js";
import type { Facts } from "./facts.js";
import { modeOf } from "./strictness.js";

export function markHiddenUses(facts: Facts, { withAndAsmNodes }: ParseNotes): void {
  const allBindings = [...facts.bindings, ...facts.globals.values()];
  for (const site of directEvalsOf(allBindings, facts.dialect)) markDynamic(facts, site, "direct-eval");
  const seenByEval = new Set(facts.dynamicNodes.keys());
  for (const node of withAndAsmNodes) markWithOrAsm(facts, node);

  const blockFunctions = facts.bindings.filter(isSloppyBlockFunction);
  const blockFunctionSites = new Map<string, Set<Node>>();
  for (const { name, scope } of blockFunctions) {
    const sites = getOrInsert(blockFunctionSites, name, () => new Set());
    for (let at: Node | null = scope; at && !sites.has(at); at = at.parent) sites.add(at);
    facts.unboundNames.add(name);
    facts.blockFunctionNames.add(name);
  }
  for (const binding of blockFunctions) binding.hiddenUse ??= "block-function";

  for (const binding of allBindings) {
    // `eval("discount(50)")` uses any name that is in scope, and in sloppy code it can declare one.
    if (seenByEval.has(binding.scope)) binding.hiddenUse ??= "direct-eval";
    if (blockFunctionSites.get(binding.name)?.has(binding.scope)) binding.hiddenUse ??= "block-function";
    if (binding.kind === "global") continue;
    if (binding.scope === facts.program && facts.sourceType === "script") binding.hiddenUse ??= "script-global";
    if (isTwoBindingsInOne(binding) || isWrapperParameter(binding.name, binding.scope, facts))
      binding.hiddenUse ??= "redeclared";
    if (binding.kind === "catch") markRedeclaredCatchParameter(binding);
  }
}

// An `eval` in a namespace or an enum counts too, though it has no node of its own:
//   const rate = 2;  namespace Formula { export const total = eval("rate * 3"); }
function directEvalsOf(bindings: readonly Binding[], dialect: Dialect | undefined): Node[] {
  const reads = bindings.filter(({ name }) => name === "eval").flatMap(({ reads }) => reads);
  const unseen = dialect?.uses.filter(({ name, meaning }) => name === "eval" && meaning === "value") ?? [];
  const isCalled = (use: Node) => use.parent?.type === "CallExpression" && use.parent.callee === use;
  return [...reads.filter(isCalled), ...unseen.map(({ holder }) => holder)];
}

function markDynamic({ dynamicNodes }: Facts, node: Node, hiddenUse: HiddenUse): void {
  for (let at: Node | null = node; at && !dynamicNodes.has(at); at = at.parent) dynamicNodes.set(at, hiddenUse);
}

// Inside `with` any name may mean a property, and an asm.js module must keep its exact shape:
//   with ({ size: 99 }) log(size);
function markWithOrAsm(facts: Facts, root: Node): void {
  const hiddenUse = root.type === "WithStatement" ? "with" : "asm";
  markDynamic(facts, root, hiddenUse);
  for (const binding of bindingsNamedIn(root)) binding.hiddenUse ??= hiddenUse;
  for (const node of nodesIn(root)) {
    if (isFunction(node) || node.type === "StaticBlock" || node.type === "PropertyDefinition")
      facts.dynamicNodes.set(node, hiddenUse);
  }
}

// Outside strict code, reaching a plain function in a block also assigns it to a `var` of the function around it:
//   function greeting() {}  if (formal) { function greeting() {} }  greeting();
export function isSloppyBlockFunction(binding: Binding): boolean {
  if (binding.kind !== "function") return false;
  return binding.declarations.some((identifier) => {
    const declaration = parentOf(identifier);
    if (declaration.type !== "FunctionDeclaration" || declaration.async || declaration.generator) return false;
    const around = parentOf(declaration);
    return around !== variableScopeOf(declaration) && modeOf(around) !== "strict";
  });
}

// Declarations that share a name but not always a value:
//   function f(a, b = () => a) { var a; }    function g(a, a) {}    var h; function h() {}    class C {} C = 1;
function isTwoBindingsInOne(binding: Binding): boolean {
  const { kind, scope, declarations } = binding;
  if (kind === "class") return binding.writes.length > 0;
  if (binding.name === "arguments") return declarations.length > 0;
  if (declarations.length < 2) return false;
  if (kind === "function" || declarations.slice(1).some((each) => declarerOf(each)?.type !== "VariableDeclarator")) {
    return true;
  }
  return isFunction(scope) && scope.params.some((parameter) => parameter.type !== "Identifier");
}

// The top level of a CommonJS file is the body of a function with parameters such as `module`. A `var` of such a name
// already has a value, and no other declaration may take the name:
//   var exports; exports.ready = true;    (() => { class module {} log(module); })();
export function isWrapperParameter(name: string, scope: Node, facts: Facts): boolean {
  return scope === facts.program && facts.sourceType === "commonjs" && COMMONJS_NAMES.has(name);
}

// One identifier declares the outer variable and writes the caught one:
//   try {} catch (e) { var e = 2; }
function markRedeclaredCatchParameter(caught: Binding): void {
  for (const node of nodesIn(caught.scope, (each) => !isFunction(each))) {
    const declared = node.type === "Identifier" && node.role === "declare" ? node.binding : undefined;
    if (declared?.name !== caught.name || contains(caught.scope, declared.scope)) continue;
    declared.hiddenUse ??= "redeclared";
    caught.hiddenUse ??= "redeclared";
  }
}
