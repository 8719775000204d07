import type { SourceText } from "../syntax/text/source-text.js";
import type { Node } from "../syntax/tree/nodes.js";
import { CALL, precedenceOf, UNARY } from "../syntax/tree/precedence.js";
import type { Part } from "./parts.js";

/** Adds the casts of a node that has left the text in which they stood, or never had one. */
export function withCasts(bare: Part[], node: Node, source: SourceText): Part[] {
  let parts = bare;
  // In parentheses, `a?.b` ends its chain before a `!`, as it did where it was a result or an argument.
  let precedence = node.type === "ChainExpression" || node.type === "Literal" ? UNARY : precedenceOf(node);
  let previous = "";
  for (const { keyword, type } of node.casts ?? []) {
    const isTight = keyword === "!" || keyword === "<>";
    const text = withoutLayout(typeof type === "string" ? type : source.respelled(type));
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

/** `A|B` and `A | B` are one type. */
function withoutLayout(type: string): string {
  return /["'`/]/.test(type) ? type : type.replace(/\s*([^\w$\s])\s*/g, "$1").replace(/^[|&]/, "");
}
