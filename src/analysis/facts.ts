import type { Dialect } from "../syntax/dialect.js";
import type { ParsedFile } from "../syntax/parse.js";
import type { SourceText } from "../syntax/source-text.js";
import {
  contains,
  isAnonymous,
  keyName,
  isCallee,
  isFunction,
  isTarget,
  parentOf,
  propertyName,
  withExport,
} from "../syntax/tree.js";
import type { Identifier, Node, Program } from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import type { SourceType } from "../types.js";
import { Binding, type Pin } from "./binding.js";
import { isTrustedGlobal } from "./built-ins.js";
import { declarerOf, locate, namerOf } from "./declarations.js";
import { thisOwnerOf } from "./effects.js";
import { pinBindings } from "./pins.js";
import { resolveNames, type ResolvedNames } from "./resolve-names.js";
import { importsFromProject, usesCommonJs } from "./source-type.js";
import { directivesOf, modeOf } from "./strictness.js";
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
  const { source, program, isModule, hasLet, dialect } = file;
  const names = resolveNames(program, isModule);
  const facts: Facts = {
    source,
    program,
    sourceType: sourceType ?? (isModule ? "module" : "script"),
    hasLet,
    mayBeInCycle: importsFromProject(program),
    readsCallee: false,
    bindings: bindVariables(names),
    globals: new Map(),
    dynamicNodes: new Map(),
    dialect,
    isTyped: dialect?.isTyped ?? false,
    unboundNames: new Set(),
  };
  for (const { identifier } of names.unresolved) addUse(globalNamed(facts, identifier.name), identifier);
  if (!sourceType && !isModule && usesCommonJs(facts.globals)) facts.sourceType = "commonjs";
  program.mode = ({ module: "strict", commonjs: "sloppy", script: "either" } as const)[facts.sourceType];

  // The compiler's settings decide whether TypeScript is strict.
  if (facts.isTyped && !isModule) program.mode = "either";

  const { evalUses, sealed } = survey(facts);
  pinBindings(facts, evalUses, sealed);
  if (dialect) applyDialect(facts, dialect);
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

function bindVariables({ variables }: ResolvedNames): Binding[] {
  const bindings: Binding[] = [];
  const resolved = [...variables].filter((each) => each.identifiers.length > 0 || each.references.length > 0);
  // Declarations come first, so that an initialiser is not taken for a write.
  const bound = resolved.map(({ name, identifiers, scope }) => {
    // A class declaration has a second variable, for the uses inside it.
    const known = identifiers[0]?.binding;
    if (known) return known;
    const binding = new Binding(name, "arguments", scope.block);
    for (const identifier of identifiers) binding.add(identifier, "declare");
    locate(binding);
    binding.bearsName = binding.kind === "function" || binding.kind === "class" || binding.kind === "self";
    binding.isExported = identifiers.some(isExportedByDeclaration);
    binding.hasEarlyUse = true;
    bindings.push(binding);
    return binding;
  });
  resolved.forEach(({ references }, index) => {
    for (const { identifier } of references) addUse(bound[index] as Binding, identifier);
  });
  return bindings;
}

function addUse(binding: Binding, identifier: Identifier): void {
  if (identifier.binding) return;
  if (identifier.parent?.type === "ExportSpecifier") binding.isExported = true;
  else binding.add(identifier, isTarget(identifier) ? "write" : "read");
}

function isExportedByDeclaration(identifier: Identifier): boolean {
  const declarer = declarerOf(identifier);
  if (declarer?.type === "VariableDeclarator") return withExport(parentOf(declarer)) !== declarer.parent;
  const isItsName = declarer?.type.endsWith("Declaration") && "id" in declarer && declarer.id === identifier;
  return Boolean(declarer && isItsName && withExport(declarer) !== declarer);
}

function markAliasedParameters({ scope, reads }: Binding): void {
  if (!isFunction(scope) || modeOf(scope) === "strict" || [...reads].every(onlyReadsArguments)) return;
  for (const parameter of scope.params) {
    if (parameter.type === "Identifier" && parameter.binding) parameter.binding.isAliased = true;
  }
}

/** `arguments[i]` and `arguments.length`, unless stored into or called with the object as `this`. */
function onlyReadsArguments(use: Identifier): boolean {
  const member = parentOf(use);
  return member.type === "MemberExpression" && member.object === use && !isTarget(member) && !isCallee(member);
}

/** One walk for all that the scope analyser does not report. */
function survey(facts: Facts): { evalUses: Identifier[]; sealed: Node[] } {
  const evalUses: Identifier[] = [];
  const sealed: Node[] = [];
  walk(facts.program, (node) => {
    if (node.type === "Identifier") {
      if (node.name === "eval") evalUses.push(node);
      else if (node.name === "arguments") bindArgumentsInParameters(node, facts);
    } else if (node.type === "MemberExpression") facts.readsCallee ||= propertyName(node) === "callee";
    else if (node.type === "ObjectPattern") facts.readsCallee ||= node.properties.some(isCalleeProperty);
    else if (node.type === "Literal") facts.readsCallee ||= node.value === "callee";
    else if (node.type === "WithStatement") sealed.push(node);
    else if (isFunction(node) && directivesOf(node).includes("use asm")) sealed.push(node);
    if (isAnonymous(node)) {
      const namer = namerOf(node);
      if (namer?.type === "Identifier" && namer.binding) namer.binding.bearsName = true;
    }
    return true;
  });
  return { evalUses, sealed };
}

function isCalleeProperty(property: Node): boolean {
  return property.type === "Property" && keyName(property.key, property.computed) === "callee";
}

/** eslint-scope takes `arguments` in a default value for that of the function around. */
function bindArgumentsInParameters(use: Identifier, facts: Facts): void {
  const { binding, role } = use;
  const owner = thisOwnerOf(use);
  if (!binding || !role || !isFunction(owner) || contains(owner, binding.scope)) return;
  let own = facts.bindings.find(({ kind, scope }) => kind === "arguments" && scope === owner);
  if (!own) facts.bindings.push((own = new Binding("arguments", "arguments", owner)));
  binding.remove(use);
  own.add(use, role);
  use.isSet = true;
}
