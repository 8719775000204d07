// Makes the _import candidate_ of an export: its code, prepared for being copied into a module that imports it,
// together with the globals and imports that the code needs there. Where the code would mean something else in another
// module, a reason code is given instead.
import { generate } from "astring";
import type { Binding } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { COMMONJS_NAMES, isPatchedBuiltIn } from "../../analysis/built-ins.js";
import { isComponent } from "../../analysis/dialect.js";
import { effectsOf } from "../../analysis/effects.js";
import type { Facts } from "../../analysis/facts.js";
import { importSpecifierOf, referenceOf } from "../../analysis/module-entries.js";
import { isHinted, rulesOffAt } from "../../analysis/tool-patterns/tool-comments.js";
import { constantOf, type Constant } from "../../analysis/values.js";
import type { MappedText, Snippet } from "../../emit/pieces.js";
import { growthOfCalls, isTiny } from "../../inliner/calls/plan/cost.js";
import type { Context } from "../../inliner/context.js";
import { isWorthCopying } from "../../inliner/cost/copying.js";
import { weightOf } from "../../inliner/cost/weight.js";
import { readerOfPlace, whyNotEdited, whyNotMoved } from "../../inliner/gate.js";
import { literalFor } from "../../inliner/literals.js";
import type { ReasonCode } from "../../inliner/reasons.js";
import { MAX_COPIED_SIZE } from "../../syntax/limits.js";
import * as build from "../../syntax/tree/build.js";
import { isClass, isFunction, type FunctionNode, type Node, type NodeOf, type Span } from "../../syntax/tree/nodes.js";
import { some, walk } from "../../syntax/tree/walk.js";
import { namesInTypes } from "./dialect.js";
import type { Dependency, ImportCandidate } from "./summary.js";
import { isShorthand } from "./syntax.js";
import { moduleRulesOf } from "./type-rules.js";

/**
 * The longest candidate, in characters. It bounds the size of summaries, and the work on a chain of calls across files.
 */
const MAX_CANDIDATE_LENGTH = 16_000;
/** The greatest minified size of a primitive that is copied into importers while its export stays. */
const MAX_SMALL_WEIGHT = 32;

/**
 * The assumed minified size of a variable's name. It is low, so that copies do not grow a bundle even before
 * compression.
 */
const NAME_WEIGHT = 2;

/** A file that is being summarised. `mapped` leads from its present text back to the original. */
export interface SummarisedFile {
  name: string;
  context: Context;
  mapped: MappedText;
}

/** The file that an import candidate comes from. */
export interface Exporter extends SummarisedFile {
  /** For each exported variable, a name under which it can be imported. */
  exportNames: Map<Binding, string>;
  /** Every name that the top level declares, for a value or for a type. */
  topLevel: ReadonlySet<string>;
}

/**
 * Gives the candidate for an exported value, or why it cannot leave its module. `binding` is its variable, if it has
 * one.
 */
export function importCandidateOf(
  value: Node,
  binding: Binding | undefined,
  exporter: Exporter,
): ImportCandidate | ReasonCode {
  if (value.end - value.start > MAX_CANDIDATE_LENGTH) return "too-large";
  const { context } = exporter;
  const { facts } = context;
  const declaration = declarationFieldsOf(value, binding, facts);
  if (facts.hasElements && (isFunction(value) || isClass(value)) && isComponent(value)) return "component";
  // A type of the module's own has another meaning elsewhere, or none:
  //   interface Item { size: number }  export const sizeOf = (item: Item) => item.size;
  if (declaration.globals.some((name) => exporter.topLevel.has(name))) return "types";
  if (moduleRulesOf(facts).mayNameModule(declaration.annotation + facts.source.slice(extentOf(value))))
    return "module-location";
  if (whyNotEdited(value, context) === "tool-comment") return "tool-comment";
  const constant = constantOf(value);
  if (constant) return primitiveCandidate(value, constant, declaration, exporter);
  // A comment has switched lint or coverage rules off around this code. In the importer they would be on again.
  if (rulesOffAt(value.start, facts) !== "") return "tool-comment";
  const found =
    whyNotImportable(value) ?? whyToolForbidsMove(value, binding, context) ?? freeNamesOf(value, binding, exporter);
  if (typeof found === "string") return found;
  const isCopyable = isFunction(value) && mayBeCopied(value, binding);
  return {
    ...declaration,
    ...exporter.mapped.quote(extentOf(value), exporter.name),
    globals: [...declaration.globals, ...found.globals],
    dependencies: found.dependencies,
    kind: isCopyable ? "function" : "unique",
    isAnonymous: (isFunction(value) || isClass(value)) && !value.id,
    tiny: isCopyable && isTiny(value) ? sizesOf(value) : undefined,
  };
}

