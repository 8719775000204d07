import { isClass, isDirective, isFunction, type Node } from "../syntax/tree/nodes.js";

/** A classic script may be loaded either way, so code in it that does not say is in both modes at once. */
export type Mode = "strict" | "sloppy" | "either";

declare module "acorn" {
  interface Program {
    /** The mode of the top level, leaving its directives aside. */
    mode?: Mode;
  }
}

export function directivesOf(node: Node): string[] {
  const body = isFunction(node) ? node.body : node;
  if (body.type !== "BlockStatement" && body.type !== "Program") return [];
  const directives = [];
  for (const statement of body.body) {
    if (!isDirective(statement)) break;
    directives.push(statement.directive);
  }
  return directives;
}

/** The mode of the code in a node. */
export function modeOf(node: Node): Mode {
  for (let at: Node | null = node; at; at = at.parent) {
    if (isClass(at)) return "strict";
    if (at.type !== "Program" && !isFunction(at)) continue;
    if (directivesOf(at).includes("use strict")) return "strict";
    if (at.type === "Program") return at.mode ?? "either";
  }
  return "either";
}
