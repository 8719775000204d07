// What a bundler's chunk imports and exports, as plain data, before any chunk is rewritten.
import { namedFunctionOf } from "../../analysis/call-sites.js";
import { definitionOf, isConstant, type Definition } from "../../analysis/definitions.js";
import { proveInitialization } from "../../analysis/flow/initialization.js";
import { nameOf, topLevelBindingsOf } from "../../analysis/module-entries.js";
import { constantOf } from "../../analysis/values.js";
import type { Context } from "../../inliner/context.js";
import { markedDeclaratorsOf } from "../../inliner/defines/plan.js";
import { HELPERS } from "../../inliner/helpers/templates.js";
import type { TextTokens } from "../../inliner/packages/token-summary.js";
import { Tokens } from "../../inliner/packages/tokens.js";
import { valuesOfExport } from "../../inliner/propagation/link.js";
import type { ExportValues } from "../../inliner/propagation/solver/premises.js";
import { solve } from "../../inliner/propagation/solver/solve.js";
import { Recogniser, type Shape } from "../../inliner/shapes/recogniser.js";
import { lazyWrapperOf } from "../../inliner/wrappers/plan/wrapper.js";
import { Helpers } from "../../inliner/wrappers/templates.js";
import { roundOptionsOf } from "../../pipeline/round-options.js";
import { analyseFor, parseFor } from "../../pipeline/round.js";
import { keyName, spanOf, type Node, type NodeOf, type Span } from "../../syntax/tree/nodes.js";
import type { InlineOptions } from "../../types.js";

export interface ChunkSummary {
  /** Each static import and re-export, with the names that it takes. They are absent where it takes the namespace. */
  imports: { specifier: string; names: string[] | undefined }[];
  /** The specifiers of the `import()` calls that are plain strings. */
  dynamicImports: string[];
  /** The one `export { … }` in which a bundler lists the exports. Without it, they all stay as they are. */
  clause: Span | undefined;
  exports: Export[];
  /** Present where the facts about packages apply. */
  tokens: TextTokens | undefined;
}

export interface Export {
  name: string;
  local: string;
  /** It never changes once its chunk has run. The fields below are only set then. */
  isConstant?: boolean;
  /** An `object` may have members to follow, or be the wrapper of a CommonJS module, whose result has. */
  kind?: "object" | "primitive" | undefined;
  /** It is a function with parameters. */
  takesArguments?: boolean;
  /** Which helper of a bundler or compiler it is. */
  helper?: Shape | undefined;
  values?: ExportValues | undefined;
}

/** `isImported` says whether another chunk imports it statically. If none does, its exports are of no interest. */
export function summariseChunk(text: string, options: InlineOptions, isImported: boolean): ChunkSummary {
  const roundOptions = roundOptionsOf(options);
  const file = parseFor(text, roundOptions);
  const sources = file.notes.importKeywords.flatMap((node) => (node.type === "ImportExpression" ? node.source : []));
  const hasTokens = roundOptions.settings.wholeProgram?.usesFacts === true;
  // For most lazy routes the syntax tells all. A specifier that is no literal may be a constant.
  const needsAnalysis = isImported || hasTokens || !sources.every((source) => constantOf(source));
  const context = needsAnalysis ? analyseFor(file, roundOptions) : undefined;
  if (context) {
    context.origins = options.origins ?? context.origins;
    proveInitialization(context.facts);
  }
  return {
    imports: file.program.body.flatMap(importIn),
    dynamicImports: sources.map((source) => constantOf(source)?.value).filter((each) => typeof each === "string"),
    ...(context && isImported ? exportsOf(context) : { clause: undefined, exports: [] }),
    tokens: context && hasTokens ? new Tokens(context).summary : undefined,
  };
}

function exportsOf(context: Context): Pick<ChunkSummary, "clause" | "exports"> {
  const { program, bindings } = context.facts;
  const [clause, second] = program.body.filter(isExportClause);
  // A new export might hide a name that comes through a star.
  const hasStar = program.body.some(({ type }) => type === "ExportAllDeclaration");
  const specifiers = clause && !second && !hasStar ? clause.specifiers : [];
  const isPlain = specifiers.length > 0 && specifiers.every(({ exported }) => exported.type === "Identifier");
  const topLevel = topLevelBindingsOf(context.facts);
  const [helpers, compilerHelpers] = [new Helpers(), new Recogniser(HELPERS)];
  // `define` has yet to give such a variable its value.
  const awaitsDefines =
    context.definedPaths.length > 0 && bindings.some((each) => markedDeclaratorsOf(each).length > 0);
  const solved = isPlain && !awaitsDefines ? solve(context.facts) : undefined;
  const exports = (isPlain ? specifiers : []).map(({ local, exported }): Export => {
    const names = { name: nameOf(exported), local: nameOf(local) };
    const binding = topLevel.get(names.local);
    const definition = binding && isConstant(binding) ? definitionOf(binding) : undefined;
    if (!definition) return names;
    return {
      ...names,
      isConstant: true,
      kind: kindOf(definition, helpers, context),
      takesArguments: (namedFunctionOf(definition.binding)?.value.params.length ?? 0) > 0,
      helper: helpers.definedBy(definition) ?? compilerHelpers.definedBy(definition),
      values: solved && valuesOfExport(definition.binding, solved),
    };
  });
  return { clause: clause && isPlain ? spanOf(clause) : undefined, exports };
}

export function isExportClause(statement: Node): statement is NodeOf<"ExportNamedDeclaration"> {
  return statement.type === "ExportNamedDeclaration" && !statement.declaration && !statement.source;
}

function kindOf(definition: Definition, helpers: Helpers, context: Context): Export["kind"] {
  const { value } = definition;
  if (!value) return undefined;
  if (constantOf(value)) return "primitive";
  // A call may give a wrapper, an enum, a namespace or a frozen literal.
  const isMade = value.type === "ObjectExpression" || value.type === "CallExpression";
  return isMade || lazyWrapperOf(definition, helpers, context) ? "object" : undefined;
}

function importIn(statement: Node): ChunkSummary["imports"] {
  if (!("source" in statement) || statement.source?.type !== "Literal") return [];
  const specifier = String(statement.source.value);
  if (!("specifiers" in statement)) return [{ specifier, names: undefined }];
  const names = statement.specifiers.map(importedNameOf);
  return [{ specifier, names: names.every((name) => name !== undefined) ? names : undefined }];
}

/** Absent for the namespace. */
export function importedNameOf(specifier: Node): string | undefined {
  if (specifier.type === "ImportDefaultSpecifier") return "default";
  if (specifier.type === "ImportSpecifier") return keyName(specifier.imported, false);
  return specifier.type === "ExportSpecifier" ? keyName(specifier.local, false) : undefined;
}
