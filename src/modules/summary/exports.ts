// Lists what an ES module exports, and describes what it defines itself.
import type { Binding } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { definitionOf, isAnnotated, isConstant, type Definition } from "../../analysis/definitions.js";
import type { Facts } from "../../analysis/facts.js";
import { exportEntriesOf, importSpecifierOf, referenceOf } from "../../analysis/module-entries.js";
import type { ExportEntry, Reference } from "../../analysis/module-entries.js";
import { isPureCall } from "../../analysis/purity.js";
import { constantOf } from "../../analysis/values.js";
import { isMarked } from "../../inliner/markers.js";
import type { ReasonCode } from "../../inliner/reasons.js";
import { getOrInsert } from "../../syntax/collections.js";
import { make } from "../../syntax/tree/build.js";
import { contains, isClass, isFunction, isTypeOnly, parentOf, statementAround } from "../../syntax/tree/nodes.js";
import type { Annotation, Expression, Node, NodeOf } from "../../syntax/tree/nodes.js";
import { topLevelNames } from "./dialect.js";
import { importCandidateOf, type Exporter, type SummarisedFile } from "./import-candidates.js";
import { isValue, type Summary, type Value } from "./summary.js";
import { moduleRulesOf } from "./type-rules.js";

const MAX_EXPORTS_FOLLOWED = 200;

/** What an export refers to: a variable, the expression of `export default`, or an export of another module. */
type Source = Binding | Node | Reference;

export function exportsOf(file: SummarisedFile): Summary["exports"] {
  const sources = new Map(sourcesOf(file.context.facts));
  const exporter: Exporter = { ...file, exportNames: new Map(), topLevel: topLevelNames(file.context.facts) };
  for (const [name, source] of sources)
    if ("reads" in source && !exporter.exportNames.has(source)) exporter.exportNames.set(source, name);
  const values = new Map<Source, Value>();
  const exports: Summary["exports"] = new Map();
  for (const [name, source] of sources) {
    if ("specifier" in source) exports.set(name, source);
    else {
      const create = () => ("reads" in source ? variableValue(source, exporter) : unnamedValue(source, exporter));
      const value = getOrInsert(values, source, create);
      value.exportedAs.push(name);
      exports.set(name, value);
    }
  }
  for (const value of values.values()) {
    if (typeof value.candidate !== "string" && leadsBackTo(value, exports)) value.candidate.kind = "unique";
  }
  return exports;
}

function* sourcesOf(facts: Facts): Generator<[string, Source]> {
  for (const entry of exportEntriesOf(facts)) if (entry.name !== undefined) yield [entry.name, sourceOf(entry, facts)];
  // Exported types, enums and namespaces. One may share its name with a value, whose export then has to stay too.
  for (const { name, holder, isExported } of facts.dialect?.declarations ?? []) {
    if (isExported && holder.parent?.type === "ExportNamedDeclaration") yield [name, holder];
  }
}

function sourceOf({ statement, node, binding, from }: ExportEntry, { program }: Facts): Source {
  if (from) return from;
  if (statement.type === "ExportDefaultDeclaration") return defaultSourceOf(statement);
  const holder = parentOf(node);
  if (!binding || holder.type !== "ExportSpecifier") return binding ?? holder;
  const imported = importSpecifierOf(binding);
  if (imported) return referenceOf(imported);
  const mayBeType = isTypeOnly(holder) || isTypeOnly(statement) || program.unseenNames?.has(binding.name);
  return mayBeType ? holder : binding;
}

// `export default name` exports the value at that moment, so it equals the variable only if that never changes:
//   let level = 1;  export default level;  level++;
function defaultSourceOf({ declaration }: NodeOf<"ExportDefaultDeclaration">): Source {
  if (declaration.type === "FunctionDeclaration" || declaration.type === "ClassDeclaration") {
    return declaration.id?.binding ?? (declaration as Node);
  }
  const binding =
    declaration.type === "Identifier" && declaration.isInitialized && !declaration.casts
      ? declaration.binding
      : undefined;
  return binding && unconditionalDefinitionOf(binding) ? binding : declaration;
}

// The definition of a constant that is sure to hold its value once the module has run, which this one is not:
//   if (debug) { var level = 3; }  export { level };
function unconditionalDefinitionOf(binding: Binding): Definition | undefined {
  const definition = isConstant(binding) ? definitionOf(binding) : undefined;
  const statement = definition?.value && statementAround(definition.declaration);
  const isPlain = statement && /Declaration$/.test(statement.type) && statement.parent?.type === "Program";
  return isPlain ? definition : undefined;
}

