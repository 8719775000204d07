// Decides which functions are duplicates of one another, and which of two can take over the calls of the other.
import { enclosingFunctionOf } from "../../analysis/binding.js";
import { isReservedName } from "../../analysis/body.js";
import { calleesOf, type NamedFunction } from "../../analysis/call-sites.js";
import { runsOncePer } from "../../analysis/calls.js";
import { isAnnotated, isSharedByIterations } from "../../analysis/definitions.js";
import { leavesOwnClass } from "../../analysis/flow/initialization.js";
import { dominates } from "../../analysis/flow/timeline.js";
import { leavesSelfContainedCode } from "../../analysis/self-contained.js";
import { modeOf } from "../../analysis/strictness.js";
import { childToward, contains, isFunction, parentOf, type FunctionNode, type Node } from "../../syntax/tree/nodes.js";
import { isTiny } from "../calls/plan/cost.js";
import type { Context } from "../context.js";
import { whyNotMoved, whyNotRemoved, whyNotReplaced } from "../gate.js";
import { isCalledWithMarker, isMarked } from "../markers.js";
import { isShadowedAt, wouldShadow } from "../names.js";
import { whyNotPortable } from "../portability.js";
import type { Fingerprint } from "./fingerprint.js";
import { replacesItselfUnnoticed } from "./self-replacing.js";

export interface Copy extends NamedFunction {
  fingerprint: Fingerprint;
  /** The latest edit of the function when its fingerprint was taken. */
  editedAt: number | undefined;
}

export interface Merge {
  kept: Copy;
  dropped: Copy;
  /**
   * The statement before which the kept copy must move, to be in scope at all calls. Absent if it stays where it is.
   */
  position: Node | undefined;
}

function mayBeMerged(definition: NamedFunction, context: Context): boolean {
  const { binding, value } = definition;
  if (hasOwnPrototype(value) || !calleesOf(definition)?.length) return false;
  if (isReadByTools(definition, context) || isAnnotatedByAuthor(definition, context) || mayBeUninitialized(definition))
    return false;
  return binding.writes.length === 0 || (binding.kind !== "const" && replacesItselfUnnoticed(binding, value));
}

// Each generator function has a prototype of its own, so its results show which function made them:
//   function* a() {}  function* b() {}  Object.getPrototypeOf(a()) === Object.getPrototypeOf(b());
function hasOwnPrototype({ generator }: FunctionNode): boolean {
  return generator;
}

function isReadByTools({ binding, value }: NamedFunction, context: Context): boolean {
  if (whyNotMoved(value, context) || whyNotRemoved(value, context)) return true;
  return binding.reads.some((use) => whyNotReplaced(use, undefined, context));
}

/** Whether a marker or `@noinline` already says what is to become of the function. */
function isAnnotatedByAuthor(definition: NamedFunction, context: Context): boolean {
  if (isAnnotated(definition, "noinline") || isMarked(definition, context)) return true;
  return isCalledWithMarker(definition.binding, context);
}

// A call before the initialisation must still throw, and each iteration of a loop assigns a `var` again:
//   const a = () => run();  a();  b();  const b = () => run();
function mayBeUninitialized({ binding }: NamedFunction): boolean {
  return !binding.uses.every(({ isInitialized }) => isInitialized) || isSharedByIterations(binding);
}

/** Plans the merge of two functions that have the same fingerprint and the same free variables. */
export function planMerge(first: Copy, second: Copy, context: Context): Merge | undefined {
  // If only one is annotated as pure, a bundler may drop its calls, and not those of the other.
  if (isAnnotated(first, "no-side-effects") !== isAnnotated(second, "no-side-effects")) return undefined;
  if (isAvailableFor(first, second) && canTakeOverCalls(first, second, context))
    return { kept: first, dropped: second, position: undefined };
  if (isAvailableFor(second, first) && canTakeOverCalls(second, first, context))
    return { kept: second, dropped: first, position: undefined };
  const position = canTakeOverCalls(first, second, context) ? commonPosition(first, second, context) : undefined;
  return position && { kept: first, dropped: second, position };
}

// The copy that stays must be in scope and initialised wherever the other is:
//   const a = () => run();  a();  const b = () => run();  b();
function isAvailableFor(kept: Copy, dropped: Copy): boolean {
  const { scope, kind } = kept.binding;
  // The discriminant of a `switch` is outside the scope of what its cases declare.
  if (scope.type === "SwitchStatement" || !contains(scope, dropped.binding.scope)) return false;
  return kind === "function" || dominates(kept.declaration, dropped.declaration);
}

// The name of the copy that stays must not be shadowed at any call of the other:
//   function Map() {}  function make() {}  { class Map {} log(Map); make(); }
function canTakeOverCalls(kept: Copy, dropped: Copy, context: Context): boolean {
  if (isReservedName(kept.binding.name) || whyNotPortable(kept.value, dropped.declaration, context)) return false;
  if (leavesClassThatItNames(dropped, kept.declaration)) return false;
  if (leavesSelfContainedCode(dropped.declaration, parentOf(kept.declaration))) return false;
  return !dropped.binding.reads.some((use) => isShadowedAt(use, [kept.binding], context));
}

function leavesClassThatItNames({ fingerprint, declaration }: Copy, place: Node): boolean {
  return fingerprint.free.some(({ binding }) => binding && leavesOwnClass(binding, declaration, place));
}

/**
 * Where to hoist the kept copy if the two are in sibling wrappers: into the code around both, if that runs only once.
 */
function commonPosition(kept: Copy, dropped: Copy, context: Context): Node | undefined {
  const { facts } = context;
  if (kept.binding.kind !== "function" || isAnnotated(kept, "no-side-effects")) return undefined;
  let around = enclosingFunctionOf(kept.declaration);
  while (!contains(around, dropped.declaration)) around = enclosingFunctionOf(around);
  const region = isFunction(around) ? around.body : around;
  if (region.type !== "BlockStatement" && (region.type !== "Program" || facts.sourceType === "script"))
    return undefined;
  const position = contains(region, dropped.declaration) ? childToward(region, kept.declaration) : undefined;
  if (!position || modeOf(region) !== modeOf(parentOf(kept.value)) || !runsOncePer(region, facts.program))
    return undefined;
  if (leavesClassThatItNames(kept, region) || leavesSelfContainedCode(kept.declaration, region)) return undefined;
  return whyNotPortable(kept.value, position, context) || wouldShadow(kept.binding, position, region, context)
    ? undefined
    : position;
}

/** The functions in these groups that may be merged. `isEarly` is true before any call has been inlined. */
export function findCandidates(groups: NamedFunction[][], isEarly: boolean, context: Context): NamedFunction[] {
  return groups
    .flatMap((list) => (isEarly && list.length <= FEW_COPIES ? list.filter((each) => !isBetterInlined(each)) : list))
    .filter((each) => mayBeMerged(each, context));
}

const FEW_COPIES = 4;

/** Whether a function is tiny and called once. Inlining a few such copies is smaller than merging them. */
function isBetterInlined({ binding, value }: NamedFunction): boolean {
  return binding.reads.length === 1 && isTiny(value);
}

/** A key that two copies share if they have the same fingerprint and the same free variables. */
export function keyOf({ fingerprint: { text, free } }: Copy): string {
  // A declared variable is known by its order, and a global by its name.
  return `${free.map(({ binding, name }) => binding?.order || name).join()};${text}`;
}
