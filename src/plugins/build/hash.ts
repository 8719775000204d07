import { createHash } from "node:crypto";
import { inspect } from "node:util";
import { isRegExp } from "node:util/types";

/** 32 hexadecimal digits that identify some plain data. */
export function hashOf(value: unknown): string {
  return createHash("sha256").update(serialize(value)).digest("hex").slice(0, 32);
}

/**
 * Like JSON, but with the text of what that loses: the regular expressions and functions of options, and some
 * constants.
 */
export function serialize(value: unknown): string {
  return JSON.stringify(value, function (this: unknown, _, each: unknown) {
    if (isRegExp(each) || typeof each === "function") return String(each);
    const isOddNumber = typeof each === "number" && (!Number.isFinite(each) || Object.is(each, -0));
    const isLost = isOddNumber || typeof each === "bigint" || (each === undefined && Array.isArray(this));
    return isLost ? { constant: inspect(each) } : each;
  });
}
