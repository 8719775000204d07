// Finds where code waits.
import { isFunction, type Node } from "../syntax/tree/nodes.js";
import { some } from "../syntax/tree/walk.js";
import { enclosingFunctionOf } from "./binding.js";

// A module that has an `await` lets others run before its importers, also where that `await` is never reached:
//   if (false) await ready;
export function holdsTopLevelAwait(code: Node): boolean {
  return enclosingFunctionOf(code).type === "Program" && some(code, awaits, (node) => !isFunction(node));
}

export function awaits(node: Node): boolean {
  if (node.type === "VariableDeclaration") return node.kind === "await using";
  return node.type === "AwaitExpression" || (node.type === "ForOfStatement" && node.await);
}
