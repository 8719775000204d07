// In a Svelte module a rune looks like a call, but is syntax. It must not move, the variable that it declares changes
// without a visible write, and its argument may run again at any time:
//   let count = $state(1);  const twice = $derived(count * 2);
import { isFunction, parentOf, type Node } from "../../syntax/tree/nodes.js";
import { nodesIn } from "../../syntax/tree/walk.js";
import type { Facts } from "../facts.js";
import { firstPartOf } from "./tool-patterns.js";

const SVELTE_MODULE = /\.svelte\.(?:[^./\\]+\.)*[cm]?[jt]s$/i;
const RUNES = ["$state", "$derived", "$effect", "$inspect", "$props", "$bindable", "$host"];

export function markRunes({ globals, toolPatterns }: Facts, filename: string): void {
  if (!SVELTE_MODULE.test(filename)) return;
  for (const use of RUNES.flatMap((name) => globals.get(name)?.reads ?? [])) {
    let rune: Node = use;
    toolPatterns.mark(use, "framework", { isImmovable: true });
    while (rune.parent && isLinkOf(rune.parent, rune)) {
      rune = rune.parent;
      toolPatterns.mark(rune, "framework");
      for (const argument of rune.type === "CallExpression" ? rune.arguments : []) {
        if (isFunction(argument)) toolPatterns.mark(argument, "framework");
        else toolPatterns.markReadOnly(argument, "framework");
      }
    }
    keepNamesDeclaredBy(parentOf(rune));
  }
}

function isLinkOf(parent: Node, node: Node): boolean {
  return (parent.type === "MemberExpression" || parent.type === "CallExpression") && firstPartOf(parent) === node;
}

export function keepNamesDeclaredBy(declarator: Node): void {
  if (declarator.type !== "VariableDeclarator") return;
  for (const node of nodesIn(declarator.id))
    if (node.type === "Identifier" && node.binding && node.role === "declare") node.binding.hiddenUse ??= "framework";
}
