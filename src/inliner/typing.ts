// In TypeScript, a call is a place where types are declared: those of the parameters and of the result. When it is
// opened, casts take over that job. A cast, unlike an annotation, gives exactly the type and narrows nothing.
import { hostOf } from "../analysis/binding.js";
import { bodyOf } from "../analysis/body.js";
import { callOf, isValueUsed, type Call } from "../analysis/calls.js";
import { isInLoop } from "../analysis/definitions.js";
import type { Facts } from "../analysis/facts.js";
import { canComplete, statementsOf } from "../analysis/flow.js";
import { meetsOtherNarrowing, narrows } from "../analysis/narrowing.js";
import { holdsNeededUse } from "../analysis/purity.js";
import { isCast, type TypeText } from "../syntax/dialect.js";
import { firstEndingAfter, type Respelling } from "../syntax/source-text.js";
import {
  isFunction,
  parentOf,
  withExport,
  type Identifier,
  type Expression,
  type FunctionNode,
  type Node,
} from "../syntax/tree.js";
import { some } from "../syntax/walk.js";
import type { Input, Inputs } from "./inputs.js";

export interface Typing {
  /** The type that each returned value is cast to. Absent where the value is unused, or has that type anyway. */
  result: string | undefined;
  /** The same for the `undefined` of a body that gives no value. */
  nothing: string | undefined;
  /** What the type parameters are replaced with in the body. */
  respellings: Respelling[];
}

/** Gives each input its cast. Absent where syntax alone does not show that the program will still type-check. */
export function planTyping(fn: FunctionNode, call: Call, matched: Inputs, facts: Facts): Typing | undefined {
  if (hasTypesOfItsOwn(fn) || changesFlowAnalysis(fn, call.node)) return undefined;
  const speller = spellerFor(fn, call, facts);
  if (!speller || !castInputs(fn, call, matched, speller)) return undefined;
  const result = resultTyping(fn, call.node, speller);
  return result && { ...result, respellings: speller.respellingsIn(fn.body) };
}

/** Local types would meet the caller's, and `this` and `arguments` have types that no cast spells. */
function hasTypesOfItsOwn(fn: FunctionNode): boolean {
  const body = bodyOf(fn);
  if (fn.body.unseenNames || body.argumentsBinding) return true;
  // A variable's annotation gives types to parameters and results that have none.
  const holder = parentOf(fn);
  const isTypedFromOutside =
    isCast(fn) || (holder.type === "VariableDeclarator" && holder.id.declaredType !== undefined);
  if (
    isTypedFromOutside &&
    (fn.params.length > 0 ||
      body.returns.length > 0 ||
      fn.expression ||
      holder.type !== "VariableDeclarator" ||
      holder.id.isNeeded)
  )
    return true;
  return fn.type !== "ArrowFunctionExpression" && body.thisUses.length > 0;
}

// Code after a call is reachable, unless the function is declared to assert or never to return:
//   function fail(): never { throw new Error(); }
function changesFlowAnalysis(fn: FunctionNode, call: Call["node"]): boolean {
  const kind = fn.signature?.returnType?.kind;
  if (kind === "TSNeverKeyword" || (kind === "TSTypePredicate" && isPredicateNeeded(fn, call))) return true;
  if (bodyOf(fn).returns.length === 0 && !canComplete(fn.body)) return true;
  // The flow of a function that is called where it stands already counts as its caller's.
  return callOf(fn)?.node !== call && meetsOtherNarrowing(fn, call);
}

// A predicate narrows its argument, which matters unless that is `any` or is not used again:
//   function isText(value: unknown): value is string { … }  if (isText(input)) input.trim();
function isPredicateNeeded(fn: FunctionNode, call: Call["node"]): boolean {
  const host = hostOf(call);
  const isInferredInPublic =
    !host.signature?.returnType && (host.type !== "FunctionDeclaration" || withExport(host) !== host);
  if (!isValueUsed(call) || bodyOf(fn).returns.some(({ argument }) => !argument) || isInLoop(call)) return true;
  if (!isFunction(host) || (!host.signature?.returnType && (isInferredInPublic || statementsOf(host).length === 1)))
    return true;
  return call.arguments.some((argument) => {
    const binding = argument.type === "Identifier" ? argument.binding : undefined;
    if (!binding)
      return (
        argument.type === "MemberExpression" ||
        argument.type === "ChainExpression" ||
        argument.type === "ThisExpression"
      );
    if (binding.declarations[0]?.declaredType?.kind === "TSAnyKeyword") return needsContextualTypes(host.body);
    return binding.reads.size > 1;
  });
}

