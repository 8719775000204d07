import { createHash } from "node:crypto";
import { isRegExp } from "node:util/types";

/** 32 hexadecimal digits that identify some plain data. */
export function hashOf(value: unknown): string {
  return createHash("sha256").update(textOf(value)).digest("hex").slice(0, 32);
}

/** Like JSON, but with the source text of regular expressions and functions, which options may hold. */
export function textOf(value: unknown): string {
  return JSON.stringify(value, (_, each: unknown) =>
    isRegExp(each) || typeof each === "function" ? String(each) : each,
  );
}
