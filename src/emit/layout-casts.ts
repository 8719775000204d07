// Prints the TypeScript casts of an expression that has moved.
import type { SourceText } from "../syntax/text/source-text.js";
import type { Node } from "../syntax/tree/nodes.js";
import { CALL, precedenceOf, UNARY } from "../syntax/tree/precedence.js";
import type { Part } from "./parts.js";

/** Wraps the parts of a moved or new node in its casts. A node that stays in place has them in the text around it. */
export function withCasts(bare: Part[], node: Node, source: SourceText): Part[] {
  let parts = bare;
  // `a?.b` gets parentheses before a `!`. They end the optional chain, which is where it ended before the move.
  let precedence = node.type === "ChainExpression" || node.type === "Literal" ? UNARY : precedenceOf(node);
  let previous = "";
  for (const { keyword, type } of node.casts ?? []) {
    const isTight = keyword === "!" || keyword === "<>";
    const text = withoutLayout(typeof type === "string" ? type : source.sliceWithReplacements(type));
    if (keyword === "as" && (previous === text || previous === `unknown as ${text}`)) continue;
    if (precedence < (isTight ? CALL : UNARY)) parts = ["(", ...parts, ")"];
    parts = [
      ...parts,
      keyword === "<>" ? "" : isTight ? keyword : ` ${keyword} `,
      typeof type === "string" ? type : { copy: type },
    ];
    precedence = isTight ? CALL : UNARY;
    previous = keyword === "as" ? text : "";
  }
  return parts;
}

/** Strips needless white space from a type, so that `A|B` and `A | B` compare as equal. */
function withoutLayout(type: string): string {
  return /["'`/]/.test(type) ? type : type.replace(/\s*([^\w$\s])\s*/g, "$1").replace(/^[|&]/, "");
}
