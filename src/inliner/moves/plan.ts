// Decides whether a function, a class or another value moves whole to its one use.
import { enclosingFunctionOf, ownerOf, type Binding } from "../../analysis/binding.js";
import { bodyOf, isReservedName } from "../../analysis/body.js";
import { canReachItself, onlyCalls, runsOncePer } from "../../analysis/calls.js";
import { namerOf } from "../../analysis/declarations.js";
import { isAnnotated, isConstant, type Definition } from "../../analysis/definitions.js";
import { throwsOnlyIfUsed } from "../../analysis/discarded-reads.js";
import { effectsOf, hasEffect, OBSERVABLE } from "../../analysis/effects.js";
import { isHeldWeakly, storesThrough } from "../../analysis/lifetimes.js";
import { canDelayAcross, prefixTo, type EvaluationPrefix } from "../../analysis/order.js";
import { sideEffectsOf } from "../../analysis/purity.js";
import {
  childToward,
  contains,
  indexIn,
  isClass,
  isFunction,
  isListOwner,
  isOperandOf,
  isTarget,
  keyName,
  parentOf,
  statementAround,
  wholePathFrom,
  type Expression,
  type Identifier,
  type Node,
} from "../../syntax/tree/nodes.js";
import { isForced, onlyCallOf, type Candidate } from "../candidate.js";
import type { Context } from "../context.js";
import { whyNotMoved, whyNotMovedTo, whyNotReplaced } from "../gate.js";
import { hasFixedName } from "../names.js";
import { whyNotMovable } from "../portability.js";
import type { ReasonCode } from "../reasons.js";
import { paysToMove, paysToMoveToCall } from "./cost.js";

export interface Move {
  definition: Definition;
  value: NonNullable<Definition["value"]>;
  use: Identifier;
  /**
   * How a function or class keeps its `.name`: by an `own` name in its text, from a key at the new `place`, or not at
   * all.
   */
  naming: "own" | "none" | "place";
}

/** The reasons against inlining that no later edit removes. A function that has one is moved whole to its call. */
const REASONS_TO_MOVE = new Set<ReasonCode>(["async", "generator", "arguments", "spread", "this", "recursive"]);

/**
 * The reasons that rule out a move as well: tools see through an IIFE, or would lose the annotation on the function's
 * name.
 */
const REASONS_TO_STAY = new Set<ReasonCode>(["pure", "bundler", "framework", "function-name", "placeholder", "stack"]);

/** Plans the move of a candidate to its only use. If that use is a call, `refusal` is why it was not inlined. */
export function planMove(
  candidate: Candidate,
  refusal: ReasonCode | undefined,
  context: Context,
): Move | ReasonCode | undefined {
  const { code, onlyUse } = candidate;
  if (!onlyUse) return undefined;
  const forced = isForced(candidate);
  if (refusal && onlyCallOf(candidate)) {
    if (forced || REASONS_TO_STAY.has(refusal) || (!REASONS_TO_MOVE.has(refusal) && !paysToMoveToCall(context)))
      return refusal;
  }
  if (candidate.isMarked && context.markedOnly && code && isFunction(code)) return "used-as-value";
  return planMoveTo(candidate, onlyUse, forced, context);
}

/** Plans the move of a value to `use`. If a marker has `isForced` it, the value may be reordered with other code. */
function planMoveTo(definition: Definition, use: Identifier, isForced: boolean, context: Context): Move | ReasonCode {
  const { value } = definition;
  if (!value || !use.isInitialized) return "before-definition";
  if (mayLoseEarlyRead(value, use)) return "before-definition";
  if (contains(value, use)) return "recursive";
  if (onlyStoresInto(value, use)) return "not-smaller";
  if (keepsValueAlive(definition.binding, use)) return "lifetime";
  const reader = whyNotReplaced(use, value, context, isForced) ?? whyNotMovedTo(use, value, context, isForced);
  if (reader) return reader;
  if (isOperandOf(use, "delete")) return "call-position";
  if (isAnnotated(definition, "no-side-effects")) return "pure";
  const isVouchedFor = isForced && !isFunction(value);
  if (!keepsIdentity(definition, use)) return "runs-repeatedly";
  if (!isVouchedFor && !keepsOrder(definition, value, use, context)) return "class-effects";
  if (!context.types.mayMove(definition, value, use)) return "types";
  const naming = namingOf(definition, value, use, context);
  if (!naming) return "function-name";
  if (!isForced && !paysToMove(value, use, context)) return "not-smaller";
  if (naming === "own" && wouldHideNamesake(definition.binding, value, context)) return "function-name";
  return (
    whyNotMoved(value, context, isForced) ?? whyNotMovable(value, use, context) ?? { definition, value, use, naming }
  );
}

// A minifier takes one member of a literal that is read on the spot, and drops the others:
//   const box = { list, size: 1 };  log(box.size);  let list;
function mayLoseEarlyRead(value: Node, use: Identifier): boolean {
  const isLiteral = value.type === "ObjectExpression" || value.type === "ArrayExpression";
  return isLiteral && wholePathFrom(use) !== use && throwsOnlyIfUsed(value);
}

