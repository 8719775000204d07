// Which strings serve as keys, and what those that are built from variables are made of.
import { onlyCalls } from "../../../analysis/calls.js";
import { carriersOf, passedOperandsOf } from "../../../analysis/flow/passing.js";
import { allOf, someOf } from "../../../analysis/flow/search.js";
import { usesOf } from "../../../analysis/flow/uses.js";
import { memberName, propertyKey } from "../../../analysis/keys.js";
import { isFunction, parentOf, type Node, type NodeOf } from "../../../syntax/tree/nodes.js";
import type { ValueFlow } from "../flow/value-flow.js";
import type { NameMentions } from "./mentions.js";
import { partsOf, spellParts, spellReplacement, stringOf, type Parts } from "./strings.js";

/** How many expressions are searched for what a key is made of. */
const MAX_INGREDIENTS = 40;

//   const hook = plugin[name] ?? noop;  hook.call(plugin);
export function mayBeCalled(member: Node): boolean {
  const carriers = carriersOf(member);
  const aliases = carriers.flatMap(usesOf).flatMap((use) => (use.kind === "alias" && use.target.binding?.reads) || []);
  const isBound = ({ parent }: Node) => parent?.type === "MemberExpression" && memberName(parent) === "bind";
  return [...carriers, ...aliases].some((use) => onlyCalls(use) || isBound(use));
}

/** The key in `key in object` or `Reflect.get(object, key)`. */
export function keyOperandOf(node: Node): Node | undefined {
  if (node.type === "BinaryExpression") return node.operator === "in" ? node.left : undefined;
  const holder = node.type === "CallExpression" && node.callee.type === "MemberExpression" && node.callee.object;
  return holder && holder.type === "Identifier" && holder.name === "Reflect" ? node.arguments[1] : undefined;
}

const HANDS_ON = /^(?:ReturnStatement|ArrowFunctionExpression|ArrayExpression|CallExpression)$/;

//   const names = nouns.map((noun) => this.verb + capitalize(noun));
export function mayJoinWords(built: Node, parts: Parts): boolean {
  if (built.type !== "TemplateLiteral" && !HANDS_ON.test(built.parent?.type ?? "")) return false;
  const types = parts.map((part) => (typeof part === "object" ? part.type : "Literal"));
  const allowsMembers = built.type === "TemplateLiteral" || types.includes("CallExpression");
  return types.every(
    (type) => /^(?:Identifier|CallExpression)$/.test(type) || (allowsMembers && type === "MemberExpression"),
  );
}

/** What a key does with text that is not known. */
export interface KeyMaking {
  /** It puts together parts of which none is known. */
  joins: boolean;
  /** It changes the name that a proxy's trap is given. */
  respells: boolean;
}

/** Notes the fixed parts of a computed key. */
export function spellKey(key: Node, isCalled: boolean, flow: ValueFlow, into: NameMentions): KeyMaking {
  const making = { joins: false, respells: false };
  // To trace each key that is only read would cost more than the rest of the summary.
  const ingredients = ingredientsOf(isCalled ? [key, ...someOf(flow.retracedOriginsOf(key)).values] : [key]);
  for (const each of isCalled ? ingredients : ingredients.filter(isSumOfWords)) {
    const isKnownInPart = spellTracedParts(each, isCalled, flow, into);
    making.joins ||= !isKnownInPart || joinsList(each);
  }
  for (const each of ingredients)
    if (isCallOf(each, /^replace(?:All)?$/)) spellReplacement(each, (part) => stringsOf(part, isCalled, flow), into);
  making.respells = ingredients.some(({ type }) => type === "CallExpression") && ingredients.some(isKeyOfTrap);
  return making;
}

//   record[`${side}Width`];  record[verb + capitalize(noun)];  but not  matrix[row * 4 + column]
export function isMadeOfWords(key: Node): boolean {
  const givesWords = (value: Node) => mayGiveWord(value) || isSumOfWords(value);
  return givesWords(key) || assignedTo(key).some(givesWords);
}

