import { isClass, isDirective, isFunction, type Node } from "../syntax/tree/nodes.js";

/** `either` is for a classic script without a directive, which may be loaded as strict or as sloppy code. */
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

/** Whether a function or file has a directive that only a tool understands, such as `"use server"`. */
export function hasToolDirective(node: Node): boolean {
  return directivesOf(node).some((directive) => directive !== "use strict");
}

/** The mode of the code in a node. */
export function modeOf(node: Node): Mode {
  for (let at: Node | null = node; at; at = at.parent) {
    if (isClass(at)) return "strict";
    if ((isFunction(at) || at.type === "Program") && directivesOf(at).includes("use strict")) return "strict";
    if (at.type === "Program") return at.mode ?? "either";
  }
  return "either";
}
