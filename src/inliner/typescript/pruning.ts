// Whether a branch with a constant test may be removed without changing the types that the compiler infers.
import { bindingOf, enclosingFunctionOf } from "../../analysis/binding.js";
import { isValueUsed } from "../../analysis/calls.js";
import { canComplete, hasReturn } from "../../analysis/control-flow.js";
import { definitionOf } from "../../analysis/definitions.js";
import { contains, isStatement, type Node } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import { isCast } from "../../syntax/typescript/dialect.js";
import { declaredTypeOf } from "./expressions.js";
import { isInferredFrom, narrows } from "./narrowing.js";

export interface Arms {
  test: Node | undefined;
  live: Node | undefined;
  dead: Node | undefined;
}

export function mayPruneTyped(choice: Node, arms?: Arms): boolean {
  if (!arms || (!isStatement(choice) && isValueUsed(choice)) || choice.mustKeepText) return false;
  const { test, live, dead } = arms;
  if (live && (!canComplete(live) || assignsWhatIsNarrowed(live) || (test && reliesOnTest(live, test)))) return false;
  return !dead || !countsForTypes(dead);
}

// Dead code still counts for the compiler, towards a return type and the type that a variable may have:
//   let mode = "fast" as Mode; if (DEBUG) mode = "slow"; if (mode === "slow") …
function countsForTypes(dead: Node): boolean {
  const changesTypes = (node: Node) =>
    node.type === "Identifier" && node.role !== "read" && !contains(dead, node.binding?.scope ?? dead);
  const returnCounts = hasReturn(dead) && !enclosingFunctionOf(dead).signature?.returnType;
  return returnCounts || !canComplete(dead) || some(dead, changesTypes);
}

// An assignment that is sure to run narrows what follows:
//   let mode = "fast" as Mode; if (ALWAYS) mode = "slow"; if (mode === "fast") …
function assignsWhatIsNarrowed(live: Node): boolean {
  return some(live, (node) => {
    let root: Node | undefined = node.type === "AssignmentExpression" ? node.left : undefined;
    while (root?.type === "MemberExpression") root = root.object;
    if (root?.type === "ThisExpression") return true;
    const reads = (root?.type === "Identifier" && root.binding?.reads) || [];
    return reads.some((use) => !contains(live, use) && (narrows(use) || isInferredFrom(use)));
  });
}

// A constant with a wide type is narrowed by its test:
//   const mode = "slow" as Mode; if (mode === "slow") crawl(mode);
function reliesOnTest(live: Node, test: Node): boolean {
  return some(test, (node) => {
    const binding = bindingOf(node);
    const value = binding && definitionOf(binding)?.value;
    const isWide = declaredTypeOf(binding) !== undefined || (value !== undefined && isCast(value));
    return isWide && binding !== undefined && binding.reads.some((use) => contains(live, use));
  });
}
