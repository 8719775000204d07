// The inline cost: which of the calls that are safe to inline make gzip(minify(code)) smaller. A wrapper is a function
// that is called where it is written.
import { enclosingFunctionOf } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { callOf, type Call } from "../../../analysis/calls.js";
import { isInLoop } from "../../../analysis/definitions.js";
import { leavesIn } from "../../../analysis/distance.js";
import { hasEffect, OBSERVABLE } from "../../../analysis/effects.js";
import { literal } from "../../../syntax/tree/build.js";
import { isFunction, type FunctionNode, type Node } from "../../../syntax/tree/nodes.js";
import { countNodes } from "../../../syntax/tree/walk.js";
import type { Context } from "../../context.js";
import { NAME_LENGTH, weightOf } from "../../cost/weight.js";
import type { ReasonCode } from "../../reasons.js";
import type { Inlining } from "./inlining.js";

export function whyNotWorthInlining(inlining: Inlining, context: Context): ReasonCode | undefined {
  if (context.policy.everything) return undefined;
  if (!shrinks(inlining, context)) return "not-smaller";
  return outgrowsOptimiser(inlining, context) ? "large-caller" : undefined;
}

/** Whether the top level of a body alone declares too many variables. This is quick, and saves analysing the body. */
export function isPlainlyTooLarge(fn: FunctionNode, call: Node, context: Context): boolean {
  let locals = 0;
  for (const each of fn.body.type === "BlockStatement" ? fn.body.body : []) {
    if (each.type === "VariableDeclaration") locals += each.kind === "var" ? 1 : each.declarations.length;
    else if (each.type === "FunctionDeclaration" || each.type === "ClassDeclaration") locals++;
  }
  return areTooMany(locals, fn, call, context);
}

/** Whether a body declares too many variables to be worth inlining. This saves planning its arguments. */
export function hasTooManyLocals(fn: FunctionNode, call: Node, context: Context): boolean {
  const declared = bodyOf(fn).locals.filter(({ kind }) => kind !== "parameter" && kind !== "self");
  return areTooMany(declared.length, fn, call, context);
}

function areTooMany(locals: number, fn: FunctionNode, call: Node, context: Context): boolean {
  const { everything, flattensWrappers, maxNewLocals, maxHoistedLocals } = context.policy;
  if (everything || flattensWrappers || locals <= maxHoistedLocals) return false;
  return isWrapperInLargeCaller(fn, call, context) || (locals > maxNewLocals && !isInSmallCallerOrFile(call, context));
}

/** A caller below this many nodes has next to no variables of its own. */
const SMALL_CALLER = 30;
/** A caller above this many nodes has more variables than there are names of one letter. */
const LARGE_CALLER = 2_000;

function shrinks(inlining: Inlining, context: Context): boolean {
  const { policy } = context;
  const newLocals = inlining.locals.length + inlining.extraLocals;
  if (inlining.form === "expression") return newLocals <= policy.maxHoistedLocals;
  const { fn, call, lift, resultStrategy, hasLabel, argumentPlans } = inlining;
  // A label, a saved operand and a result variable each cost about as much as `function f() {}` saves.
  if (hasLabel || lift.variables > 0 || resultStrategy === "result") return false;
  // A variable for a function that was written as an argument costs as much, as in a UMD wrapper.
  const isWrapper = callOf(fn)?.node === call;
  if (isWrapper && argumentPlans.some(({ strategy, value }) => strategy === "temporary" && isFunction(value)))
    return false;
  if (newLocals > 0 && isWrapperInLargeCaller(fn, call, context)) return policy.flattensWrappers;
  return newLocals <= policy.maxNewLocals || isInSmallCallerOrFile(call, context);
}

/** A minifier gives short names to a wrapper's variables. In a large caller they would get longer ones. */
function isWrapperInLargeCaller(fn: FunctionNode, call: Node, context: Context): boolean {
  return callOf(fn)?.node === call && sizeOf(enclosingFunctionOf(call), context) > LARGE_CALLER;
}

/**
 * Whether new variables are cheap in this caller. A minifier gives the same few names to the variables of every small
 * function, which compresses well, and merging two functions that each have variables loses that.
 */
function isInSmallCallerOrFile(call: Node, context: Context): boolean {
  const caller = enclosingFunctionOf(call);
  // The cached size only grows, so a caller that may be small is counted again. Counting large ones too would be
  // quadratic.
  const mayBeSmall = sizeOf(caller, context) <= LARGE_CALLER;
  return (
    (mayBeSmall && countNodes(caller, SMALL_CALLER, { entersFunctions: false }) < SMALL_CALLER) || isSmallFile(context)
  );
}

