// Recognises the code that compilers emit for an enum, and any other stores of constants into a new object:
//   (function (Size) { Size[(Size["Small"] = 0)] = "Small"; })(Size);
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import { hasEffect, INTERRUPTS } from "../../../analysis/effects.js";
import type { Facts } from "../../../analysis/facts.js";
import { isObjectMember } from "../../../analysis/inherited.js";
import { memberName, propertyKey } from "../../../analysis/keys.js";
import { isAnnotatedPure } from "../../../analysis/purity.js";
import { hasToolDirective } from "../../../analysis/strictness.js";
import { constantOf, type Primitive } from "../../../analysis/values.js";
import {
  indexIn,
  isDirective,
  isEmptyObject,
  isFunction,
  listAround,
  operandsOf,
  parentOf,
  withExport,
  type Declaration,
  type Declarator,
  type Expression,
  type FunctionNode,
  type Node,
  type NodeOf,
} from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { canRemoveAll } from "../../gate.js";
import { isKeptCall } from "../../markers.js";

/** A store of a constant. `at` is its offset, for the source map. */
export interface Entry {
  name: string;
  value: Primitive;
  at: number;
}

/** The key of the outer store in `Size[Size.Small = 0] = "Small"`. */
export function enumKeyOf({ property, parent, computed }: NodeOf<"MemberExpression">): string | undefined {
  if (!computed || property.type !== "AssignmentExpression" || property.operator !== "=") return undefined;
  const isStore = parent?.type === "AssignmentExpression" && parent.operator === "=" && parent.left === property.parent;
  const key = isStore && constantOf(parent.right) ? constantOf(property.right) : undefined;
  return key && String(key.value);
}

function isNameOf(node: Node | null | undefined, binding: Binding): boolean {
  return bindingOf(node) === binding && !node?.protection;
}

function entriesOfStore(store: Node, object: Binding, facts: Facts): Entry[] | undefined {
  if (store.type !== "AssignmentExpression" || store.operator !== "=") return undefined;
  const { left, right } = store;
  if (left.type !== "MemberExpression" || !isNameOf(left.object, object)) return undefined;
  const reverseName = enumKeyOf(left);
  const inner = reverseName === undefined ? [] : entriesOfStore(left.property, object, facts);
  const name = reverseName ?? memberName(left);
  const constant = constantOf(right);
  if (!inner || name === undefined || !constant || isObjectMember(name, facts)) return undefined;
  // A copy of a constant that stays declared may be far longer than its name.
  return right.type === "Identifier" ? undefined : [...inner, { name, value: constant.value, at: store.start }];
}

function entriesOfAll(parts: readonly Node[], entriesOf: (part: Node) => Entry[] | undefined): Entry[] | undefined {
  const all: Entry[] = [];
  for (const part of parts) {
    const entries = entriesOf(part);
    if (!entries) return undefined;
    for (const entry of entries) all.push(entry);
  }
  return all;
}

export interface EnumBlock {
  call: Node;
  fn: FunctionNode;
  entries: Entry[];
  argument: Node;
  returnsObject: boolean;
}

/** Recognises an IIFE that only stores constants into its one argument. */
function enumBlockOf(call: Node, facts: Facts): EnumBlock | undefined {
  if (call.type !== "CallExpression" || !isFunction(call.callee) || call.optional || call.arguments.length !== 1)
    return undefined;
  const fn: FunctionNode = call.callee;
  const [parameter, second] = fn.params;
  const object = second ? undefined : bindingOf(parameter);
  if (!object || object.hiddenUse || fn.async || fn.generator || isKeptCall(call)) return undefined;
  if (fn.annotations?.has("noinline") || hasToolDirective(fn)) return undefined;
  const statements = fn.body.type === "BlockStatement" ? fn.body.body : [];
  const last = statements.at(-1);
  const result = fn.body.type !== "BlockStatement" ? fn.body : last?.type === "ReturnStatement" && last.argument;
  const ending = result ? operandsOf(result) : [];
  const returnsObject = isNameOf(ending.at(-1), object);
  const entriesOf = (part: Node): Entry[] | undefined => {
    if (part.type !== "ExpressionStatement") return entriesOfStore(part, object, facts);
    return isDirective(part) ? [] : entriesOfAll(operandsOf(part.expression), entriesOf);
  };
  const steps = [...(result ? statements.slice(0, -1) : statements), ...(returnsObject ? ending.slice(0, -1) : ending)];
  const entries = entriesOfAll(steps, entriesOf);
  return entries && { call, fn, entries, argument: call.arguments[0] as Node, returnsObject };
}

