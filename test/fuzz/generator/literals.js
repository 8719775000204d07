// Constants, chosen for the corners of folding and printing.
import { item, loose, operation, primary, tight } from "./tree.js";

const NUMBERS = ["0", "1", "2", "3", "7", "60", "1000", "0.1", ".5", "0xff", "1e21", "4294967296", "9007199254740993"];
const SIGNED = ["-0", "-1", "-2.5", "1 / 0", "0 / 0", "void 0", "!0", "!1"];
const STRINGS = [
  '""',
  '"p"',
  "'q'",
  '"1"',
  '" 2 "',
  '"use strict"',
  `'"\\''`,
  '"\\n\\u2028\\\\"',
  '"é\\ud83d"',
  '"${a}`"',
];
const WORDS = ["true", "false", "null", "undefined", "NaN", "Infinity"];
const TEMPLATES = ["`t`", "`two\n  lines`", "`\\``"];

export const ARITHMETIC = ["+", "+", "+", "-", "-", "*", "/", "%", "|", "&", "^", "<<", ">>", ">>>"];
export const COMPARISONS = ["<", ">", "<=", ">=", "==", "!=", "===", "!=="];

export function literal({ dice, modern }) {
  return dice.choose(
    [10, () => operation`${dice.pick(NUMBERS)}`],
    [3, () => operation`${dice.pick(SIGNED)}`],
    [5, () => primary`${dice.pick(STRINGS)}`],
    [4, () => primary`${dice.pick(WORDS)}`],
    [modern && 1, () => primary`${dice.pick(TEMPLATES)}`],
    [1, () => primary`${dice.pick(["/p/g", "[]", "{}"])}`],
  );
}

/** Something that a folder can work out. */
export function constant(at) {
  const { dice } = at;
  return dice.choose(
    [6, () => literal(at)],
    [3, () => operation`${literal(at)} ${dice.pick([...ARITHMETIC, ...COMPARISONS])} ${constant(at)}`],
    [1, () => operation`${dice.pick(["-", "+", "~", "!", "typeof "])}${tight(constant(at))}`],
  );
}

/** BigInt arithmetic, which may throw: it divides by zero, and mixes with other types. */
export function bigConstant(at) {
  const { dice } = at;
  const big = () => dice.pick(["0n", "1n", "-3n", "7n", "18446744073709551616n"]);
  return dice.choose(
    [2, () => operation`${big()}`],
    [3, () => operation`${big()} ${dice.pick(["+", "-", "*", "/", "%", "&", ">>>", "<", "=="])} ${big()}`],
    [1, () => operation`${big()} ${dice.pick(["+", "*", "==", "<"])} ${literal(at)}`],
  );
}

/** A test that `define` can decide. The sandbox gives the globals the same values. */
export function flag(at) {
  return at.dice.choose(
    [2, () => primary`DEBUG`],
    [1, () => operation`!DEBUG`],
    [1, () => operation`typeof DEBUG`],
    [2, () => operation`process.env.MODE ${at.dice.pick(["===", "!=="])} ${at.dice.pick(['"live"', '"test"'])}`],
    [1, () => loose`DEBUG ? ${item(literal(at))} : process.env.MODE`],
  );
}