/** Gives the text of the function's types, with something in the place of each type parameter. */
class Speller {
  constructor(
    private readonly facts: Facts,
    readonly standIns: ReadonlyMap<string, string>,
    /** The stand-ins are the type arguments that the call spells out. */
    readonly isExact: boolean,
  ) {}

  spell(type: TypeText): string {
    return this.facts.source.respelled(type, this.respellingsIn(type));
  }

  respellingsIn({ start, end }: Pick<Node, "start" | "end">): Respelling[] {
    const uses = this.standIns.size > 0 ? (this.facts.dialect?.uses ?? []) : [];
    return uses.slice(firstEndingAfter(uses, start), firstEndingAfter(uses, end)).flatMap((use) => {
      const text = use.meaning === "type" ? this.standIns.get(use.name) : undefined;
      return text === undefined ? [] : { start: use.start, end: use.end, text };
    });
  }
}

/** What inference would give a type parameter is unknown, so its constraint stands for it, or `any`. */
function spellerFor(fn: FunctionNode, { node, args = [] }: Call, facts: Facts): Speller | undefined {
  const parameters = fn.signature?.typeParameters ?? [];
  const given = node.typeArgumentTexts ?? [];
  const standIns = new Map<string, string>();
  const speller = new Speller(facts, standIns, given.length === parameters.length);
  if (parameters.length === 0) return speller;
  const isRedeclared = ({ name }: { name: string }) =>
    some(fn, (inner) => inner !== fn && inner.unseenNames?.has(name) === true);
  if (parameters.some(isRedeclared) || node.isNeeded || (!speller.isExact && args.some(needsContextualTypes)))
    return undefined;
  for (const { name } of parameters) standIns.set(name, "any");
  for (const [index, { name, constraint }] of parameters.entries()) {
    const type = given[index] ?? constraint;
    if (!type) continue;
    if (type === constraint && speller.respellingsIn(type).length > 0) return undefined;
    const text = facts.source.respelled(type);
    standIns.set(name, /^[\w$.]+$/.test(text) ? text : `(${text})`);
  }
  return speller;
}

/** `(item) => item.size` takes the type of `item` from the parameter that it is passed for. */
export function needsContextualTypes(value: Node): boolean {
  return some(value, (node) => isFunction(node) && node.params.some((parameter) => !typeOfParameter(parameter)));
}

function typeOfParameter(parameter: Node): TypeText | undefined {
  return parameter.declaredType ?? (parameter.type === "AssignmentPattern" ? parameter.left.declaredType : undefined);
}

function castInputs(fn: FunctionNode, call: Call, { inputs, unpackings }: Inputs, speller: Speller): boolean {
  const isLoose = isCast(call.node.callee) && !isFunction(call.node.callee);
  if (isLoose && (call.node.callee.isNeeded || call.args?.some(needsContextualTypes))) return false;
  if (unpackings.some(({ fallback }) => fallback)) return false;
  for (const parameter of fn.params) {
    const target =
      parameter.type === "AssignmentPattern"
        ? parameter.left
        : parameter.type === "RestElement"
          ? parameter.argument
          : parameter;
    const input =
      inputs.find((each) => each.parameter === target) ?? unpackings.find((each) => each.target === target)?.input;
    const declared = typeOfParameter(parameter);
    const type = declared ? speller.spell(declared) : impliedType(parameter, fn);
    if (!input || type === undefined || dropsNeededText(parameter, target, input)) return false;
    if (!isLoose && !target.isOptional && hasTypeAlready(input.value, type, speller)) continue;
    const full = target.isOptional ? `${declared?.kind === "TSFunctionType" ? `(${type})` : type} | undefined` : type;
    // An argument fits what was inferred for a type parameter, which may be far from its constraint.
    const isGuessed =
      declared && !speller.isExact && speller.respellingsIn(declared).some(({ text }) => text !== "any");
    input.cast = isLoose || isGuessed ? `unknown as ${full}` : full;
  }
  return true;
}

