// Lays out the nodes that rewrites have built. Children that come from the source are still copied as text.
import { generate } from "astring";
import { isLoopHead, type Node, type NodeOf } from "../syntax/tree/nodes.js";
import { startLine, type Part, type PrintContext } from "./parts.js";

export function layOutNew(node: Node, indent: string, context: PrintContext): Part[] {
  const token =
    (text: string): Part =>
    (output) =>
      output.write(text, node.start);
  const end: Part = context.style.semicolons ? ";" : (output) => output.deferSemicolon(node, false);
  switch (node.type) {
    case "Identifier":
      return [token(node.name)];
    case "UnaryExpression":
      return [token(node.operator), /\w/.test(node.operator) ? " " : "", node.argument];
    case "AssignmentExpression":
    case "BinaryExpression":
    case "LogicalExpression":
      return [node.left, ` ${node.operator} `, node.right];
    case "ConditionalExpression":
      return [node.test, " ? ", node.consequent, " : ", node.alternate];
    case "SequenceExpression":
      return context.source.isTyped ? layOutTypedSequence(node.expressions) : separated(node.expressions);
    case "ArrayExpression":
      return [token("["), ...separated(node.elements), "]"];
    case "ObjectExpression":
      return node.properties.length > 0 ? [token("{ "), ...separated(node.properties), " }"] : [token("{}")];
    case "Property":
      return node.computed ? ["[", node.key, "]: ", node.value] : [token(generate(node.key)), ": ", node.value];
    case "ArrowFunctionExpression":
      return [token("("), ...separated(node.params), ") => ", node.body];
    case "FunctionExpression":
      return [token("function ("), ...separated(node.params), ") ", node.body];
    case "SpreadElement":
      return ["...", node.argument];
    case "TemplateLiteral":
      return [token("`${"), ...node.expressions, "}`"];
    case "MemberExpression":
      return node.computed ? [node.object, "[", node.property, "]"] : [node.object, ".", node.property];
    case "CallExpression":
      return [node.callee, "(", ...separated(node.arguments), ")"];
    case "ExpressionStatement":
      return [node.expression, end];
    case "ReturnStatement":
      return node.argument ? [token("return "), node.argument, end] : [token("return"), end];
    case "BreakStatement":
      return node.label ? [token("break "), node.label, end] : [token("break"), end];
    case "LabeledStatement":
      return [node.label, ": ", node.body];
    case "VariableDeclaration":
      return [token(`${node.kind} `), ...separated(node.declarations), isLoopHead(node) ? "" : end];
    case "VariableDeclarator":
      return node.init ? [node.id, " = ", node.init] : [node.id];
    case "BlockStatement":
      return layOutBlock(node.body, indent, context);
    case "IfStatement":
      return [token("if ("), node.test, ") ", node.consequent, ...layOutElse(node, indent)];
    case "ExportNamedDeclaration":
      return node.declaration ? [token("export "), node.declaration] : ["export {}", end];
    default:
      return [token(generate(node, { indent: "", lineEnd: " " }))];
  }
}

function separated(nodes: readonly (Node | null)[]): Part[] {
  return nodes.flatMap((node, index) => [index > 0 ? ", " : "", node ?? ""]);
}

/** TypeScript rejects a left operand of a comma that seems to have no effect, so such an operand gets a `void`. */
function layOutTypedSequence(expressions: readonly Node[]): Part[] {
  return expressions.flatMap((node, index): Part[] => {
    if (index === expressions.length - 1) return [node];
    const hasEffect =
      /^(?:Call|New|Assignment|Update|Await|Yield|Member|Chain)Expression$/.test(node.type) && !node.casts;
    if (hasEffect) return [node, ", "];
    return node.type === "Literal" && !node.casts ? ["void ", node, ", "] : ["void (", node, "), "];
  });
}

function layOutBlock(statements: readonly Node[], indent: string, context: PrintContext): Part[] {
  if (statements.length === 0) return ["{}"];
  const inner = indent + context.style.indent;
  const lines = statements.flatMap((statement, index): Part[] => [
    index === 0 ? context.style.newline + inner : (output) => startLine(statement, inner, context, output),
    statement,
  ]);
  return ["{", ...lines, context.style.newline + indent, "}"];
}

function layOutElse({ consequent, alternate }: NodeOf<"IfStatement">, indent: string): Part[] {
  if (!alternate) return [];
  return [consequent.type === "BlockStatement" ? " " : (output) => output.newline(indent), "else ", alternate];
}
