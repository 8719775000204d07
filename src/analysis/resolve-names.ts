import { Referencer, ScopeManager } from "eslint-scope";
import type * as ESTree from "estree";
import type { Identifier, Node, Program } from "../syntax/tree.js";
import { childKeys } from "../syntax/walk.js";

/** Which identifiers mean the same variable: all that is asked of a scope analyser. */
export interface ResolvedNames {
  variables: Iterable<{
    name: string;
    /** Empty for `arguments`. */
    identifiers: readonly Identifier[];
    references: readonly { identifier: Identifier }[];
    scope: { block: Node };
  }>;
  unresolved: readonly { identifier: Identifier }[];
}

/** Follows sums and `else if` chains in a loop, where eslint-scope would run out of stack. */
class ChainReferencer extends Referencer {
  BinaryExpression(node: ESTree.BinaryExpression | ESTree.LogicalExpression): void {
    let left: ESTree.Node = node;
    for (; left.type === "BinaryExpression" || left.type === "LogicalExpression"; left = left.left) {
      this.visit(left.right);
    }
    this.visit(left);
  }

  LogicalExpression(node: ESTree.LogicalExpression): void {
    this.BinaryExpression(node);
  }

  IfStatement(node: ESTree.IfStatement): void {
    let link: ESTree.Statement | null | undefined = node;
    for (; link?.type === "IfStatement"; link = link.alternate) {
      this.visit(link.test);
      this.visit(link.consequent);
    }
    if (link) this.visit(link);
  }
}

const NO_INDEX = { get: () => undefined, set: () => undefined };

export function resolveNames(program: Program, isModule: boolean): ResolvedNames {
  const options = {
    ecmaVersion: 2026,
    // CommonJS resolves as a script does. That its top level is private is settled afterwards.
    sourceType: isModule ? "module" : "script",
    // Resolves names around `eval` and `with` too, whose doubts are added as pins.
    optimistic: true,
    childVisitorKeys: { ImportExpression: ["source", "options"] as string[], JSXElement: ["tag", "parts"] as string[] },
    fallback: (node: object) => [...childKeys(node as Node)],
  } as const;
  // These two indexes are never asked here, and as weak maps they make each garbage collection slow.
  const manager = Object.assign(new ScopeManager(options), { __declaredVariables: NO_INDEX, __nodeToScope: NO_INDEX });
  new ChainReferencer(options, manager).visit(program as unknown as ESTree.Program);
  const variables = manager.scopes.flatMap((scope) => scope.variables);
  return { variables, unresolved: manager.globalScope?.through ?? [] } as unknown as ResolvedNames;
}