function isSumOfWords(built: Node): boolean {
  return built.type === "TemplateLiteral" || (partsOf(built)?.some(mayGiveWord) ?? false);
}

function mayGiveWord(part: Parts[number]): boolean {
  if (typeof part !== "object" || part.type !== "CallExpression") return false;
  const { callee } = part;
  return callee.type !== "MemberExpression" || callee.object.type !== "Identifier" || callee.object.name !== "Math";
}

// The keys, what is assigned to them, and what the calls that make them are given:
//   const name = camelCase("on-" + event);  door[name]();
function ingredientsOf(keys: readonly Node[]): Node[] {
  const found = new Set(keys);
  for (const node of found) {
    if (found.size >= MAX_INGREDIENTS) break;
    for (const operand of operandsOf(node)) found.add(operand);
  }
  return [...found];
}

function operandsOf(node: Node): Node[] {
  switch (node.type) {
    case "CallExpression":
      return node.callee.type === "MemberExpression" ? [node.callee.object, ...node.arguments] : node.arguments;
    default:
      return [...passedOperandsOf(node), ...assignedTo(node)];
  }
}

/** The expressions that are written to a variable. */
function assignedTo(node: Node): Node[] {
  const binding = node.type === "Identifier" ? node.binding : undefined;
  const values: Node[] = [];
  for (const { parent } of binding?.declarations.concat(binding.writes.slice(0, MAX_INGREDIENTS)) ?? []) {
    if (parent?.type === "VariableDeclarator" && parent.init) values.push(parent.init);
    else if (parent?.type === "AssignmentExpression") values.push(parent.right);
  }
  return values;
}

//   const run = (...words) => shape[words.join("")]();
function joinsList(node: Node): boolean {
  return isCallOf(node, /^(?:join|reduce)$/) && !partsOf(node);
}

//   new Proxy({}, { get: (_, name) => client[name.replace(/Async$/, "")] }).fetchAsync();
function isKeyOfTrap(node: Node): boolean {
  const parameter = node.type === "Identifier" ? node.binding?.declarations[0] : undefined;
  const trap = parameter?.parent;
  if (!trap || !isFunction(trap) || trap.params[1] !== parameter) return false;
  const holder = parentOf(trap);
  return (
    (holder.type === "Property" || holder.type === "MethodDefinition") &&
    /^(?:get|set|has)$/.test(propertyKey(holder) ?? "")
  );
}

function isCallOf(
  node: Node,
  method: RegExp,
): node is NodeOf<"CallExpression"> & { callee: NodeOf<"MemberExpression"> } {
  return (
    node.type === "CallExpression" &&
    node.callee.type === "MemberExpression" &&
    method.test(memberName(node.callee) ?? "")
  );
}

/**
 * Follows each part of a built string to the strings that it may be, and says whether one part is known in full:
 *   const route = (verb, path) => handlers[verb + path]();  route("get", request.path);
 */
export function spellTracedParts(built: Node, isCalled: boolean, flow: ValueFlow, into: NameMentions): boolean {
  const parts = partsOf(built);
  if (!parts) return true;
  spellParts(parts, (part) => stringsOf(part, isCalled, flow), isCalled, into);
  const isNumber = (part: Node) => part.type === "Literal" || part.type === "BinaryExpression";
  return parts.some((part) => typeof part === "string" || (part && (isNumber(part) || isKnown(part, flow))));
}

function stringsOf(part: Node, isCalled: boolean, flow: ValueFlow): string[] {
  return [...someOf(isCalled ? flow.retracedOriginsOf(part) : flow.originsOf(part)).values].flatMap(stringOf);
}

/** An import, a value of the platform and the key of a `for…in` are traced in full, but to no text. */
function isKnown(part: Node, flow: ValueFlow): boolean {
  const origins = allOf(flow.originsOf(part));
  if (!origins || origins.values.size === 0 || origins.imports.length + origins.platform.size > 0) return false;
  return [...origins.values].every((value) => value.type === "Literal");
}
