import { isDirective, isFunction, type Node } from "../syntax/tree/nodes.js";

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

/** The mode of the code in a node. */
export function modeOf(node: Node): Mode {
  for (let at: Node | null = node; at; at = at.parent) {
    switch (at.type) {
      case "ClassDeclaration":
      case "ClassExpression":
        return "strict";
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        if (directivesOf(at).includes("use strict")) return "strict";
        break;
      case "Program":
        return directivesOf(at).includes("use strict") ? "strict" : (at.mode ?? "either");
    }
  }
  return "either";
}