function impliedType(parameter: Node, fn: FunctionNode): string | undefined {
  if (parameter.type === "AssignmentPattern") return widenedTypeOf(parameter.right);
  return parameter.type === "Identifier" && !callOf(fn) ? "any" : undefined;
}

export function widenedTypeOf(value: Node): string | undefined {
  if (value.type === "UnaryExpression" && value.operator === "-") return widenedTypeOf(value.argument);
  if (value.type === "TemplateLiteral") return "string";
  if (value.type !== "Literal" || value.regex || value.value === null || value.casts) return undefined;
  return typeof value.value;
}

function dropsNeededText(parameter: Node, target: Node, input: Input): boolean {
  const isUnused = target.type === "Identifier" && target.binding?.reads.size === 0;
  const dropsDefault =
    parameter.type === "AssignmentPattern" && parameter.right !== input.value && holdsNeededUse(parameter.right);
  return dropsDefault || (isUnused && Boolean(parameter.isNeeded ?? target.isNeeded));
}

/** A parameter of the caller that is declared alike, and that no other use can have narrowed. */
function hasTypeAlready(value: Expression, type: string, speller: Speller): boolean {
  const binding = value.type === "Identifier" && !value.casts ? value.binding : undefined;
  const [id] = binding?.declarations ?? [];
  if (binding?.kind !== "parameter" || !id?.declaredType || id.isOptional || !id.parent || !isFunction(id.parent))
    return false;
  const isUnnarrowed = binding.writes.length === 0 && binding.reads.size === 1;
  return isUnnarrowed && speller.standIns.size === 0 && speller.spell(id.declaredType) === type;
}

function resultTyping(fn: FunctionNode, call: Call["node"], speller: Speller): Omit<Typing, "respellings"> | undefined {
  const declared = fn.signature?.returnType;
  const values =
    fn.body.type === "BlockStatement" ? bodyOf(fn).returns.flatMap(({ argument }) => argument ?? []) : [fn.body];
  const keepsSignature =
    declared !== undefined &&
    values.length > 0 &&
    isValueUsed(call) &&
    !fn.signature?.typeParameterList &&
    declared.kind !== "TSTypePredicate";
  if (fn.isNeeded && !keepsSignature) return undefined;
  if (!isValueUsed(call)) return { result: undefined, nothing: undefined };
  if (isCast(call.callee) && !isFunction(call.callee)) {
    return call.callee.casts?.at(-1)?.keyword === "as" && isAny(call.callee)
      ? { result: "any", nothing: "any" }
      : undefined;
  }
  if (declared?.kind === "TSTypePredicate") return { result: "boolean", nothing: "never" };
  const isInferred = !speller.isExact && (!declared || speller.respellingsIn(declared).length > 0);
  if (isInferred && values.length > 0)
    return hasDeclaredDestination(call) ? { result: "any", nothing: "any" } : undefined;
  if (declared) {
    const result = speller.spell(declared);
    return {
      result,
      nothing:
        values.length === 0
          ? result
          : canComplete(fn.body) && !/\b(?:void|undefined|any|unknown)\b/.test(result)
            ? "never"
            : `unknown as ${result}`,
    };
  }
  const [first] = values;
  if (!first) return { result: undefined, nothing: "void" };
  if (fn.body.type === "BlockStatement" && (canComplete(fn.body) || values.length < bodyOf(fn).returns.length))
    return undefined;
  const widened = widenedTypeOf(first);
  if (widened && values.every((value) => widenedTypeOf(value) === widened))
    return { result: widened, nothing: undefined };
  const isChecked = (value: Node) =>
    some(value, (node) => node.type === "ObjectExpression" || node.type === "ArrayExpression" || isFunction(node));
  const fits =
    values.length === 1 &&
    (hasSameTypeAnywhere(first, fn) || (hasDeclaredDestination(call, true) && !isChecked(first)));
  return fits ? { result: undefined, nothing: undefined } : undefined;
}