// A minifier drops an unused function with what is stored into it, but only while it has a name:
//   class Banner extends Component {}  Banner.displayName = "Banner";
function onlyStoresInto(value: Node, use: Identifier): boolean {
  const path = wholePathFrom(use);
  return (
    path !== use &&
    isTarget(path) &&
    (isFunction(value) || isClass(value) || /^(?:Call|Object)Expression$/.test(value.type))
  );
}

// The list is all that keeps its items alive, and only a variable keeps the list:
//   const windows = [];  function open() { windows.push(new BrowserWindow()); }  open();
function keepsValueAlive(binding: Binding, use: Identifier): boolean {
  return isHeldWeakly(use) || (enclosingFunctionOf(use) !== ownerOf(binding) && storesThrough(use));
}

// One declaration makes one object, however often its name is read:
//   function listener() {}  for (const target of targets) target.add(listener);
function keepsIdentity({ binding, declaration }: Definition, use: Identifier): boolean {
  const region = binding.kind === "function" ? binding.scope : parentOf(statementOf(declaration));
  // All iterations of a loop share one `var`, and a closure may read it in a later iteration.
  if (!isConstant(binding) && enclosingFunctionOf(use) !== ownerOf(binding)) return false;
  return runsOncePer(use, region);
}

function statementOf(declaration: Node): Node {
  return declaration.type === "VariableDeclarator" ? parentOf(declaration) : declaration;
}

// A side effect must not move past another, nor a read past a write that could change it:
//   const first = list.shift(); log(list.length, first);
function keepsOrder({ binding, declaration }: Definition, value: Node, use: Identifier, context: Context): boolean {
  if (isFunction(value) || !hasEffect(value, ~0)) return true;
  const prefix = enclosingFunctionOf(use) === ownerOf(binding) ? prefixAfter(declaration, use) : undefined;
  if (!prefix) return false;
  const effects = effectsOf(value);
  return canDelayAcross(effects, prefix) && (!effects.mustRun || !wouldBlockTreeShaking(value, use, context));
}

function prefixAfter(declaration: Node, use: Node): EvaluationPrefix | undefined {
  const statement = statementOf(declaration);
  if (statement !== declaration && contains(statement, use)) return prefixTo(use, statement, declaration);
  const owner = parentOf(statement);
  const prefix = isListOwner(owner) && childToward(owner, use) ? prefixTo(use, owner, statement) : undefined;
  if (prefix && statement.type === "VariableDeclaration") {
    const { declarations } = statement;
    prefix.operands = prefix.operands.concat(declarations.slice(indexIn(declarations, declaration) + 1));
  }
  return prefix;
}

// A bundler can drop the second statement, but not once the call has moved into it:
//   const id = register(); export const details = { id, text: "…" };
function wouldBlockTreeShaking(value: Node, use: Identifier, { facts }: Context): boolean {
  const statement = statementAround(use);
  if (facts.sourceType !== "module" || statement.parent !== facts.program) return false;
  if (!isClass(value) && sideEffectsOf(value as Expression).length === 0) return false;
  let root: Node = use;
  while (root.parent && root.parent !== statement && root.parent.type !== "VariableDeclarator") root = root.parent;
  if (statement.type !== "ExportDefaultDeclaration" && root.parent?.type !== "VariableDeclarator") return false;
  return !hasEffect(root, OBSERVABLE) || sideEffectsOf(root as Expression).every((part) => !contains(part, use));
}

/** How the moved value keeps its `.name`. Absent if it cannot. */
function namingOf({ binding }: Definition, value: Node, use: Identifier, context: Context): Move["naming"] | undefined {
  if (!isFunction(value) && !isClass(value)) return "none";
  const isDeclaration = value.type.endsWith("Declaration");
  const isRecursive = binding.reads.length > 1;
  if (!isDeclaration && value.id) return isRecursive ? undefined : "none";
  const isNameUnobservable = isFunction(value) && onlyCalls(use) && !isRecursive && !canReachItself(value);
  if (isNameUnobservable || (!context.keepNames && !isRecursive)) return "none";
  if (!isRecursive && nameTakenAt(use) === binding.name) return "place";
  if (value.type === "ArrowFunctionExpression" || isReservedName(binding.name)) return undefined;
  // A class's own name is initialised before its static fields run, and a variable only after them.
  return isDeclaration || binding.reads.every((read) => read.isInitialized) ? "own" : undefined;
}

// The own name of a function expression shadows any other of that name in its body, such as one from an inlined call:
//   const send = (url) => fetch(url);  { function fetch(tries) { return tries ? fetch(tries - 1) : send("/"); }  fetch(2); }
function wouldHideNamesake(binding: Binding, value: Node, context: Context): boolean {
  return bodyOf(value).free.some(
    (other) => other !== binding && other.name === binding.name && hasFixedName(other, context),
  );
}

function nameTakenAt(use: Identifier): string | undefined {
  const { parent } = use;
  if (parent?.type !== "Property" || !namerOf(use)) return undefined;
  const name = keyName(parent.key, parent.computed);
  return name === "__proto__" ? undefined : name;
}
