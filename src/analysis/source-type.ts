import type { PageLoad, SourceType } from "../syntax/language.js";
import { closest, contains, isModuleSyntax, isOperandOf, isTypeOnly } from "../syntax/tree/nodes.js";
import type { Identifier, Node, Program } from "../syntax/tree/nodes.js";
import { some } from "../syntax/tree/walk.js";
import { holdsTopLevelAwait } from "./awaits.js";
import { enclosingFunctionOf, type Binding } from "./binding.js";
import type { Facts } from "./facts.js";
import { isSloppyBlockFunction } from "./hidden-uses.js";
import { moduleRequestsOf, specifierOf } from "./module-entries.js";
import { timingOf } from "./order.js";

/**
 * The source type of a file for which no option or extension gives one. "script" covers every file that may run in more
 * than one way, and makes the safest assumptions: its top level is global, and its code may be strict or sloppy.
 */
export function detectSourceType(isModule: boolean, globals: Facts["globals"], pageLoad?: PageLoad): SourceType {
  if (isModule) return "module";
  // A page's script may have a `require` from Electron or an AMD loader, and its functions are still globals:
  //   function save() {}  require(["editor"], start);    <button onclick="save()">
  return usesCommonJs(globals) && !pageLoad ? "commonjs" : "script";
}

// In a script this calls a function named `await`, and in a module it waits. The trees differ, so no rewrite of one is
// known to be right for the other:
//   await (0, settings.load)();
export function hasAmbiguousAwait(program: Program, globals: Facts["globals"]): boolean {
  const reads = globals.get("await")?.reads ?? [];
  return reads.length > 0 && reads.every((use) => enclosingFunctionOf(use) === program);
}

// In sloppy code a function in a block is also assigned to a variable of the function around it. In a module it is not:
//   function e() {}  function render() { if (long) { function e() {} } e(); }
export function hasAmbiguousBlockFunction({ bindings, globals, blockFunctionNames }: Facts): boolean {
  const namesakes = [...bindings, ...globals.values()].filter(({ name }) => blockFunctionNames.has(name));
  return namesakes.filter(isSloppyBlockFunction).some((inner) => {
    const fn = enclosingFunctionOf(inner.scope);
    const isHidden = (outer: Binding) =>
      outer !== inner && outer.name === inner.name && contains(outer.scope, inner.scope);
    const isUsedInFunction = ({ uses }: Binding) => uses.some((use) => contains(fn, use));
    return namesakes.some((outer) => isHidden(outer) && isUsedInFunction(outer));
  });
}

/** Whether the top level uses `require`, `module` or `exports` unconditionally. */
function usesCommonJs(globals: Facts["globals"]): boolean {
  return ["require", "module", "exports"].some((name) => globals.get(name)?.reads.some(isUnguarded));
}

// A file whose top level uses `require`, `module` or `exports` is taken for CommonJS, whose functions are private. So
// no rewrite may bring such a use to the top level of a script, as inlining the function here would:
//   function onReady() {}  (function () { require(["app"]); })();
export function referencesCommonJs(bindings: readonly Binding[]): boolean {
  return bindings.some(({ kind, name }) => kind === "global" && /^(?:require|module|exports)$/.test(name));
}

function isUnguarded(use: Identifier): boolean {
  return !isOperandOf(use, "typeof") && !closest(use, (at) => at.parent !== null && timingOf(at) !== "always");
}

/** Whether a specifier names a package. */
export function isPackageSpecifier(specifier: string): boolean {
  return /^(?:node:|(?:@[\w-][\w.-]*\/)?[\w-][\w.-]*(?:\/|$))/.test(specifier);
}

/** Whether a module imports a file of the project, and so may be part of an import cycle. */
export function importsFromProject(program: Program): boolean {
  return specifiersIn(program).some((specifier) => !isPackageSpecifier(specifier));
}

/**
 * Whether a file may load a package, directly or through another source file. Other chunks do not count, since their
 * packages are bundled.
 */
export function mayLoadPackage(program: Program, isChunk: boolean): boolean {
  return specifiersIn(program).some((each) => (!isChunk || isPackageSpecifier(each)) && !each.startsWith("node:"));
}

function specifiersIn(program: Program): string[] {
  return moduleRequestsOf(program).flatMap((each) => (isTypeOnly(each) ? [] : specifierOf(each)));
}

/** Whether a program can only be read as a module. */
export function hasModuleSyntax(program: Program): boolean {
  if (program.body.some(isModuleSyntax)) return true;
  const isImportMeta = (node: Node) => node.type === "MetaProperty" && node.meta.name === "import";
  return some(program, isImportMeta) || holdsTopLevelAwait(program);
}

/** Whether a node is in the top-level code of a script, where a declaration makes a global. */
export function isAtScriptTop(node: Node, facts: Facts): boolean {
  return facts.sourceType === "script" && enclosingFunctionOf(node) === facts.program;
}