function isAny({ casts }: Node): boolean {
  const type = casts?.at(-1)?.type;
  return typeof type === "object" && type.kind === "TSAnyKeyword";
}

/** Whether the value goes where a type is written, so that an `any` does not spread from there. */
function hasDeclaredDestination(call: Node, mayNarrow = false): boolean {
  const parent = parentOf(call);
  if (parent.type === "VariableDeclarator")
    return (
      parent.id.declaredType !== undefined &&
      (parent.id.declaredType.kind !== "TSUnionType" || (mayNarrow && isNeverRead(parent.id)))
    );
  const host = hostOf(call);
  const isResult = parent.type === "ReturnStatement" || (parent === host && isFunction(host));
  return isResult && host.signature?.returnType !== undefined && host.signature.returnType.kind !== "TSNeverKeyword";
}

// An inferred result is widened, knows nothing of where it goes, and may make the function a type predicate:
//   const one = () => 1; one() === 2;    const isText = (value: unknown) => typeof value === "string";
function hasSameTypeAnywhere(value: Node, fn: FunctionNode): boolean {
  const testsParameter = (node: Node) => node.type === "Identifier" && node.binding?.scope === fn && narrows(node);
  const guardsParameter =
    value.type === "CallExpression" &&
    value.arguments.some((each) => each.type === "Identifier" && each.binding?.scope === fn);
  const mayBePredicate = fn.params.length > 0 && (guardsParameter || some(value, testsParameter));
  if (isCast(value)) return true;
  return hasFixedType(value) && !(mayBePredicate && mayBeTested(fn));
}

function mayBeTested(fn: FunctionNode): boolean {
  const holder = fn.type === "FunctionDeclaration" ? fn : parentOf(fn);
  const uses = "id" in holder && holder.id?.type === "Identifier" ? [...(holder.id.binding?.reads ?? [])] : [fn];
  return (
    uses.length === 0 ||
    uses.some(
      (use) =>
        !/^(?:Call|New|Array|Member|Binary)Expression$|^TemplateLiteral$|^Property$/.test(
          callOf(use)?.node.parent?.type ?? "",
        ),
    )
  );
}

/** Whether an expression's type is no literal type, and is the same whatever type is expected of it. */
export function hasFixedType(value: Node): boolean {
  switch (value.type) {
    case "BinaryExpression":
    case "NewExpression":
    case "JSXElement":
      return true;
    case "AwaitExpression":
      return hasFixedType(value.argument);
    case "CallExpression":
      return (
        !(value.callee.type === "Identifier" && value.callee.name === "Symbol") &&
        !value.arguments.some(needsContextualTypes)
      );
    case "MemberExpression":
      // A capital may be an enum, whose members have literal types.
      return !(value.object.type === "Identifier" && /^[A-Z]/.test(value.object.name));
    case "Identifier":
      return value.binding?.kind === "parameter" || hasFixedDeclaration(value);
    default:
      return isCast(value);
  }
}

/** All copies of a body share its text, so they cannot each have their own type arguments in it. */
export function mentionsOwnTypeParameter(fn: FunctionNode, facts: Facts): boolean {
  const standIns = new Map(fn.signature?.typeParameters.map(({ name }) => [name, name]));
  return new Speller(facts, standIns, false).respellingsIn(fn.body).length > 0;
}

function isNeverRead(id: Node): boolean {
  return id.type === "Identifier" && id.binding?.reads.size === 0;
}

function hasFixedDeclaration({ binding }: Identifier): boolean {
  const [id] = binding?.declarations ?? [];
  if (id?.declaredType) return true;
  const init = id?.parent?.type === "VariableDeclarator" ? id.parent.init : undefined;
  return Boolean(init && init.type !== "Identifier" && (hasFixedType(init) || init.type === "ObjectExpression"));
}
