// Dotted paths that a tool matches, such as `process.env.NAME`.
import { parentOf, propertyName, valueGivenTo, type Node, type Reader } from "../../syntax/tree/nodes.js";
import { evaluatedAround, type ToolPatterns, type WatchedPath } from "./tool-patterns.js";

const MAX_PATH_LENGTH = 8;

function rootOf(node: Node): Node {
  let at: Node = node.type === "ChainExpression" ? node.expression : node;
  for (let length = 1; at.type === "MemberExpression" && length < MAX_PATH_LENGTH; length++) at = at.object;
  return at;
}

/** The names of a dotted path, with `undefined` for each that is computed. */
export function namesOf(node: Node): (string | undefined)[] {
  const root = rootOf(node);
  const names: (string | undefined)[] = [];
  let at: Node = node.type === "ChainExpression" ? node.expression : node;
  for (; at !== root && at.type === "MemberExpression"; at = at.object) names.unshift(propertyName(at));
  if (root.type === "MetaProperty") return [root.meta.name, root.property.name, ...names];
  return [root.type === "Identifier" ? root.name : undefined, ...names];
}

/** The first watched path that starts with an expression, and whose other names pass a test. */
function pathFrom(
  start: Node,
  { paths }: ToolPatterns,
  continuesWith: (rest: readonly string[]) => boolean,
): WatchedPath | undefined {
  const root = rootOf(start);
  if (root.type !== "Identifier" && root.type !== "MetaProperty") return undefined;
  const candidates = paths.get(root.type === "Identifier" ? root.name : root.meta.name);
  if (!candidates) return undefined;
  const given = namesOf(start);
  return candidates.find(
    ({ names, binding }) =>
      (!binding || (root.type === "Identifier" && root.binding === binding)) &&
      given.length < names.length &&
      given.every((name, index) => name === names[index]) &&
      continuesWith(names.slice(given.length)),
  );
}

/** Whether the code around a place reads these members from it, one after the other. */
function isFollowedBy(place: Node, names: readonly string[]): boolean {
  let at = place;
  for (const name of names) {
    if (name === "*") return true;
    if (at.parent?.type === "ChainExpression") at = at.parent;
    const { parent } = at;
    if (parent?.type !== "MemberExpression" || parent.object !== at || propertyName(parent) !== name) return false;
    at = parent;
  }
  return true;
}

// An object whose members are all watched is protected wherever it stands, since tools follow it through a variable:
//   const env = process.env; env.API_URL;    const load = require; load("fsevents");
export function readerOfPathFrom(start: Node, place: Node, toolPatterns: ToolPatterns): Reader | undefined {
  return pathFrom(start, toolPatterns, (rest) => isFollowedBy(place, rest))?.reader;
}

// A key in a variable hides the member from the bundler, so it must not be inlined:
//   const KEY = "startTransition"; React[KEY];    const { [KEY]: start } = React;
export function readerOfKey(place: Node, toolPatterns: ToolPatterns): Reader | undefined {
  const key = evaluatedAround(place);
  const { parent } = key;
  if (parent?.type === "MemberExpression" && parent.property === key)
    return pathFrom(parent.object, toolPatterns, (rest) => isFollowedBy(parent, rest.slice(1)))?.reader;
  const source = parent?.type === "Property" && parent.key === key ? valueGivenTo(parentOf(parent)) : undefined;
  return source ? readerOfMembers(source, toolPatterns) : undefined;
}

/** The tool that matches every member of a value, as a bundler does with `process.env`. */
export function readerOfMembers(value: Node, toolPatterns: ToolPatterns): Reader | undefined {
  return pathFrom(value, toolPatterns, (rest) => rest[0] === "*")?.reader;
}