/** The span of a value together with its TypeScript casts. */
function extentOf(value: Node): Span {
  return (value.casts && value.outer) ?? value;
}

type DeclarationFields = Omit<ImportCandidate, "kind" | keyof Snippet>;

/**
 * The fields that describe how to declare the value in an importer. So far, `globals` holds only the names in its
 * types.
 */
function declarationFieldsOf(value: Node, binding: Binding | undefined, facts: Facts): DeclarationFields {
  const isVariable = binding?.kind === "let" || binding?.kind === "const" || binding?.kind === "var";
  const type = binding?.declarations[0]?.declaredType;
  const { keyword, isCompiled } = moduleRulesOf(facts);
  return {
    keyword: isVariable ? binding.kind : keyword,
    annotation: type ? `: ${facts.source.slice(type)}` : "",
    hasTypes: isCompiled,
    isAnonymous: false,
    isAnnotatedPure: false,
    maxCopies: 0,
    tiny: undefined,
    globals: [...new Set([...(type ? namesInTypes(facts, type) : []), ...namesInTypes(facts, extentOf(value))])],
    dependencies: [],
  };
}

/** A literal keeps its source text. A constant that is computed from variables, such as `HOUR * 24`, is folded. */
function primitiveCandidate(
  given: Node,
  constant: Constant,
  declaration: DeclarationFields,
  exporter: Exporter,
): ImportCandidate | ReasonCode {
  const folded = literalFor(constant.value, given.start);
  const { free, dependsOnMode } = bodyOf(given);
  const keepsSourceText = free.length === 0 && !dependsOnMode;
  const shortest = keepsSourceText && weightOf(given) < weightOf(folded) ? given : folded;
  const hasCasts = some(given, ({ casts }) => casts !== undefined);
  const annotation =
    keepsSourceText || declaration.annotation
      ? declaration.annotation
      : moduleRulesOf(exporter.context.facts).annotationForFolded(given, constant);
  if (annotation === undefined) return "types";
  return {
    ...declaration,
    ...(keepsSourceText
      ? exporter.mapped.quote(extentOf(given), exporter.name)
      : snippetMappedTo(given, generate(folded), exporter)),
    annotation,
    hasTypes: hasCasts || annotation !== "",
    kind: "primitive",
    maxCopies: maxCopiesOf(shortest, exporter.context),
  };
}

/** New text whose source map leads to a node of the exporter. */
function snippetMappedTo({ start }: Node, text: string, { mapped, name }: Exporter): Snippet {
  return mapped.revise([{ start, end: start, text }]).quote({ start: 0, end: text.length }, name);
}

/** How many copies of a primitive are together no larger than its variable and the uses of that. */
function maxCopiesOf(value: Node, given: Context): number {
  if (weightOf(value) > MAX_SMALL_WEIGHT) return 0;
  const context = { ...given, policy: { ...given.policy, nameWeight: NAME_WEIGHT } };
  if (isWorthCopying(value, Number.MAX_SAFE_INTEGER, context)) return Infinity;
  let count = 1;
  while (isWorthCopying(value, count + 1, context)) count++;
  return count;
}

function sizesOf(fn: FunctionNode): ImportCandidate["tiny"] {
  const args = fn.params.map(() => build.name("argument", fn.start));
  return { weight: weightOf(fn), growth: growthOfCalls(fn)({ args }) };
}

// Whether a function may be copied to several calls. A tagged template gives its tag the same array each time, which
// copies would not, and the copying of a function that refers to itself would never end:
//   export const strings = () => tag`a`;    export function walk(node) { walk(node.next); }
function mayBeCopied(fn: FunctionNode, binding: Binding | undefined): boolean {
  const { hasTaggedTemplate, size, free } = bodyOf(fn);
  return !hasTaggedTemplate && size <= MAX_COPIED_SIZE && !(binding && free.includes(binding));
}

