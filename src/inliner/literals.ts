import type { Primitive } from "../analysis/values.js";
import { binary, literal, make, unary, voidZero } from "../syntax/tree/build.js";
import type { Expression } from "../syntax/tree/nodes.js";
import { printNumber } from "./cost/weight.js";

/** A new expression for a primitive. It references no global, since `NaN` and `undefined` can be shadowed. */
export function literalFor(value: Primitive, at: number): Expression {
  switch (typeof value) {
    case "undefined":
      return voidZero(at);
    case "string":
      return literal(value, at, quote(value));
    case "bigint":
      if (value < 0n) return unary("-", literalFor(-value, at));
      return make("Literal", at, { value, raw: `${value}n`, bigint: String(value) });
    case "number":
      if (value < 0 || Object.is(value, -0)) return unary("-", literalFor(-value, at));
      if (!Number.isFinite(value)) return binary(literal(Number.isNaN(value) ? 0 : 1, at), "/", literal(0, at));
      return literal(value, at, printNumber(value));
    default:
      return literal(value, at);
  }
}

/** A string literal that is pure ASCII, to suit any encoding, and that cannot end an HTML `<script>`. */
function quote(text: string): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(/[\u007f-\uffff]|<(?=\/script|!--)/gi, escape);
}
