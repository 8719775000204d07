// What syntax alone tells about the type of an expression.
import { isCast, type TypeText } from "../../syntax/dialect.js";
import { isFunction, type Identifier, type Node } from "../../syntax/tree.js";
import { some } from "../../syntax/walk.js";

export function widenedTypeOf(value: Node): string | undefined {
  if (value.type === "UnaryExpression" && value.operator === "-") return widenedTypeOf(value.argument);
  if (value.type === "TemplateLiteral") return "string";
  if (value.type !== "Literal" || value.regex || value.value === null || value.casts) return undefined;
  return typeof value.value;
}

/** Whether an expression's type is no literal type, and is the same whatever type is expected of it. */
export function hasFixedType(value: Node): boolean {
  switch (value.type) {
    case "BinaryExpression":
    case "NewExpression":
    case "JSXElement":
      return true;
    case "AwaitExpression":
      return hasFixedType(value.argument);
    case "CallExpression":
      return (
        !(value.callee.type === "Identifier" && value.callee.name === "Symbol") &&
        !value.arguments.some(needsContextualTypes)
      );
    case "MemberExpression":
      // A capital may be an enum, whose members have literal types.
      return !(value.object.type === "Identifier" && /^[A-Z]/.test(value.object.name));
    case "Identifier":
      return value.binding?.kind === "parameter" || hasFixedDeclaration(value);
    default:
      return isCast(value);
  }
}

function hasFixedDeclaration({ binding }: Identifier): boolean {
  const [id] = binding?.declarations ?? [];
  if (id?.declaredType) return true;
  const init = id?.parent?.type === "VariableDeclarator" ? id.parent.init : undefined;
  return Boolean(init && init.type !== "Identifier" && (hasFixedType(init) || init.type === "ObjectExpression"));
}

/** `(item) => item.size` takes the type of `item` from the parameter that it is passed for. */
export function needsContextualTypes(value: Node): boolean {
  return some(value, (node) => isFunction(node) && node.params.some((parameter) => !typeOfParameter(parameter)));
}

export function typeOfParameter(parameter: Node): TypeText | undefined {
  return parameter.declaredType ?? (parameter.type === "AssignmentPattern" ? parameter.left.declaredType : undefined);
}
