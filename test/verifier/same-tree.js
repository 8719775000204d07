// Checks that a text parses to the tree that it was made from.
import { childKeys } from "../../dist/syntax/tree/walk.js";

const FLAGS = ["computed", "optional", "prefix", "async", "generator", "delegate", "await", "static", "method"];
const WORDS = ["type", "name", "operator", "kind", "directive"];
/** The children that a walk skips, since they are only spelling. */
const SPELLINGS = ["key", "property", "quasis", "imported", "exported", "source", "meta"];

/** Compares an edited tree with the tree of its text. `twins` receives, for each edited node, the node that it is read as. */
export function printingFault({ program, source }, parsed, twins = new Map()) {
  const pairs = [[program, parsed, parsed]];
  while (pairs.length > 0) {
    const [given, found, around] = pairs.pop();
    if (!given && !found) continue;
    if (!given || !found)
      return { what: `a ${(given ?? found).type} has ${given ? "gone" : "come"}`, at: around.start };
    const [edited, read] = withoutAdditions(given, found, source.isTyped);
    const [expected, actual] = [edited, read].map(describe);
    if (expected !== actual) return { what: `${expected} is read as ${actual}`, at: read.start };
    twins.set(edited, read);
    const keys = new Set([...childKeys(edited), ...SPELLINGS]);
    if (edited.type.startsWith("Property") && !edited.computed) keys.delete("key");
    for (const key of keys) {
      const [ours, theirs] = [edited, read].map((node) => childrenAt(node, key));
      for (let index = Math.max(ours.length, theirs.length) - 1; index >= 0; index--)
        pairs.push([ours[index], theirs[index], theirs[index] ?? read]);
    }
  }
  return undefined;
}

/** An empty statement in a list means nothing, and a semicolon that ends the one before may take its place. */
function childrenAt(node, key) {
  const children = node[key];
  return Array.isArray(children) ? children.filter((child) => child?.type !== "EmptyStatement") : [children];
}

/** What the printer adds to keep the meaning: braces against an `else`, `void` for the compiler, `["__proto__"]`. */
function withoutAdditions(edited, read, isTyped) {
  const { parent } = edited;
  if (edited.type !== "BlockStatement" && read.type === "BlockStatement" && read.body.length === 1)
    return [edited, parent.alternate && parent.consequent === edited ? read.body[0] : read];
  const isDiscarded = parent?.type === "SequenceExpression" && parent.isNew && parent.expressions.at(-1) !== edited;
  if (isTyped && isDiscarded && read.operator === "void") return [edited, read.argument];
  if (edited.shorthand && read.computed && read.key.value === "__proto__")
    return [edited, { ...read, computed: false, key: edited.key }];
  return [edited, read];
}

function describe(node) {
  const words = [
    ...WORDS.map((field) => node[field]),
    ...(node.type === "Identifier" ? [] : FLAGS).filter((flag) => node[flag]),
  ];
  if (node.type === "Literal") words.push(typeof node.value, node.regex ? node.raw : String(node.value));
  if (node.type === "TemplateElement") words.push(JSON.stringify(node.value.raw));
  if (node.type.startsWith("Property") && !node.computed) words.push(node.key.name ?? String(node.key.value));
  return words.filter((word) => word !== undefined).join(" ");
}

/** Each node whose first character has been copied still starts there, and a statement still ends at its last. */
export function splicingFault({ program, source, parts }, parsed) {
  const offsets = new Int32Array(source.text.length + 1).fill(-1);
  let length = 0;
  for (const { start, end, text } of parts) {
    if (text !== undefined) length += text.length;
    else for (let at = start; at < end; at++) offsets[at] = length++;
  }
  const found = new Map();
  for (const node of nodesOf(parsed)) {
    const key = `${node.type} ${node.start}`;
    found.set(key, [...(found.get(key) ?? []), node]);
  }
  for (const node of nodesOf(program)) {
    const [start, last] = [offsets[node.start], offsets[node.end - 1]];
    // Where a shorthand is spelled out, its text stays as the key.
    if (start < 0 || node === program || node.type === "EmptyStatement" || node.parent.shorthand) continue;
    const isStatement = /(?:Statement|Declaration)$/.test(node.type);
    const endsAlike = ({ end }) =>
      !isStatement || last < 0 || end === last + 1 || (end > last && !hasTokenAfter(node, offsets, end, source));
    if (!found.get(`${node.type} ${start}`)?.some(endsAlike) && (isStatement || last >= 0))
      return { what: `a ${node.type} is no longer read as one`, at: start };
  }
  return undefined;
}

/** Whether the first token that is left behind a statement now stands before `end`. */
function hasTokenAfter(statement, offsets, end, source) {
  let at = source.skipTrivia(statement.end);
  while (at < source.text.length && (offsets[at] < 0 || source.text[at] === ";")) at = source.skipTrivia(at + 1);
  return at < source.text.length && offsets[at] < end;
}

function* nodesOf(root) {
  for (const stack = [root]; stack.length > 0;) {
    const node = stack.pop();
    yield node;
    for (const key of childKeys(node)) for (const child of [node[key]].flat()) if (child) stack.push(child);
  }
}
