// A function that escapes may be turned into text and run in another realm. If it has no free variables, it must not
// gain any:
//   page.evaluate(() => { function clean(text) { … }  return clean(title) + clean(author); });
import { contains, isClass, isFunction, type ClassNode, type FunctionNode, type Node } from "../syntax/tree/nodes.js";
import type { Binding } from "./binding.js";
import { bodyOf } from "./body.js";
import { definitionOf } from "./definitions.js";
import { mayEscape } from "./lifetimes.js";
import { constantOf } from "./values.js";

/** Whether a reference at `site` to a declaration at `place` would give self-contained code a free variable. */
export function leavesSelfContainedCode(site: Node, place: Node): boolean {
  for (let at = site.parent; at && !contains(at, place); at = at.parent) {
    if ((isClass(at) || (isFunction(at) && mayEscape(at))) && isSelfContained(at)) return true;
  }
  return false;
}

function isSelfContained(code: FunctionNode | ClassNode): boolean {
  return bodyOf(code).free.every((each) => each.kind === "global" || isFoldable(each) || mayBeStringifiedToo(each));
}

// The texts of several functions can be joined:
//   startWorker([clamp, job]);
function mayBeStringifiedToo(binding: Binding): boolean {
  const value = definitionOf(binding)?.value;
  return value !== undefined && (isClass(value) || (isFunction(value) && mayEscape(value)));
}

/** Whether a variable is a constant that a minifier may inline. */
function isFoldable({ reads: [read] }: Binding): boolean {
  return read !== undefined && constantOf(read) !== undefined;
}
