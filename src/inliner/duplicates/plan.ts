// Decides which functions are copies of one another, and which copy can serve the calls of another.
import { enclosingFunctionOf, type Binding } from "../../analysis/binding.js";
import { isReservedName } from "../../analysis/body.js";
import { calleesOf, type NamedFunction } from "../../analysis/call-sites.js";
import { runsOncePer } from "../../analysis/calls.js";
import { isAnnotated, isSharedByIterations } from "../../analysis/definitions.js";
import { leavesOwnClass } from "../../analysis/flow/initialization.js";
import { standsAfter } from "../../analysis/flow/timeline.js";
import { leavesSelfContainedCode } from "../../analysis/self-contained.js";
import { modeOf } from "../../analysis/strictness.js";
import { childToward, contains, isFunction, parentOf, type FunctionNode, type Node } from "../../syntax/tree/nodes.js";
import { isTiny } from "../calls/plan/cost.js";
import type { Context } from "../context.js";
import { whyNotMoved, whyNotRemoved, whyNotReplaced } from "../gate.js";
import { isCalledWithMarker, isMarked } from "../markers.js";
import { isHiddenAt, wouldHide } from "../names.js";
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
  /** The statement before which the kept copy must be declared instead, for all calls to see it. */
  position: Node | undefined;
}

function mayBeMerged(definition: NamedFunction, context: Context): boolean {
  const { binding, value } = definition;
  if (hasOwnPrototype(value) || !calleesOf(definition)?.length) return false;
  if (isReadByTools(definition, context) || isAnnotatedByAuthor(definition, context) || mayBeUnset(definition))
    return false;
  return binding.writes.length === 0 || (binding.kind !== "const" && replacesItselfUnnoticed(binding, value));
}

// The objects that a generator function makes give it away:
//   function* a() {}  function* b() {}  Object.getPrototypeOf(a()) === Object.getPrototypeOf(b());
function hasOwnPrototype({ generator }: FunctionNode): boolean {
  return generator;
}

function isReadByTools({ binding, value }: NamedFunction, context: Context): boolean {
  if (whyNotMoved(value, context) || whyNotRemoved(value, context)) return true;
  return binding.reads.some((use) => whyNotReplaced(use, undefined, context));
}

/** The author has said what is to become of it. */
function isAnnotatedByAuthor(definition: NamedFunction, context: Context): boolean {
  if (isAnnotated(definition, "noinline") || isMarked(definition, context)) return true;
  return isCalledWithMarker(definition.binding, context);
}

// A call that comes too early must still throw, and each iteration of a loop sets a `var` anew:
//   const a = () => run();  a();  b();  const b = () => run();
function mayBeUnset({ binding }: NamedFunction): boolean {
  return !binding.uses.every(({ isSet }) => isSet) || isSharedByIterations(binding);
}

/** For two functions of one fingerprint that mention the same variables. */
export function planMerge(first: Copy, second: Copy, context: Context): Merge | undefined {
  // A bundler drops the calls of only one of them.
  if (isAnnotated(first, "no-side-effects") !== isAnnotated(second, "no-side-effects")) return undefined;
  if (isReadyFor(first, second) && canServe(first, second, context))
    return { kept: first, dropped: second, position: undefined };
  if (isReadyFor(second, first) && canServe(second, first, context))
    return { kept: second, dropped: first, position: undefined };
  const position = canServe(first, second, context) ? commonPosition(first, second, context) : undefined;
  return position && { kept: first, dropped: second, position };
}

// The copy that stays must be in scope and set wherever the other is:
//   const a = () => run();  a();  const b = () => run();  b();
function isReadyFor(kept: Copy, dropped: Copy): boolean {
  const { scope, kind } = kept.binding;
  // The subject of a `switch` does not see what its cases declare.
  if (scope.type === "SwitchStatement" || !contains(scope, dropped.binding.scope)) return false;
  return kind === "function" || standsAfter(kept.declaration, dropped.declaration);
}

// The name of the copy that stays must mean it at each call of the other:
//   function Map() {}  function make() {}  { class Map {} log(Map); make(); }
function canServe(kept: Copy, dropped: Copy, context: Context): boolean {
  if (isReservedName(kept.binding.name) || whyNotPortable(kept.value, dropped.declaration, context)) return false;
  if (leavesClassThatItNames(dropped, kept.declaration)) return false;
  if (leavesSelfContainedCode(dropped.declaration, parentOf(kept.declaration))) return false;
  return !dropped.binding.reads.some((use) => isHiddenAt(use, [kept.binding], context));
}

function leavesClassThatItNames({ fingerprint, declaration }: Copy, place: Node): boolean {
  return fingerprint.free.some(({ binding }) => binding && leavesOwnClass(binding, declaration, place));
}

/** Copies in the wrappers of two modules are merged in the code around both, where that runs only once. */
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
  return whyNotPortable(kept.value, position, context) || wouldHide(kept.binding, position, region, context)
    ? undefined
    : position;
}

/** Of groups of functions that begin alike, those that may be merged. `isEarly` before any call has been inlined. */
export function findCandidates(groups: NamedFunction[][], isEarly: boolean, context: Context): NamedFunction[] {
  return groups
    .flatMap((list) =>
      isEarly && list.length <= FEW_COPIES ? list.filter((each) => !isBetterInlined(each, context)) : list,
    )
    .filter((each) => mayBeMerged(each, context));
}

const FEW_COPIES = 4;

/** A few short bodies cost less at their calls than a function for them all. */
function isBetterInlined({ binding, value }: NamedFunction, context: Context): boolean {
  return binding.reads.length === 1 && isTiny(value, context.facts);
}

/** Sorts copies by their fingerprints and by the variables that they mention. */
export class CopyTable {
  readonly #lists = new Map<string, Copy[]>();
  readonly #numbers = new Map<Binding | undefined, number>();

  listFor({ fingerprint: { text, free } }: Copy): Copy[] {
    const key = `${free.map((use) => this.#numberOf(use.binding)).join()};${text}`;
    const list = this.#lists.get(key) ?? [];
    this.#lists.set(key, list);
    return list;
  }

  #numberOf(binding: Binding | undefined): number {
    const number = this.#numbers.get(binding) ?? this.#numbers.size;
    this.#numbers.set(binding, number);
    return number;
  }
}
