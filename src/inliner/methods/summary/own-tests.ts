// Recognises the tests for an own property, such as `Object.hasOwn(object, key)`, and the loops that make one.
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import { resultsOf } from "../../../analysis/body.js";
import { definitionOf, isConstant } from "../../../analysis/definitions.js";
import { memberName, propertyKey } from "../../../analysis/keys.js";
import { isFunction, type Node, type NodeOf } from "../../../syntax/tree/nodes.js";

// Whether a loop skips inherited properties. Its test must be about the same object and the same key:
//   for (const key in object) if (Object.hasOwn(object, key)) …
export function skipsInherited(loop: NodeOf<"ForInStatement">): boolean {
  const { body, right } = loop;
  const isOwnTest = (test: Node): boolean => {
    if (test.type === "LogicalExpression") return test.operator === "&&" && isOwnTest(test.left);
    const [object, key] = ownTestIn(test) ?? [];
    const source = right.type === "AssignmentExpression" ? right.left : right;
    return isSamePath(object, source) && bindingOf(key) !== undefined && bindingOf(key) === loopKeyOf(loop);
  };
  const isInheritedTest = (test: Node): boolean => {
    if (test.type === "LogicalExpression") return test.operator === "||" && isInheritedTest(test.left);
    const isNegated = test.type === "UnaryExpression" && test.operator === "!";
    return isNegated && test.argument.type === "CallExpression" && isOwnTest(test.argument);
  };
  const [first, more] = body.type === "BlockStatement" ? body.body : [body];
  if (first?.type === "ExpressionStatement")
    return !more && first.expression.type === "LogicalExpression" && isOwnTest(first.expression);
  if (first?.type !== "IfStatement" || first.alternate) return false;
  const { consequent } = first;
  const [skip] = consequent.type === "BlockStatement" ? consequent.body : [consequent];
  return skip?.type === "ContinueStatement"
    ? !skip.label && isInheritedTest(first.test)
    : !more && isOwnTest(first.test);
}

/** The value of a variable that is never assigned again, or else the node itself. */
export function definedAs(node: Node): Node {
  const binding = bindingOf(node);
  return (binding && isConstant(binding) && definitionOf(binding)?.value) || node;
}

/** The member that is called, also through a variable that holds it. */
export function calleeNameOf({ callee }: { callee: Node }): string | undefined {
  const value = definedAs(callee);
  if (value.type === "MemberExpression") return memberName(value);
  const binding = bindingOf(value);
  const property = binding && isConstant(binding) ? binding.declarations[0]?.parent : undefined;
  return property?.type === "Property" ? propertyKey(property) : undefined;
}

/** The object and the key of a test for an own property. */
export function ownTestIn(test: Node, entersHelper = true): readonly Node[] | undefined {
  if (test.type !== "CallExpression") return undefined;
  const { callee, arguments: args } = test;
  const name = calleeNameOf(test);
  if (name === "hasOwn" && args.length === 2) return args;
  if (callee.type === "MemberExpression") {
    if (name === "hasOwnProperty" && args.length === 1) return [callee.object, ...args];
    return name === "call" && calleeNameOf({ callee: callee.object }) === "hasOwnProperty" ? args : undefined;
  }
  //   const hasOwn = (object, key) => hasOwnProperty.call(object, key);
  const helper = definedAs(callee);
  if (!entersHelper || !isFunction(helper) || (helper.body.type === "BlockStatement" && helper.body.body.length > 1))
    return undefined;
  const operands = resultsOf(helper).flatMap((result) => ownTestIn(result, false) ?? []);
  return operands.length === 2 && operands.every((each, index) => isSamePath(each, helper.params[index]))
    ? args
    : undefined;
}

export function isSamePath(a: Node | undefined, b: Node | undefined): boolean {
  if (a?.type === "MemberExpression" && b?.type === "MemberExpression")
    return memberName(a) !== undefined && memberName(a) === memberName(b) && isSamePath(a.object, b.object);
  return a?.type === "ThisExpression"
    ? b?.type === a.type
    : bindingOf(a) !== undefined && bindingOf(a) === bindingOf(b);
}

export function loopKeyOf({ left }: NodeOf<"ForInStatement" | "ForOfStatement">): Binding | undefined {
  return bindingOf(left.type === "VariableDeclaration" ? left.declarations[0]?.id : left);
}
