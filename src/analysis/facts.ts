import type { Dialect } from "../syntax/dialect.js";
import type { ParsedFile } from "../syntax/parse.js";
import type { SourceText } from "../syntax/source-text.js";
import { isCallee, isFunction, isTarget, parentOf } from "../syntax/tree.js";
import type { Identifier, Node, Program } from "../syntax/tree.js";
import type { SourceType } from "../types.js";
import { Binding, type Pin } from "./binding.js";
import { isTrustedGlobal } from "./built-ins.js";
import { namerOf } from "./declarations.js";
import { markExportNames } from "./export-names.js";
import { pinBindings } from "./pins.js";
import { resolveNames } from "./resolve-names.js";
import { importsFromProject, usesCommonJs } from "./source-type.js";
import { modeOf } from "./strictness.js";
import { applyDialect } from "./unseen.js";

/** What is known about a file as a whole. Edits keep it true. */
export interface Facts {
  source: SourceText;
  program: Program;
  sourceType: SourceType;
  hasLet: boolean;
  /** Another module may use the exports before this one has run. */
  mayBeInCycle: boolean;
  /** The file reads `.callee` somewhere, so a function with `arguments` may get hold of itself. */
  readsCallee: boolean;
  hasMarkedCall: boolean;
  /** Every declared binding, also those that have since lost their declarations. */
  bindings: Binding[];
  globals: Map<string, Binding>;
  /** The nodes around a direct `eval`, a `with` or an asm.js module, and the functions within the last two. */
  dynamicNodes: Map<Node, Pin>;
  dialect: Dialect | undefined;
  isTyped: boolean;
  /** Names that are in use with no binding to show it: in types and elements, or by a sloppy function in a block. */
  unboundNames: Set<string>;
}

export function analyse(file: ParsedFile, sourceType: SourceType | undefined): Facts {
  const { source, program, isModule, hasLet, dialect, landmarks } = file;
  const { bindings, globals } = resolveNames(program, isModule);
  const facts: Facts = {
    source,
    program,
    sourceType: sourceType ?? (isModule ? "module" : "script"),
    hasLet,
    mayBeInCycle: importsFromProject(program),
    readsCallee: landmarks.spellsCallee,
    hasMarkedCall: landmarks.hasMarkedCall,
    bindings,
    globals,
    dynamicNodes: new Map(),
    dialect,
    isTyped: dialect?.isTyped ?? false,
    unboundNames: new Set(),
  };
  if (!sourceType && !isModule && usesCommonJs(facts.globals)) facts.sourceType = "commonjs";
  program.mode = ({ module: "strict", commonjs: "sloppy", script: "either" } as const)[facts.sourceType];

  // The compiler's settings decide whether TypeScript is strict.
  if (facts.isTyped && !isModule) program.mode = "either";

  for (const namer of landmarks.anonymous.map(namerOf)) {
    if (namer?.type === "Identifier" && namer.binding) namer.binding.bearsName = true;
  }
  pinBindings(facts, landmarks);
  if (dialect) applyDialect(facts, dialect);
  if (!isModule) markExportNames(facts);
  for (const global of facts.globals.values()) {
    global.isBuiltIn = isTrustedGlobal(global, facts.sourceType === "commonjs");
  }
  for (const binding of facts.bindings) {
    if (binding.kind === "arguments") markAliasedParameters(binding);
    binding.enrol();
  }
  return facts;
}

export function globalNamed({ globals, program }: Facts, name: string): Binding {
  let global = globals.get(name);
  if (!global) globals.set(name, (global = new Binding(name, "global", program)));
  return global;
}

function markAliasedParameters({ scope, reads }: Binding): void {
  if (!isFunction(scope) || modeOf(scope) === "strict" || reads.every(onlyReadsArguments)) return;
  for (const parameter of scope.params) {
    if (parameter.type === "Identifier" && parameter.binding) parameter.binding.isAliased = true;
  }
}

/** `arguments[i]` and `arguments.length`, unless stored into or called with the object as `this`. */
function onlyReadsArguments(use: Identifier): boolean {
  const member = parentOf(use);
  return member.type === "MemberExpression" && member.object === use && !isTarget(member) && !isCallee(member);
}