/** Plans an object literal for `(function (Tone) { Tone.Warm = "warm"; return Tone; })({})`. */
export function planEnumLiteral(call: Node, context: Context): EnumBlock | undefined {
  if (call.type !== "CallExpression" || !isEmptyObject(call.arguments[0])) return undefined;
  const block = enumBlockOf(call, context.facts);
  return block?.returnsObject && canRemoveAll([call], context) ? block : undefined;
}

export interface StoreFolding {
  literal: Node;
  entries: Entry[];
  /** The statements, declarators and operands of commas to remove, each with the part of it that still has to run. */
  folded: { node: Node; rest: Expression | undefined }[];
}

/**
 * Plans to fold into a literal the stores of constants that directly follow it, so that no code sees it without them.
 */
export function planStoreFolding(declarator: Declarator, object: Binding, context: Context): StoreFolding | undefined {
  const { init: literal } = declarator;
  if (literal?.type !== "ObjectExpression" || (!literal.isNew && literal.properties.length > 0)) return undefined;
  const folded: StoreFolding["folded"] = [];
  const added: Entry[] = [];
  for (const node of stepsAfter(declarator)) {
    const step = readStep(node, object, context.facts);
    if (!step) break;
    for (const entry of step.entries) added.push(entry);
    folded.push({ node, rest: step.rest });
    if (step.rest) break;
  }
  const own = folded.length > 0 ? entriesOfAll(literal.properties, entriesOfProperty) : undefined;
  const canRemove = own && folded.every(({ node }) => canRemoveAll([node], context));
  return canRemove ? { literal, entries: [...own, ...added], folded } : undefined;
}

function entriesOfProperty(property: Node): Entry[] | undefined {
  const name = property.type === "Property" ? propertyKey(property) : undefined;
  const constant = property.type === "Property" ? constantOf(property.value) : undefined;
  return name !== undefined && constant ? [{ name, value: constant.value, at: property.start }] : undefined;
}

function* stepsAfter(declarator: Declarator): Generator<Node> {
  const declaration = parentOf(declarator) as Declaration;
  const { declarations } = declaration;
  const statement = withExport(declaration);
  const list = listAround(statement);
  if (!list) return;
  for (let at = indexIn(declarations, declarator) + 1; at < declarations.length; at++) yield declarations[at] as Node;
  for (let at = indexIn(list, statement) + 1; at < list.length; at++) {
    const next = list[at] as Node;
    if (next.type === "ExpressionStatement") yield* operandsOf(next.expression);
    else yield* next.type === "VariableDeclaration" ? next.declarations : [next];
  }
}

function readStep(step: Node, object: Binding, facts: Facts): { entries: Entry[]; rest?: Expression } | undefined {
  const stored = entriesOfStore(step, object, facts);
  if (stored) return { entries: stored };
  // A second block of the same enum: `Size = (function (Size) { … return Size; })(Size || {})`.
  const isRedeclared = step.type === "VariableDeclarator" && isNameOf(step.id, object);
  const isReassigned = step.type === "AssignmentExpression" && step.operator === "=" && isNameOf(step.left, object);
  const isNegated = step.type === "UnaryExpression" && step.operator === "!";
  const call = isRedeclared ? step.init : isReassigned ? step.right : isNegated ? step.argument : step;
  const block = call ? enumBlockOf(call, facts) : undefined;
  if (!block || (isReassigned && object.kind === "const")) return undefined;
  // A pure annotation allows a call whose result is unused to be dropped along with its stores, so they may never
  // happen.
  if (isRedeclared || isReassigned ? !block.returnsObject : isAnnotatedPure(call as NodeOf<"CallExpression">))
    return undefined;
  const { argument, entries } = block;
  const isGuarded = argument.type === "LogicalExpression" && argument.operator !== "&&";
  if (isNameOf(isGuarded ? argument.left : argument, object)) return { entries };
  return step === call && isAliasAssignment(argument, object) ? { entries, rest: argument as Expression } : undefined;
}

/** Whether an argument only copies the object to another variable, as in `other = Size`. */
function isAliasAssignment(argument: Node, object: Binding): boolean {
  if (argument.type !== "AssignmentExpression" || argument.operator !== "=") return false;
  return (
    argument.left.type === "Identifier" && !hasEffect(argument.left, INTERRUPTS) && isNameOf(argument.right, object)
  );
}
