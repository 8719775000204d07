// What strings spell, as they stand and as parts of longer ones.
import { valueBehind } from "../../../analysis/definitions.js";
import { passedOperandsOf } from "../../../analysis/flow/passing.js";
import { memberName } from "../../../analysis/keys.js";
import { constantOf } from "../../../analysis/values.js";
import { parentOf, type Node, type NodeOf } from "../../../syntax/tree/nodes.js";
import { withAliases } from "../flow/value-flow.js";
import { compoundsIn, shortFormsOf, wordsIn, type NameMentions } from "./mentions.js";

const MAX_TERM_LENGTH = 48;
const ONE_WORD = /^[\w$]+$/;

export function isOneWord(text: string): boolean {
  return text.length <= MAX_TERM_LENGTH && ONE_WORD.test(text);
}

export function spellString(text: string, { names, terms }: NameMentions): void {
  if (isOneWord(text)) {
    terms.push(text);
    //   door["onOpen".slice(2).toLowerCase()]();
    for (const part of shortFormsOf(text)) terms.push(part);
    return;
  }
  const words = wordsIn(text);
  if (text.length > MAX_TERM_LENGTH) for (const word of words) names.push(word);
  else terms.push(text, ...words);
  for (const term of compoundsIn(text)) terms.push(term);
}

//   for (const type of "AddItem RemoveItem …".split(" ")) store[uncapitalize(type)]();
export function isSplit(string: Node): boolean {
  return withAliases(string).some(
    ({ parent }) => parent?.type === "MemberExpression" && memberName(parent) === "split",
  );
}

// The parts of a key are only followed within one text:
//   export const PREFIX = "on";    import { dispatch } from "./events.js";  dispatch("on", event);
export function isPassedToOtherText(string: Node): boolean {
  const parent = parentOf(string);
  if (parent.type === "VariableDeclarator") return parent.id.type === "Identifier" && !!parent.id.binding?.isExported;
  return (
    parent.type === "CallExpression" && parent.callee.type === "Identifier" && parent.callee.binding?.kind === "import"
  );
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
        if (next.type === "BinaryExpression" && isSum(next)) pending.push(next.right, next.left);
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
    case "CallExpression": {
      const { callee, arguments: args } = node;
      if (callee.type !== "MemberExpression") return undefined;
      const method = memberName(callee);
      if (method === "concat") return [callee.object, ...args];
      //   name.replace(/^/, "on");  name.replace(/$/, "Hook");
      if (method === "replace" && args[0]?.type === "Literal" && args[0].regex && args[1]) {
        const { pattern } = args[0].regex;
        if (pattern.startsWith("^")) return [args[1], undefined];
        if (pattern.endsWith("$")) return [undefined, args[1]];
      }
      if (method !== "join" || callee.object.type !== "ArrayExpression") return undefined;
      const glue = args[0] && constantOf(args[0])?.value === "" ? [] : [args[0] ?? ","];
      return callee.object.elements.flatMap((element, index) => [...(index > 0 ? glue : []), element ?? ""]);
    }
    default:
      return undefined;
  }
}

function isSum(node: Node): boolean {
  return node.type === "BinaryExpression" && node.operator === "+";
}

/** The strings that a part can be told to be, without a search. */
export function plainStringsOf(node: Node): string[] {
  const value = valueBehind(node) ?? node;
  return [value, ...passedOperandsOf(value)].flatMap(stringOf);
}

export function stringOf(node: Node): string[] {
  if (node.type === "TemplateLiteral" && node.expressions.length === 0) return [node.quasis[0]?.value.cooked ?? ""];
  return node.type === "Literal" && typeof node.value === "string" ? [node.value] : [];
}

const FIRST_WORD = /^[\w$]+/;
const LAST_WORD = /(?<![\w$])[\w$]+$/;
// A separator may go when the whole is respelled:
//   door[camelCase("on-" + event)]();  door[camelCase(step + "_HOOK")]();
const HEAD = /^([A-Za-z][\w-]*?)[-_:./ ]+$/;
const TAIL = /^[-_:./ ]+([A-Za-z][\w-]*)$/;

/** A text as it would stand at the start of a name in camel case, and further on. */
function stylesOf(text: string): string[] {
  const words = text.split(/[-_]+/).map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word));
  const capitalized = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
  return [capitalized.charAt(0).toLowerCase() + capitalized.slice(1), capitalized];
}

/**
 * What `replace` puts in may land anywhere in the name, and the text around a placeholder stays:
 *   record[getter.replace("get", "set")](value);  door["on{event}".replace("{event}", event)]();
 */
export function spellReplacement(
  { callee, arguments: [, replacement] }: NodeOf<"CallExpression">,
  stringsOf: (part: Node) => string[],
  { prefixes, infixes, suffixes }: NameMentions,
): void {
  for (const word of (replacement ? stringsOf(replacement) : []).flatMap((text) => text.match(/[A-Za-z]{2,}/g) ?? []))
    for (const list of [prefixes, infixes, suffixes]) list.push(word);
  for (const template of callee.type === "MemberExpression" ? stringsOf(callee.object) : []) {
    if (template.length > MAX_TERM_LENGTH || /^\w*$/.test(template)) continue;
    prefixes.push(...(/^\w+/.exec(template) ?? []));
    suffixes.push(...(/[A-Z]\w*$/.exec(template) ?? []));
  }
}

/**
 * A word at the edge of a fixed part goes on in the part beside it. Text that is not the key of a call is mostly prose,
 * whose single letters and edges count only together with another string of the program:
 *   door["on" + event]();  for (const name of `get${field} set${field}`.split(" ")) record[name]();
 */
export function spellParts(
  parts: Parts,
  stringsOf: (part: Node) => string[],
  isCalled: boolean,
  into: NameMentions,
): void {
  for (let index = 0; index < parts.length; index++) {
    const [part, isFirst, isLast] = [parts[index], index === 0, index === parts.length - 1];
    for (const text of part === undefined ? [] : typeof part === "string" ? [part] : stringsOf(part)) {
      const [head, tail] = [
        isLast ? undefined : HEAD.exec(text.slice(-MAX_TERM_LENGTH))?.[1],
        isFirst ? undefined : TAIL.exec(text)?.[1],
      ];
      if (head) (isCalled ? into.prefixes : into.fragments).push(...stylesOf(head));
      if (tail) (isCalled ? into.suffixes : into.fragments).push(...stylesOf(tail));
      if (isOneWord(text) && (isCalled || text.length > 1)) {
        if (!isLast) into.prefixes.push(text);
        if (!isFirst) into.suffixes.push(text);
        if (!isFirst && !isLast) into.infixes.push(text);
      } else {
        if (!isLast) into.fragments.push(...(LAST_WORD.exec(text.slice(-MAX_TERM_LENGTH)) ?? []));
        if (!isFirst) into.fragments.push(...(FIRST_WORD.exec(text) ?? []));
      }
    }
  }
}
