// The names that functions and classes take from declarations and variables, which a minifier would change.
import type { AnyNode, Program } from "acorn";
import { full } from "acorn-walk";

const LONGEST_MANGLED_NAME = 3;

export function functionNamesIn(program: Program): string[] {
  const names: string[] = [];
  full(program, (node: AnyNode) => {
    const name = nameGivenBy(node);
    if (name?.type === "Identifier") names.push(name.name);
  });
  return names;
}

/**
 * Whether a name has come through a minifier unchanged. A bundler adds helpers such as `__vite__mapDeps` afterwards.
 */
export function wasKeptOnPurpose(name: string): boolean {
  return name.length > LONGEST_MANGLED_NAME && !name.startsWith("__");
}

function nameGivenBy(node: AnyNode): AnyNode | null | undefined {
  if (node.type === "VariableDeclarator") return node.init && isFunctionOrClass(node.init) ? node.id : undefined;
  if (node.type === "AssignmentExpression" || node.type === "AssignmentPattern") {
    return isFunctionOrClass(node.right) ? node.left : undefined;
  }
  return "id" in node && isFunctionOrClass(node) ? node.id : undefined;
}

function isFunctionOrClass({ type }: AnyNode): boolean {
  return /(?:Function|Class)(?:Expression|Declaration)$/.test(type);
}
