// Where `1 as Size.Large` can replace `Size.Large`. The two have the same type, but only the second is widened to
// `Size`:
//   let size = Size.Large;  size = Size.Small;    const [size, setSize] = useState(Size.Large);
import { enclosingFunctionOf } from "../../analysis/binding.js";
import { builtInPath } from "../../analysis/built-ins.js";
import { knownValueOf } from "../../analysis/definitions.js";
import { isFunction, parentOf, type Expression, type Node } from "../../syntax/tree/nodes.js";
import { castTo, type Cast } from "../../syntax/typescript/dialect.js";
import { declaredTypeOf } from "./expressions.js";
import { isNarrowed, narrows } from "./narrowing.js";
import { mayReplaceTyped } from "./values.js";

export function castsForEnumMember(access: Node, type: string, value: Expression): Cast[] | undefined {
  const isCase = access.parent?.type === "SwitchCase";
  const holds = isCase || (isNeverWidened(access) && mayReplaceTyped(value, access));
  return holds && !access.casts ? [castTo(type)] : undefined;
}

function isNeverWidened(access: Node): boolean {
  let node = access;
  while (isPartOfValue(node)) node = parentOf(node);
  const parent = parentOf(node);
  switch (parent.type) {
    case "BinaryExpression":
    case "UnaryExpression":
      return node === access;
    case "MemberExpression":
      return parent.property === access && !mayBeNarrowed(parent);
    case "VariableDeclarator":
      return parent.id.declaredType !== undefined;
    case "AssignmentExpression":
      return parent.left.type === "Identifier" && declaredTypeOf(parent.left.binding) !== undefined;
    case "ReturnStatement":
    case "ArrowFunctionExpression":
      return enclosingFunctionOf(node).signature?.returnType !== undefined;
    case "CallExpression":
      return parent.callee !== node && infersNothing(parent.callee);
    default:
      return false;
  }
}

// With a cast as its key, an element access is no longer narrowed by a test of it:
//   if (names[Size.Large]) return names[Size.Large].length;
function mayBeNarrowed(element: Node): boolean {
  let root = element;
  while (root.type === "MemberExpression" || root.type === "ChainExpression")
    root = root.type === "MemberExpression" ? root.object : root.expression;
  if (narrows(element) || root.type === "ThisExpression" || root.type === "Super") return true;
  return root.type === "Identifier" && root.binding !== undefined && isNarrowed(root.binding);
}

function isPartOfValue(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type === "Property") return parent.value === node;
  if (parent.type === "ConditionalExpression") return parent.test !== node;
  return parent.type === "ObjectExpression" || parent.type === "ArrayExpression";
}

function infersNothing(callee: Node): boolean {
  if (callee.casts) return false;
  if (/^(?:console|Math)\./.test(builtInPath(callee) ?? "")) return true;
  const fn = knownValueOf(callee);
  const hasOwnType = callee.type === "Identifier" && declaredTypeOf(callee.binding) !== undefined;
  return fn !== undefined && isFunction(fn) && !fn.casts && !hasOwnType && !fn.signature?.typeParameters.length;
}