/** In a file with fewer names and literals than this, compression seldom finds a repeat to lose. */
const SMALL_FILE = 200;

function isSmallFile({ facts }: Context): boolean {
  return leavesIn(facts.program, facts.source, SMALL_FILE) < SMALL_FILE;
}

function sizeOf(caller: Node, { callerSizes }: Context): number {
  const size = callerSizes.get(caller) ?? countNodes(caller, MAX_OPTIMISED_SIZE + 1, { entersFunctions: false });
  callerSizes.set(caller, size);
  return size;
}

/** V8 does not optimise a function of more than 61,440 bytes of bytecode. A node takes up to about five. */
const MAX_OPTIMISED_SIZE = 12_000;

/** Whether the caller would become too large for V8 to optimise, and so run slower. */
function outgrowsOptimiser({ fn, call }: Inlining, context: Context): boolean {
  const caller = enclosingFunctionOf(call);
  const body = bodyOf(fn);
  // Code that runs once and has no loop loses nothing by staying unoptimised.
  const isUnoptimised = !isFunction(caller) || sizeOf(caller, context) > MAX_OPTIMISED_SIZE;
  if (isUnoptimised && !body.hasLoop && !isInLoop(call)) return false;
  return sizeOf(caller, context) + body.ownSize > MAX_OPTIMISED_SIZE;
}

/** Adds an inlined body to the cached size of its caller. */
export function noteGrowth({ fn, call }: Inlining, { callerSizes }: Context): void {
  const caller = enclosingFunctionOf(call);
  const size = callerSizes.get(caller);
  if (size !== undefined) callerSizes.set(caller, size + bodyOf(fn).ownSize);
}

/** Bodies above this many nodes are never smaller for being copied. */
const MAX_TINY_SIZE = 40;

export function isTiny(fn: FunctionNode): boolean {
  return countNodes(fn, MAX_TINY_SIZE + 1, { entersFunctions: true }) <= MAX_TINY_SIZE;
}

type Growth = (call: Pick<Call, "args">) => number;

/**
 * Gives a function that says by how many characters a call grows when it is inlined as an expression without variables.
 */
export function growthOfCalls(fn: FunctionNode): Growth {
  const counts = fn.params.map((parameter) =>
    parameter.type === "Identifier" ? (parameter.binding?.reads.length ?? 0) : 1,
  );
  // The braces, and each `return `, which the expression does without.
  const frame = fn.body.type === "BlockStatement" ? 2 + 7 * bodyOf(fn).returns.length : 0;
  const skeleton = weightOf(fn.body) - frame - NAME_LENGTH * counts.reduce((sum, count) => sum + count, 0);
  return ({ args = [] }) => {
    let growth = skeleton - NAME_LENGTH - Math.max(2, args.length + 1);
    for (let index = 0; index < Math.max(args.length, counts.length); index++) {
      const [argument, count = 0] = [args[index], counts[index]];
      if (!argument) growth += count * VOID_WEIGHT;
      else if (count > 1 || (count === 0 && !hasEffect(argument, OBSERVABLE)))
        growth += (count - 1) * weightOf(argument);
    }
    return growth;
  };
}

const VOID_WEIGHT = 6;

/** Whether, even with the shortest arguments, no call gets shorter and the copies together outweigh the function. */
export function hasTooManyCalls(fn: FunctionNode, count: number, growthOf: Growth, { policy }: Context): boolean {
  if (fn.params.some((each) => each.type === "Identifier" && each.binding?.reads.length === 0)) return false;
  const least = growthOf({ args: fn.params.map(() => SHORTEST_ARGUMENT) });
  return least >= 0 && count * least * policy.copyWeight >= weightOf(fn);
}

const SHORTEST_ARGUMENT = literal(0, 0);

/** A repeat of up to this many characters compresses well, and is discounted. A longer one counts in full. */
const SHORT_REPEAT = 15;

export function paysToCopyEverywhere(fn: FunctionNode, growths: readonly number[], { policy }: Context): boolean {
  const costOf = (growth: number) => (growth <= SHORT_REPEAT ? growth * policy.copyWeight : growth);
  return growths.reduce((sum, growth) => sum + costOf(growth), 0) < weightOf(fn);
}
