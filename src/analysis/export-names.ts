// Node finds the names that `import { a } from "./file.cjs"` may ask for by reading the file, not by running it. So
// one text that spells each name has to stay, also where it never runs:
//   if (false) exports.trace = trace;
import { isNamed, keyName, propertyName, statementAround, type Identifier, type Node } from "../syntax/tree/nodes.js";
import type { Facts } from "./facts.js";

export function markExportNames({ bindings, globals, program }: Facts): void {
  const spellings = new Map<string, Identifier>();
  const isAtTop = (use: Node) => statementAround(use).parent === program;
  for (const binding of [...bindings, ...globals.values()]) {
    if (binding.name !== "exports" && binding.name !== "module") continue;
    for (const use of binding.reads) {
      for (const name of namesSpelledWith(use)) {
        const other = spellings.get(name);
        if (!other || (isAtTop(use) === isAtTop(other) ? use.start < other.start : isAtTop(use)))
          spellings.set(name, use);
      }
    }
  }
  for (const use of spellings.values()) use.mustKeepText = true;
}

function namesSpelledWith(use: Identifier): string[] {
  const isMember = use.parent?.type === "MemberExpression" && propertyName(use.parent) === "exports";
  const exports = use.name === "exports" ? use : isMember ? use.parent : undefined;
  const parent = exports?.parent;
  switch (parent?.type) {
    case "MemberExpression": {
      const isAssigned = parent.parent?.type === "AssignmentExpression" && parent.parent.left === parent;
      return isAssigned && parent.object === exports ? listed(propertyName(parent)) : [];
    }
    case "CallExpression": {
      const { callee, arguments: args } = parent;
      const isDefinition = callee.type === "MemberExpression" && isNamed(callee.property, "defineProperty");
      return isDefinition && args[0] === exports && args[1] ? listed(keyName(args[1], true)) : [];
    }
    case "AssignmentExpression":
      if (parent.right.type !== "ObjectExpression") return [];
      return parent.right.properties.flatMap((each) =>
        each.type === "Property" ? listed(keyName(each.key, each.computed)) : [],
      );
    default:
      return [];
  }
}

function listed(name: string | undefined): string[] {
  return name === undefined ? [] : [name];
}