function whyNotImportable(value: Node): ReasonCode | undefined {
  if (some(value, dependsOnLocation)) return "module-location";
  // Each file has its own JSX factory.
  if (some(value, ({ type }) => type === "JSXElement")) return "module-boundary";
  if (some(value, ({ runsUnseenCode }) => runsUnseenCode === true)) return "types";
  const isOwnThis = value.type === "FunctionDeclaration" || value.type === "FunctionExpression";
  if (!isOwnThis && bodyOf(value).thisUses.length > 0) return "this";
  // The importer evaluates the copy later than the exporter did, which must make no difference:
  //   export const startedAt = Date.now();
  return isFunction(value) || effectsOf(value).isInert ? undefined : "class-effects";
}

/**
 * Asks in the exporter whether a framework or bundler needs the code where it is. The importer could not tell: it may
 * know a React hook by another name, or not know that the code has a Svelte rune.
 */
function whyToolForbidsMove(value: Node, binding: Binding | undefined, context: Context): ReasonCode | undefined {
  const name = binding?.declarations[0];
  return whyNotMoved(value, context) ?? (name && readerOfPlace(name, context));
}

// These mean something else in each file:
//   import.meta.url    import("./locale.js")
function dependsOnLocation(node: Node): boolean {
  return node.type === "ImportExpression" || (node.type === "MetaProperty" && node.meta.name === "import");
}

/**
 * Sorts the names that a value reads from outside itself into globals and dependencies, which an importer must import.
 */
function freeNamesOf(
  value: Node,
  self: Binding | undefined,
  exporter: Exporter,
): Pick<ImportCandidate, "globals" | "dependencies"> | ReasonCode {
  const { program } = exporter.context.facts;
  const globals = new Set<string>();
  const dependencies = new Map<Binding, Dependency>();
  let refusal: ReasonCode | undefined;
  const note = (use: NodeOf<"Identifier">, binding: Binding): ReasonCode | undefined => {
    // A variable that a type or a JSX tag names must stay in its module, but other modules can still import it.
    if (binding.hiddenUse && !(binding.kind !== "global" && /^(?:types|component)$/.test(binding.hiddenUse)))
      return binding.hiddenUse;
    if (binding.kind === "global") {
      // Only this file declares the global's type, as in `declare const DEBUG: boolean`.
      if (exporter.topLevel.has(binding.name)) return "types";
      // Only the file that assigns to a built-in knows that it may change, so all code that refers to it stays in that
      // file:
      //   export function quietly() { const saved = console.log; swap(() => {}); swap(saved); }
      if (isPatchedBuiltIn(binding)) return "module-state";
      globals.add(binding.name);
      return COMMONJS_NAMES.has(binding.name) || binding.name === "arguments" ? "module-location" : undefined;
    }
    // A copy of a function or class declaration keeps its own name, so it can still refer to itself.
    if (binding === self) return value.type.endsWith("Declaration") ? undefined : "recursive";
    // If it were renamed, `{ __proto__ }` would become `{ __proto__: other }`, which sets the prototype.
    if (binding.name === "__proto__") return "name-clash";
    const dependency = dependencies.get(binding) ?? dependencyFor(binding, exporter);
    if (typeof dependency === "string") return dependency;
    dependencies.set(binding, dependency);
    const start = use.start - extentOf(value).start;
    dependency.references.push({ start, end: start + use.end - use.start, isShorthand: isShorthand(use) });
    // An import can be read but not assigned to:
    //   export let count = 0;  export const bump = () => count++;
    return use.role === "write" ? "module-state" : undefined;
  };
  walk(value, (node) => {
    if (node.type === "Identifier" && node.binding?.scope === program) refusal ??= note(node, node.binding);
    return !refusal;
  });
  return refusal ?? { globals: [...globals], dependencies: [...dependencies.values()] };
}

// Says how an importer can import a top-level variable of the exporter. An import that has a comment for a tool cannot
// be repeated, since the new one would lack that comment:
//   // @ts-expect-error ⏎ import pad from "left-pad";  export const format = (text: string) => pad(text);
function dependencyFor(binding: Binding, { exportNames }: Exporter): Dependency | ReasonCode {
  const specifier = importSpecifierOf(binding);
  if (specifier) {
    const declaration = specifier.parent as NodeOf<"ImportDeclaration">;
    if (declaration.attributes.length > 0) return "module-location";
    if (isHinted(declaration) || isHinted(specifier)) return "tool-comment";
    return { ...referenceOf(specifier), local: binding.name, references: [] };
  }
  const name = exportNames.get(binding);
  return name === undefined ? "module-state" : { specifier: undefined, name, local: binding.name, references: [] };
}
