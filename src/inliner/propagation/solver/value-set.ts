// The lattice of the propagation: which values an expression may have, and what operators make of them.
import type * as acorn from "acorn";
import { applyBinary, applyUnary, COMPARISONS, type Constant, type Primitive } from "../../../analysis/values.js";

/** The listed primitives, plus all truthy or all falsy values where a flag says so. Plain data, for other threads. */
export interface ValueSet {
  readonly constants: readonly Primitive[];
  readonly anyTruthy: boolean;
  readonly anyFalsy: boolean;
  /** Narrows `anyTruthy` to the 32-bit integers that have no other bits than these. It never comes with `anyFalsy`. */
  readonly bits?: number | undefined;
}

/** A set with more truthy constants widens to `anyTruthy`. The limit leaves room for the tags of a library's nodes. */
const MAX_CONSTANTS = 40;
/** Arithmetic on more pairs of constants gives up, or each loop counter would climb to `MAX_CONSTANTS`. */
const MAX_OPERAND_PAIRS = 4;

/** The values of code that never runs, or never finishes. */
export const NONE = setOf();
export const ANY: ValueSet = { constants: [], anyTruthy: true, anyFalsy: true };
export const TRUTHY: ValueSet = { constants: [], anyTruthy: true, anyFalsy: false };
export const UNDEFINED = setOf(undefined);
export const BOOLEAN = setOf(true, false);

export function setOf(...constants: Primitive[]): ValueSet {
  return { constants, anyTruthy: false, anyFalsy: false };
}

export const isAny = (set: ValueSet) => set.anyTruthy && set.anyFalsy;
export const isExact = (set: ValueSet) => !set.anyTruthy && !set.anyFalsy;
export const isEmpty = (set: ValueSet) => isExact(set) && set.constants.length === 0;

export function onlyValueOf(set: ValueSet): Constant | undefined {
  return isExact(set) && set.constants.length === 1 ? { value: set.constants[0] } : undefined;
}

function has(set: ValueSet, value: Primitive): boolean {
  const isAmongAny = value ? set.anyTruthy && isWithin(bitsOfConstant(value), set.bits) : set.anyFalsy;
  return isAmongAny || set.constants.some((each) => Object.is(each, value));
}

/** In this file, `undefined` in the place of bits means that the value need not be a 32-bit integer. */
function bitsOfConstant(value: Primitive): number | undefined {
  return typeof value === "number" && (value | 0) === value ? value : undefined;
}

function isWithin(bits: number | undefined, allowed: number | undefined): boolean {
  return allowed === undefined || (bits !== undefined && (bits & ~allowed) === 0);
}

function eitherBits(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || b === undefined ? undefined : a | b;
}

/** The bits that the truthy values of a set may have. */
function bitsOf({ constants, anyTruthy, bits }: ValueSet): number | undefined {
  return constants
    .filter(Boolean)
    .map(bitsOfConstant)
    .reduce(eitherBits, anyTruthy ? bits : 0);
}

/** Gives `set` itself where `more` adds nothing. */
export function union(set: ValueSet, more: ValueSet): ValueSet {
  if (set === more || isAny(set)) return set;
  if (isEmpty(set) || isAny(more)) return isEmpty(more) ? set : more;
  const added = more.constants.filter((value) => !has(set, value));
  const anyFalsy = set.anyFalsy || more.anyFalsy;
  let anyTruthy = set.anyTruthy || more.anyTruthy;
  const addsUnknown =
    anyFalsy !== set.anyFalsy || (more.anyTruthy && !(set.anyTruthy && isWithin(more.bits, set.bits)));
  if (added.length === 0 && !addsUnknown) return set;
  const all = [...set.constants, ...added];
  const bits = anyTruthy && !anyFalsy ? eitherBits(bitsOf(set), bitsOf(more)) : undefined;
  // There are only a few falsy primitives.
  anyTruthy ||= all.filter(Boolean).length > MAX_CONSTANTS;
  return { constants: all.filter((value) => !(value ? anyTruthy : anyFalsy)), anyTruthy, anyFalsy, bits };
}

