// Finds the names of members that code uses, and the strings and keys from which it can make other names.
import { onlyCalls } from "../../../analysis/calls.js";
import { knownValueOf } from "../../../analysis/definitions.js";
import type { Facts } from "../../../analysis/facts.js";
import { passedOperandsOf } from "../../../analysis/flow/passing.js";
import { useOf } from "../../../analysis/flow/uses.js";
import { memberName, propertyKey } from "../../../analysis/keys.js";
import { isCallee, isInWith, isTarget, parentOf } from "../../../syntax/tree/nodes.js";
import type { Identifier, Node, NodeOf, Span } from "../../../syntax/tree/nodes.js";
import { usesInUnparsed, type NameUse } from "./words.js";

export function noteNameUses(node: Node, uses: NameUse[], facts: Facts): void {
  const at = node.start;
  if (facts.dialect && (node.runsUnseenCode || node.type === "JSXElement")) noteUnparsedText(node, uses, facts);
  switch (node.type) {
    case "Identifier":
      if (facts.dynamicNodes.size > 0 && isInWith(node)) uses.push({ kind: "member", text: node.name, at });
      if (mayShowName(node)) uses.push({ kind: "key", text: node.name, at });
      return;
    case "MemberExpression": {
      const text = memberName(node);
      const kind = isCallee(node) ? "call" : isTarget(node) ? "key" : "member";
      return void (text !== undefined && uses.push({ kind, text, at: node.property.start }));
    }
    case "Property":
    case "PropertyDefinition":
    case "MethodDefinition": {
      const text = propertyKey(node);
      const kind = parentOf(node).type === "ObjectPattern" ? "member" : "key";
      return void (text !== undefined && uses.push({ kind, text, at }));
    }
    case "Literal":
      if (node.regex) {
        const { pattern } = node.regex;
        for (const text of new Set([pattern, pattern.replace(/\\./g, " ")])) uses.push({ kind: "string", text, at });
      } else if (typeof node.value === "string") uses.push({ kind: kindOfString(node), text: node.value, at });
      return;
    case "TemplateLiteral":
      for (const { cooked, raw } of node.quasis.map(({ value }) => value))
        for (const text of new Set([cooked ?? raw, raw])) uses.push({ kind: kindOfString(node), text, at });
  }
  const parts = partsOf(node);
  if (parts) noteParts(parts, plainStringsOf, at, uses);
}

export function noteParts(parts: Parts, stringsOf: (part: Node) => string[], at: number, uses: NameUse[]): void {
  for (const [index, part] of parts.entries()) {
    const kind = index === 0 ? "prefix" : index === parts.length - 1 ? "suffix" : "infix";
    for (const text of typeof part === "object" ? stringsOf(part) : [part]) if (text) uses.push({ kind, text, at });
  }
}

// A string is a `list` if the code splits it into words:
//   for (const side of "inner outer upper lower".split(" ")) box[side + what];
function kindOfString(string: Node): "string" | "list" {
  const use = useOf(string);
  const isSplit = ({ parent }: Node) =>
    parent?.type === "MemberExpression" && /^(?:split|match)$/.test(memberName(parent) ?? "");
  return isSplit(string) || (use.kind === "alias" && use.target.binding?.reads.some(isSplit)) ? "list" : "string";
}

// Whether the program can get an identifier as a string. The `name` of a function, a class or a global gives it:
//   class Circle {}  painter[shape.constructor.name](shape);
function mayShowName(node: Identifier): boolean {
  const { binding, role } = node;
  if (binding?.kind === "global") return true;
  if (!binding || role !== "declare") return false;
  if (binding.kind === "self") return !isCallee(parentOf(node));
  return binding.isExported || (binding.namesFunction && !binding.reads.every(onlyCalls));
}

/** The operands of a string that is built here, in order. A string stands for itself, and `undefined` for any text. */
export type Parts = (Node | string | undefined)[];

export function partsOf(node: Node): Parts | undefined {
  switch (node.type) {
    case "BinaryExpression": {
      if (!isSum(node) || isSum(parentOf(node))) return undefined;
      const parts: Parts = [];
      const pending: Node[] = [node];
      for (let next = pending.pop(); next; next = pending.pop()) {
        if (isSum(next)) pending.push(next.right, next.left);
        else parts.push(next);
      }
      return parts;
    }
    case "AssignmentExpression":
      return node.operator === "+=" ? [node.left, node.right] : undefined;
    case "TemplateLiteral": {
      const parts = node.quasis.flatMap(({ value }, index) => [
        value.cooked ?? value.raw,
        node.expressions[index] ?? "",
      ]);
      return node.expressions.length > 0 ? parts.filter((part) => part !== "") : undefined;
    }
    case "CallExpression":
      return node.callee.type === "MemberExpression" ? partsOfCall(node.callee, node.arguments) : undefined;
    default:
      return undefined;
  }
}

function partsOfCall(callee: NodeOf<"MemberExpression">, args: readonly Node[]): Parts | undefined {
  const { object } = callee;
  switch (memberName(callee)) {
    case "concat":
      return [object, ...args];
    case "join":
      if (object.type === "ArrayExpression") return object.elements.map((each) => each ?? "");
      return args[0] && /^_*$/.test(plainStringsOf(args[0])[0] ?? ",") ? [undefined, undefined] : undefined;
    //   getter.replace("get", "set");  "on{event}".replace("{event}", event);
    case "replace":
    case "replaceAll": {
      const [, before, after] = /^(\w*)\W\S*?([A-Z]\w*)?$/.exec(plainStringsOf(object)[0] ?? "") ?? [];
      return [before, ...(args[1] ? plainStringsOf(args[1]).flatMap((text) => text.split(/\$./)) : []), after];
    }
    default:
      return undefined;
  }
}

function isSum(node: Node): node is NodeOf<"BinaryExpression"> & { operator: "+" } {
  return node.type === "BinaryExpression" && node.operator === "+";
}

/** The strings that an operand can be told to be, without a search. */
function plainStringsOf(node: Node): string[] {
  const value = knownValueOf(node) ?? node;
  return [value, ...passedOperandsOf(value)].flatMap(literalTextOf);
}

/** The text of a string literal, or of a template without expressions. */
export function literalTextOf(node: Node): string[] {
  if (node.type === "TemplateLiteral" && node.expressions.length === 0) return [node.quasis[0]?.value.cooked ?? ""];
  return node.type === "Literal" && typeof node.value === "string" ? [node.value] : [];
}

/**
 * Notes the names in text that is not in the tree: types, decorators, enums, namespaces and the tags of elements. Its
 * comments, its expressions in braces and the names of `methods` do not count.
 */
export function noteUnparsedText(
  node: Node,
  uses: NameUse[],
  { source }: Facts,
  methods: Iterable<{ key: Span }> = [],
): void {
  const parts = node.type === "JSXElement" ? node.parts.map((part) => part.slot ?? part) : [];
  const gaps = [...parts, ...[...methods].map(({ key }) => key), ...(parts.length > 0 ? [] : source.commentsIn(node))];
  let from = node.start;
  for (const { start, end } of [...gaps.sort((a, b) => a.start - b.start), { start: node.end, end: node.end }]) {
    const text = source.text.slice(from, start);
    if (node.type === "Program") uses.push({ kind: "type", text, at: from });
    else for (const use of usesInUnparsed(text, from)) uses.push(use);
    from = Math.max(from, end);
  }
}
