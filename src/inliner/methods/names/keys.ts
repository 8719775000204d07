// Which strings serve as keys, and what those that are built from variables are made of.
import { onlyCalls } from "../../../analysis/calls.js";
import { memberName } from "../../../analysis/escape.js";
import type { Node } from "../../../syntax/tree/nodes.js";
import { withAliases, type ValueFlow } from "../flow/value-flow.js";
import type { Spellings } from "./spellings.js";
import { partsOf, spellParts, stringOf, type Parts } from "./strings.js";

export function mayBeCalled(member: Node): boolean {
  const isBound = ({ parent }: Node) => parent?.type === "MemberExpression" && memberName(parent) === "bind";
  return withAliases(member).some((use) => onlyCalls(use) || isBound(use));
}

const HANDS_ON = /^(?:ReturnStatement|ArrowFunctionExpression|ArrayExpression|CallExpression)$/;

//   const names = verbs.map((verb) => verb + noun);
export function mayJoinWords(built: Node, parts: Parts): boolean {
  if (built.type !== "TemplateLiteral" && !HANDS_ON.test(built.parent?.type ?? "")) return false;
  return parts.every(
    (part) => typeof part === "object" && (part.type === "Identifier" || part.type === "CallExpression"),
  );
}

/**
 * Follows each part of a built string to the strings that it may be, and says whether one part is known in full:
 *   const route = (verb, path) => handlers[verb + path]();  route("get", request.path);
 */
export function spellTracedParts(built: Node, isCalled: boolean, flow: ValueFlow, into: Spellings): boolean {
  const parts = partsOf(built);
  if (!parts) return true;
  const stringsOf = (part: Node) => [...flow.originsOf(part).values].flatMap(stringOf);
  spellParts(parts, stringsOf, isCalled, into);
  const isNumber = (part: Node) => part.type === "Literal" || part.type === "BinaryExpression";
  return parts.some((part) => typeof part === "string" || (part && (isNumber(part) || isKnown(part, flow))));
}

function isKnown(part: Node, flow: ValueFlow): boolean {
  const { isPartial, values } = flow.originsOf(part);
  return !isPartial && [...values].every((value) => value.type === "Literal");
}
