// Finds the strings that only a search shows: those that are joined to keys through variables, and source texts.
import { bindingOf } from "../../../analysis/binding.js";
import { globalAtRootOf } from "../../../analysis/built-ins.js";
import { callOf, onlyCalls } from "../../../analysis/calls.js";
import { knownValueOf } from "../../../analysis/definitions.js";
import { carriersOf } from "../../../analysis/flow/passing.js";
import { someOf } from "../../../analysis/flow/search.js";
import { usesOf } from "../../../analysis/flow/uses.js";
import { memberName } from "../../../analysis/keys.js";
import { isCallee, isFunction, parentOf, type Node } from "../../../syntax/tree/nodes.js";
import { walk } from "../../../syntax/tree/walk.js";
import { localOriginsOf } from "../flow/answers.js";
import type { ValueFlow } from "../flow/value-flow.js";
import { literalTextOf, noteParts, partsOf, type Parts } from "../names/uses.js";
import type { Recorder } from "./recorder.js";

export function recordKeys(recorder: Recorder): void {
  const { inventory, flow } = recorder;
  const calledKeys = inventory.computedReads.filter(mayBeCalled).map(({ property }) => property);
  const called = new Set(calledKeys.flatMap((key) => [...joinsInto(key), ...someOf(flow.originsOf(key)).values]));
  for (const built of new Set([...called, ...inventory.joins.filter(mayJoinWords)]))
    recordJoin(built, called.has(built), recorder);
  for (const { property } of inventory.computedReads) recordRewordedJoins(knownValueOf(property) ?? property, recorder);
  recordSourceTexts(recorder);
}

// The source text of a function is a string too:
//   const nameIn = (pick) => /\.on(\w+)/.exec(String(pick))[1];  nameIn((events) => events.onSave);
function recordSourceTexts({ inventory, flow }: Recorder): void {
  const { globals, source } = inventory.facts;
  for (const converter of [...(globals.get("String")?.reads ?? []), ...flow.loadsOf("toString")]) {
    const value = convertedBy(converter);
    for (const fn of value ? someOf(flow.originsOf(value)).values : [])
      if (isFunction(fn))
        inventory.unitAround(converter).uses.push({ kind: "string", text: source.slice(fn), at: converter.start });
  }
}

// The value that a use of `String` or `toString` turns into a string:
//   String(value)    value.toString()    Function.prototype.toString.call(value)
function convertedBy(converter: Node): Node | undefined {
  if (converter.type !== "MemberExpression") return callOf(converter)?.args?.[0];
  if (isCallee(converter)) return converter.object;
  return globalAtRootOf(converter)?.name === "Function" ? callOf(converter)?.thisArgument : undefined;
}

// The joins that may give a key its value, and that the search for origins does not report:
//   const key = words.join("");    let key = "on";  key += event;
function joinsInto(key: Node): Node[] {
  return [knownValueOf(key) ?? key, ...(bindingOf(key)?.writes.map(parentOf) ?? [])];
}

// Whether the value of a member is called or bound, on the spot or through one variable:
//   const hook = plugin[name] ?? noop;  hook.call(plugin);
function mayBeCalled(member: Node): boolean {
  const carriers = carriersOf(member);
  const aliases = carriers.flatMap(usesOf).flatMap((use) => (use.kind === "alias" && use.target.binding?.reads) || []);
  const isBound = ({ parent }: Node) => parent?.type === "MemberExpression" && memberName(parent) === "bind";
  return [...carriers, ...aliases].some((use) => onlyCalls(use) || isBound(use));
}

// A sum or template without fixed text, which is not arithmetic:
//   nouns.map((noun) => this.verb + capitalize(noun))    but not    matrix[row * 4 + column]
function mayJoinWords(built: Node): boolean {
  const mayBeWord = (part: Parts[number]) =>
    typeof part === "object" && /^(?:Identifier|(?:Call|Member)Expression)$/.test(part.type) && !isCounter(part);
  const parent = parentOf(built);
  const isOperand = parent.type === "BinaryExpression" && parent.operator !== "in";
  return !isOperand && (partsOf(built)?.every(mayBeWord) ?? false);
}

function isCounter(part: Node): boolean {
  if (part.type === "MemberExpression") return memberName(part) === "length";
  return bindingOf(part)?.writes.some(({ parent }) => parent?.type === "UpdateExpression") ?? false;
}

// Each part is followed to the strings that it may be. Where none is known in full, and a member is called by the
// result, any string may be the fixed part:
//   const route = (verb, path) => handlers[verb + path]();  route("get", request.path);
function recordJoin(built: Node, isCalled: boolean, recorder: Recorder): void {
  const { flow, inventory } = recorder;
  const parts = partsOf(built);
  if (!parts || parts.filter((part) => !isEmpty(part)).length < 2) return;
  const stringsOf = (part: Node) => [...someOf(flow.originsOf(part)).values].flatMap(literalTextOf);
  noteParts(parts, stringsOf, built.start, inventory.unitAround(built).uses);
  if (isCalled && !parts.some((part) => isKnown(part, flow))) recorder.noteCondition(built, "joins");
}

// A function may join its arguments, or take the spaces and placeholders out of a join:
//   this[camelCase(`on ${event.type}`)](event);    this[format("on%s", event.type)](event);
function recordRewordedJoins(key: Node, { inventory }: Recorder): void {
  if (key.type !== "CallExpression") return;
  const withoutGaps = (text: string) => text.replace(/ |%s/g, "");
  walk(key, (node) => {
    const joined: Parts | undefined =
      partsOf(node) ?? (node === key && key.arguments.length > 1 ? key.arguments : undefined);
    const parts = joined?.map((part) => (typeof part === "string" ? withoutGaps(part) : part)) ?? [];
    noteParts(parts, (part) => literalTextOf(part).map(withoutGaps), node.start, inventory.unitAround(key).uses);
    return !isFunction(node);
  });
}

function isEmpty(part: Parts[number]): boolean {
  return typeof part === "object" && literalTextOf(part)[0] === "";
}

/** A number, or one of some strings that count as fixed parts. */
function isKnown(part: Parts[number], flow: ValueFlow): boolean {
  if (typeof part !== "object") return part !== undefined && part.length > 1;
  if (part.type === "BinaryExpression") return true;
  const origins = localOriginsOf(flow.originsOf(part));
  const isFixed = (value: Node) =>
    value.type === "Literal" && (typeof value.value !== "string" || value.value.length > 1);
  return origins !== undefined && origins.values.size > 0 && [...origins.values].every(isFixed);
}
