// A function that is handed out may be run from its text, in another realm. If it needs nothing from the scopes around
// it, it must not come to:
//   page.evaluate(() => { function clean(text) { … }  return clean(title) + clean(author); });
import { contains, isClass, isFunction, type ClassNode, type FunctionNode, type Node } from "../syntax/tree/nodes.js";
import type { Binding } from "./binding.js";
import { bodyOf } from "./body.js";
import { definitionOf } from "./definitions.js";
import { isHandedOut } from "./lifetimes.js";
import { constantOf } from "./values.js";

/** Whether a mention at `site` of something that is declared at `place` would reach out of such a function, or class. */
export function leavesSelfContainedCode(site: Node, place: Node): boolean {
  for (let at = site.parent; at && !contains(at, place); at = at.parent) {
    if ((isClass(at) || (isFunction(at) && isHandedOut(at))) && isSelfContained(at)) return true;
  }
  return false;
}

function isSelfContained(code: FunctionNode | ClassNode): boolean {
  return bodyOf(code).free.every((each) => each.kind === "global" || isFoldable(each) || mayBeSentAlong(each));
}

// The texts of several functions can be joined:
//   startWorker([clamp, job]);
function mayBeSentAlong(binding: Binding): boolean {
  const value = definitionOf(binding)?.value;
  return value !== undefined && (isClass(value) || (isFunction(value) && isHandedOut(value)));
}

/** A minifier may put the value of such a variable in its place. */
function isFoldable({ reads: [read] }: Binding): boolean {
  return read !== undefined && constantOf(read) !== undefined;
}
