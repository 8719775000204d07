// Estimates how long code is once minified, in characters.
import { isFunction, type Node } from "../../syntax/tree/nodes.js";
import { walk } from "../../syntax/tree/walk.js";

/** Minifiers give one or two letters to a variable. */
export const NAME_LENGTH = 1.5;

export function weightOf(root: Node): number {
  let weight = 0;
  walk(root, (node) => {
    weight += ownWeight(node);
    return true;
  });
  return weight;
}

function ownWeight(node: Node): number {
  if (isFunction(node)) return (node.type === "ArrowFunctionExpression" ? 3 : 10) + node.params.length;
  switch (node.type) {
    case "Identifier":
      return node.binding?.kind === "global"
        ? Math.min(node.name.length, node.name === "undefined" ? 6 : Infinity)
        : NAME_LENGTH;
    case "Literal":
      if (typeof node.value === "boolean") return 2;
      if (typeof node.value === "number") return printNumber(node.value).replace(/^0\./, ".").length;
      return typeof node.value === "string" ? node.value.length + 2 : (node.raw?.length ?? 4);
    case "TemplateLiteral":
      return node.quasis.reduce((sum, { value }) => sum + value.raw.length + 3, -1);
    case "MemberExpression":
      return node.computed || !("name" in node.property) ? 2 : node.property.name.length + 1;
    case "Property":
      return !node.computed && node.key.type === "Identifier" ? node.key.name.length + 2 : 4;
    case "CallExpression":
      return Math.max(2, node.arguments.length + 1);
    case "NewExpression":
      return node.arguments.length + 5;
    case "ArrayExpression":
      return Math.max(2, node.elements.length + 1);
    case "SequenceExpression":
      return node.expressions.length - 1;
    case "UnaryExpression":
      return node.operator.length + (node.operator.length > 1 ? 1 : 0);
    case "AssignmentExpression":
    case "BinaryExpression":
    case "LogicalExpression":
    case "UpdateExpression":
      return node.operator.length;
    case "ExpressionStatement":
      return 1;
    case "ReturnStatement":
      return 7;
    case "ThisExpression":
    case "VariableDeclaration":
    case "IfStatement":
      return 4;
    default:
      return node.type === "BlockStatement" || !node.type.endsWith("Statement") ? 2 : 7;
  }
}

/** The shortest exact text for a number that is not negative. */
export function printNumber(value: number): string {
  const plain = String(value).replace("e+", "e");
  const [, digits, zeros] = /^(\d*[1-9])(0{3,})$/.exec(plain) ?? [];
  return digits && zeros ? `${digits}e${zeros.length}` : plain;
}