/** What a branch asks of a value. */
export type Test = "truthy" | "non-nullish" | "defined";

/** The values that pass a test, or those that fail it. */
export function filter(set: ValueSet, test: Test, passes: boolean): ValueSet {
  const isKept = (value: Primitive) =>
    passes === (test === "truthy" ? Boolean(value) : value !== undefined && (test === "defined" || value !== null));
  if (test !== "truthy" && !passes && set.anyFalsy) return setOf(...[undefined, null].filter(isKept));
  return {
    constants: set.constants.filter(isKept),
    anyTruthy: set.anyTruthy && passes,
    anyFalsy: set.anyFalsy && (test !== "truthy" || !passes),
    bits: set.bits,
  };
}

/** Whether some value of a set passes a test, or fails it. */
export function mayGive(set: ValueSet, test: Test, passes: boolean): boolean {
  return !isEmpty(filter(set, test, passes));
}

function setOfResults(results: readonly (Constant | undefined)[]): ValueSet {
  return results.reduce((set, result) => union(set, result ? setOf(result.value) : ANY), NONE);
}

export function unaryOn(operator: acorn.UnaryOperator, operand: ValueSet): ValueSet {
  const known = setOfResults(operand.constants.map((value) => applyUnary(operator, value)));
  if (isExact(operand)) return known;
  if (operator === "void") return UNDEFINED;
  if (operator !== "!") return operator === "typeof" ? TRUTHY : ANY;
  return union(known, isAny(operand) ? BOOLEAN : setOf(operand.anyFalsy));
}

export function binaryOn(operator: acorn.BinaryOperator, left: ValueSet, right: ValueSet): ValueSet {
  if (isEmpty(left) || isEmpty(right)) return NONE;
  const compares = COMPARISONS.has(operator);
  const areExact = isExact(left) && isExact(right);
  if (compares && !areExact) return differ(operator, left, right) ? setOf(operator.startsWith("!")) : BOOLEAN;
  const pairs = left.constants.length * right.constants.length;
  if (!compares && (!areExact || pairs > MAX_OPERAND_PAIRS)) return bitwiseOn(operator, left, right);
  const results = setOfResults(left.constants.flatMap((a) => right.constants.map((b) => applyBinary(operator, a, b))));
  return compares && !isExact(results) ? BOOLEAN : results;
}

/** The result of `&` or `|` on flags, as the bits that it may have. Any other operator may give any value. */
function bitwiseOn(operator: string, left: ValueSet, right: ValueSet): ValueSet {
  const mayBeBigInt = (set: ValueSet) => set.anyFalsy || set.constants.includes(0n);
  const [a, b] = [bitsOf(left), bitsOf(right)];
  if ((operator !== "&" && operator !== "|") || a === undefined || b === undefined) return ANY;
  const bits = operator === "&" ? a & b : a | b;
  return mayBeBigInt(left) || mayBeBigInt(right)
    ? ANY
    : { constants: [0], anyTruthy: bits !== 0, anyFalsy: false, bits };
}

/** Whether an operator of equality is sure to find two values different. */
function differ(operator: string, left: ValueSet, right: ValueSet): boolean {
  if (operator === "===" || operator === "!==") return !mayBeSame(left, right);
  if (operator !== "==" && operator !== "!=") return false;
  const isOnlyFirstNullish = (a: ValueSet, b: ValueSet) =>
    !mayGive(a, "non-nullish", true) && !mayGive(b, "non-nullish", false);
  return isOnlyFirstNullish(left, right) || isOnlyFirstNullish(right, left);
}

export function mayBeSame(a: ValueSet, b: ValueSet): boolean {
  // `includes` treats 0 and -0 as equal, as `===` does and `has` does not.
  const isIn = (set: ValueSet) => (value: Primitive) => has(set, value) || set.constants.includes(value);
  const shareUnknown = (a.anyTruthy && b.anyTruthy) || (a.anyFalsy && b.anyFalsy);
  return shareUnknown || a.constants.some(isIn(b)) || b.constants.some(isIn(a));
}
