// A deployment placeholder is replaced after the build, but a minifier takes it for an ordinary string and folds any
// test of it. So neither the placeholder nor the value that it is compared with may be inlined into such a test:
//   const settings = { beta: "__BETA__" };  if (settings.beta === "true") …    is not    if ("__BETA__" === "true") …
import type { ParseNotes } from "../../syntax/link.js";
import { parentOf, targetGiven, type Node } from "../../syntax/tree/nodes.js";
import { bindingOf } from "../binding.js";
import type { Facts } from "../facts.js";
import { evaluatedAround, leftEdgeOf } from "./tool-patterns.js";

export function markPlaceholders({ toolPatterns }: Facts, { placeholders }: ParseNotes): void {
  const carriers = new Set(placeholders);
  for (const carrier of carriers) {
    toolPatterns.mark(carrier, "placeholder");
    for (const other of comparedWith(carrier).flatMap(leftEdgeOf)) toolPatterns.mark(other, "placeholder");
    const next = evaluatedAround(carrier) === carrier ? holdersOf(carrier) : [parentOf(carrier)];
    for (const each of next) carriers.add(each);
  }
}

function comparedWith(value: Node): Node[] {
  const { parent } = value;
  if (parent?.type === "BinaryExpression")
    return /^(?:[=!]==?|[<>]=?)$/.test(parent.operator) ? [parent.left, parent.right] : [];
  if (parent?.type === "SwitchStatement") return parent.cases.flatMap(({ test }) => test ?? []);
  return parent?.type === "SwitchCase" && parent.parent?.type === "SwitchStatement" ? [parent.parent.discriminant] : [];
}

/**
 * The member that a value is stored in, or the reads of its variable. An object literal has none, since no minifier
 * looks through its variable.
 */
function holdersOf(value: Node): readonly Node[] {
  const target = targetGiven(value);
  if (!target || value.type === "ObjectExpression" || value.type === "ArrayExpression") return [];
  return target.type === "MemberExpression" ? [target] : (bindingOf(target)?.reads ?? []);
}