function variableValue(binding: Binding, exporter: Exporter): Value {
  const { context } = exporter;
  const definition = unconditionalDefinitionOf(binding);
  const { value } = definition ?? {};
  const isExport = ({ parent }: Node) =>
    parent?.type === "ExportDefaultDeclaration" && defaultSourceOf(parent) === binding;
  const reads = binding.reads.filter((use) => !isExport(use) && !(value && contains(value, use)));
  const identifier = binding.declarations[0] ?? context.facts.program;
  const reason = binding.hiddenUse ?? (isConstant(binding) ? "class-effects" : "reassigned");
  const variable: Value = {
    ...unknownValue(binding.name, identifier, reason, exporter),
    kind: binding.kind === "function" || binding.kind === "class" ? binding.kind : "variable",
    ownReads: reads.length,
    isConstant: isConstant(binding),
    isDroppable: !binding.hiddenUse && moduleRulesOf(context.facts).mayDropExport(value, reads),
  };
  if (!definition || !value) return variable;
  const described = describe(value, binding, (annotation) => isAnnotated(definition, annotation), exporter);
  return { ...variable, ...described, isMarked: isMarked(definition, context) };
}

/** Describes an export that has no variable: the expression of `export default`, or a type, an enum or a namespace. */
function unnamedValue(node: Node, exporter: Exporter): Value {
  const unknown = unknownValue("default", node, "types", exporter);
  const statement = node.parent;
  if (statement?.type !== "ExportDefaultDeclaration" || node.type === "OpaqueDeclaration") return unknown;
  const has = (annotation: Annotation) => [statement, node].some((each) => each.annotations?.has(annotation));
  const described = describe(node, undefined, has, exporter);
  return {
    ...unknown,
    ...described,
    name: (isFunction(node) || isClass(node) ? node.id?.name : undefined) ?? "default",
    isPure: isFunction(node) && (has("no-side-effects") || (described.isPure && !has("noinline"))),
    isMarked: has("inline") && !has("noinline"),
    isDroppable: moduleRulesOf(exporter.context.facts).mayDropExport(node, []),
  };
}

/** An export at `node` about which nothing is known, and which stays for `reason`. */
export function unknownValue(name: string, node: Node, reason: ReasonCode, { mapped }: Exporter): Value {
  const claims = { isConstant: false, isPure: false, ignoresThis: false, isMarked: false, isDroppable: false };
  const at = mapped.originOf(node.start);
  return { ...claims, name, exportedAs: [], kind: "variable", at, ownReads: 0, candidate: reason };
}

/** What is known about an export that never changes. `has` tells which annotations it has. */
function describe(value: Node, binding: Binding | undefined, has: (each: Annotation) => boolean, exporter: Exporter) {
  const candidate = has("noinline") ? "noinline" : importCandidateOf(value, binding, exporter);
  if (typeof candidate !== "string") candidate.isAnnotatedPure = has("no-side-effects");
  const callee = binding?.createReference(value.start, "inherited") ?? (value as Expression);
  const call = make("CallExpression", value.start, { callee, arguments: [], optional: false });
  return {
    kind: isFunction(value) ? "function" : isClass(value) ? "class" : "variable",
    isConstant: true,
    isPure: isFunction(value) && isPureCall(call),
    ignoresThis: ignoresThis(value, exporter.context.facts),
    candidate,
  } satisfies Partial<Value>;
}

export function ignoresThis(value: Node, { dynamicNodes }: Facts): boolean {
  if (value.type === "ArrowFunctionExpression" || isClass(value) || constantOf(value)) return true;
  if (!isFunction(value) || dynamicNodes.has(value)) return false;
  // `super.size = 2` stores into `this`.
  const { thisUses, usesSuperOrNewTarget } = bodyOf(value);
  return thisUses.length === 0 && !usesSuperOrNewTarget;
}

// Whether an exported function reaches itself through other exports. An importer would inline them in turn without end:
//   export const ping = (n) => pong(n);  export const pong = (n) => ping(n);
function leadsBackTo(start: Value, exports: Summary["exports"]): boolean {
  const reached = new Set([start]);
  for (const { candidate } of reached) {
    if (typeof candidate === "string" || candidate.kind !== "function") continue;
    for (const { specifier, name } of candidate.dependencies) {
      const next = specifier === undefined ? exports.get(name) : undefined;
      if (next === start || reached.size > MAX_EXPORTS_FOLLOWED) return true;
      if (next && isValue(next)) reached.add(next);
    }
  }
  return false;
}
