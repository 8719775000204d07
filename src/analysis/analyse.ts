// The entry point of the analysis: turns a parsed file into `Facts`.
import type { PageLoad, SourceType } from "../syntax/language.js";
import type { ParsedFile } from "../syntax/parse.js";
import { isCallee, isFunction, isTarget, parentOf, type Identifier } from "../syntax/tree/nodes.js";
import { enclosingFunctionOf, holdsArguments, ownerOf, type Binding } from "./binding.js";
import { isTrustedGlobal } from "./built-ins.js";
import { applyDialect } from "./dialect.js";
import type { Facts } from "./facts.js";
import { markHiddenUses } from "./hidden-uses.js";
import { applyJsDocTypes, isCheckedByJsDoc } from "./jsdoc.js";
import { resolveNames } from "./resolve-names.js";
import { detectSourceType, hasAmbiguousAwait, importsFromProject, mayLoadPackage } from "./source-type.js";
import { modeOf } from "./strictness.js";
import { findToolPatterns, type ToolPatternOptions } from "./tool-patterns/find.js";
import { ToolPatterns } from "./tool-patterns/tool-patterns.js";

export interface AnalysisOptions extends ToolPatternOptions {
  sourceType: SourceType | undefined;
  isChunk: boolean;
  checkJs?: boolean;
  pageLoad?: PageLoad | undefined;
}

export function analyse(file: ParsedFile, options: AnalysisOptions): Facts {
  const { sourceType } = options;
  const { source, program, isModule, dialect, notes } = file;
  const { bindings, globals } = resolveNames(program, isModule);
  const hasJsDocTypes = !source.isTyped && !options.isChunk && isCheckedByJsDoc(source, options.checkJs === true);
  const facts: Facts = {
    source,
    program,
    sourceType: sourceType ?? detectSourceType(isModule, globals, options.pageLoad),
    hasTwoParses: !sourceType && hasAmbiguousAwait(program, globals),
    hasLet: notes.hasES2015 || source.isTyped || options.filename.endsWith(".mjs"),
    mayRunEarly: importsFromProject(program),
    mayLoadPackage: mayLoadPackage(program, options.isChunk),
    hasMarkedCall: notes.annotated.some((node) => node.type === "CallExpression" && node.annotations?.has("inline")),
    hasTopLevelAwait: isModule && notes.awaits.some((node) => enclosingFunctionOf(node) === program),
    annotated: notes.annotated.flatMap((node) => ("id" in node && node.id?.type === "Identifier" ? node.id : [])),
    depth: notes.depth,
    bindings,
    globals,
    dynamicNodes: new Map(),
    toolPatterns: new ToolPatterns(options.isChunk),
    dialect,
    hasElements: Boolean(dialect?.elements.length),
    factoryNames: [],
    isChecked: source.isTyped || hasJsDocTypes,
    unboundNames: new Set(),
    blockFunctionNames: new Set(),
  };
  program.mode = ({ module: "strict", commonjs: "sloppy", script: "either" } as const)[facts.sourceType];

  // The compiler's settings decide whether TypeScript is strict.
  if (source.isTyped && !isModule) program.mode = "either";

  markHiddenUses(facts, notes);
  if (dialect) applyDialect(facts, dialect);
  findToolPatterns(facts, notes, options);
  if (hasJsDocTypes) applyJsDocTypes(facts);
  for (const global of facts.globals.values()) {
    global.isBuiltIn = isTrustedGlobal(global, facts.globals, facts.sourceType === "commonjs");
  }
  for (const binding of facts.bindings) {
    if (holdsArguments(binding)) markAliasedParameters(binding);
    binding.registerName();
  }
  return facts;
}

function markAliasedParameters(list: Binding): void {
  const fn = ownerOf(list);
  if (!isFunction(fn) || modeOf(fn) === "strict" || list.reads.every(onlyReadsArguments)) return;
  for (const parameter of fn.params) {
    if (parameter.type === "Identifier" && parameter.binding) parameter.binding.isAliased = true;
  }
}

/** Whether a use of `arguments` only reads from it, as in `arguments[i]` and `arguments.length`. */
function onlyReadsArguments(use: Identifier): boolean {
  const member = parentOf(use);
  return member.type === "MemberExpression" && member.object === use && !isTarget(member) && !isCallee(member);
}
