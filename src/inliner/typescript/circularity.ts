// With a declared return type, the compiler need not look at the body. With a cast it must, so an inferred type may
// come to depend on itself:
//   function below(n: number): number { return depth(n - 1); }  export const depth = (n: number) => n && below(n) + 1;
import { enclosingFunctionOf } from "../../analysis/binding.js";
import { contains, isFunction, keyName, propertyName, type FunctionNode, type Node } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import { isInferredFrom } from "./narrowing.js";

export function makesInferenceCircular(fn: FunctionNode, call: Node): boolean {
  if (!fn.signature?.returnType || !mayDecideResult(call)) return false;
  const members = inferredMembersAround(call);
  const reached = new Set<Node>([fn.body]);
  const leadsToCall = (node: Node) => {
    const source = node.type === "MemberExpression" ? members.get(propertyName(node)) : inferredSourceOf(node);
    if (!source || contains(fn, source)) return false;
    reached.add(source);
    return contains(source, call);
  };
  for (const code of reached) if (some(code, leadsToCall)) return true;
  return false;
}

function mayDecideResult(call: Node): boolean {
  if (!enclosingFunctionOf(call).signature?.returnType) return true;
  for (let at: Node | null = call; at && !isFunction(at); at = at.parent) if (isInferredFrom(at)) return true;
  return false;
}

/** The code from which the type of a variable or function is inferred. */
function inferredSourceOf(use: Node): Node | undefined {
  const id = use.type === "Identifier" && use.role === "read" ? use.binding?.declarations[0] : undefined;
  const declarer = id?.declaredType ? undefined : id?.parent;
  if (declarer?.type === "VariableDeclarator") return unlessDeclared(declarer.init);
  return declarer && isFunction(declarer) && declarer.id === id ? unlessDeclared(declarer) : undefined;
}

/** For each member of the classes and objects around a node, by name: the code from which its type is inferred. */
function inferredMembersAround(node: Node): Map<string | undefined, Node> {
  const members = new Map<string | undefined, Node>();
  for (let at = node.parent; at; at = at.parent) {
    for (const member of at.type === "ClassBody" ? at.body : at.type === "ObjectExpression" ? at.properties : []) {
      if (!("key" in member)) continue;
      const source = unlessDeclared(member.value);
      if (source) members.set(keyName(member.key, member.computed), source);
    }
  }
  return members;
}

function unlessDeclared(value: Node | null | undefined): Node | undefined {
  return value && !value.signature?.returnType ? value : undefined;
}
