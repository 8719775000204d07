// Some bundlers evaluate a constant, and none evaluates a parameter. So the variables and parameters through which a
// specifier or key arrives must stay as they are:
//   function load(id) { return require(id); }  load("fsevents");    is not    const id = "fsevents"; require(id);
import { addNew } from "../../syntax/collections.js";
import type { ParseNotes } from "../../syntax/link.js";
import { isClass, isFunction, isInvocation, parentOf, type Node } from "../../syntax/tree/nodes.js";
import { childrenOf } from "../../syntax/tree/walk.js";
import type { Binding } from "../binding.js";
import type { Facts } from "../facts.js";
import { isInFollowedCall } from "./bundlers.js";
import { readerOfKey } from "./paths.js";
import { combinesValues, type ToolPatterns } from "./tool-patterns.js";

export function keepSpecifiersDynamic({ globals, toolPatterns }: Facts, { importKeywords }: ParseNotes): void {
  const roots = new Set([globals.get("Worker"), globals.get("SharedWorker")]);
  for (const [name, paths] of toolPatterns.paths)
    for (const { binding } of paths) roots.add(binding ?? globals.get(name));
  const starts = [...importKeywords, ...[...roots].flatMap((root) => root?.reads ?? [])];
  const parts = starts.flatMap((start) => namesGivenTo(start, toolPatterns));
  const followed = new Set<Binding>();
  for (const part of parts) {
    if (part.type !== "Identifier") for (const child of combinesValues(part) ? childrenOf(part) : []) parts.push(child);
    else if (part.binding && addNew(followed, part.binding)) {
      if (part.binding.kind === "parameter") part.binding.hiddenUse ??= "bundler";
      const value = initialiserOf(part.binding);
      if (value) parts.push(value);
    }
    if (part.type !== "Literal" && !isFunction(part) && !isClass(part)) toolPatterns.mark(part, "bundler");
  }
}

/** The computed keys and the specifier in the chain of members and calls that begins at `start`. */
function namesGivenTo(start: Node, toolPatterns: ToolPatterns): Node[] {
  if (start.type === "ImportExpression") return [start.source];
  const keys: Node[] = [];
  let at = start;
  for (; at.parent?.type === "MemberExpression" && at.parent.object === at; at = at.parent)
    if (at.parent.computed) keys.push(at.parent.property);
  const user = parentOf(at);
  if (isInvocation(user)) {
    const [specifier] = user.arguments;
    if (specifier && specifier !== at && specifier.type !== "Literal" && isInFollowedCall(specifier))
      return [specifier];
  } else if (user.type === "VariableDeclarator" && user.id.type === "ObjectPattern") {
    for (const each of user.id.properties) if (each.type === "Property" && each.computed) keys.push(each.key);
  }
  return keys.filter((key) => readerOfKey(key, toolPatterns) === "bundler");
}

/** The initialiser of the declarator that declares a variable, also through a pattern. */
function initialiserOf({ declarations }: Binding): Node | null | undefined {
  let at = declarations[0]?.parent;
  while (at && /Pattern$|^Property$/.test(at.type)) at = at.parent;
  return at?.type === "VariableDeclarator" ? at.init : undefined;
}
