// Forward data flow: what the code around an expression does with its value, and the search that follows a value to all
// of its uses. Nothing is cached, so no edit makes an answer stale.
import { isCallee, isClass, isFunction, isOperandOf, isTarget, parentOf, withExport } from "../../syntax/tree/nodes.js";
import type { Identifier, Invocation, Node, NodeOf } from "../../syntax/tree/nodes.js";
import { Binding, enclosingFunctionOf } from "../binding.js";
import { memberName, propertyKey } from "../keys.js";
import { isNullish } from "../values.js";
import { isPassedOn, outermostWithValueOf } from "./passing.js";
import { Search, type Holder } from "./search.js";

export interface MemberUse {
  /** A `write` may read too, as in `value.count++`. A `method` is called with the value as `this`. */
  kind: "read" | "write" | "delete" | "method";
  member: NodeOf<"MemberExpression">;
  /** Absent for a private name, and for a key that is only known at run time. */
  name: string | undefined;
}

export type Use =
  | MemberUse
  /** `const { a } = value`, or an assignment to such a pattern. */
  | { kind: "destructure"; pattern: NodeOf<"ObjectPattern"> }
  /** `value()` or a tagged template, without a `this`. */
  | { kind: "call"; call: NodeOf<"CallExpression" | "TaggedTemplateExpression"> }
  | { kind: "new"; call: NodeOf<"NewExpression"> }
  /** The value is discarded, or only tested for truth, for its `typeof` or for being nullish. */
  | { kind: "test" }
  /** `{ ...value }`, `for (key in value)` or `key in value`. */
  | { kind: "list"; operand: Node }
  /** An operator, a loop, a template or an array pattern compares, converts or iterates it. */
  | { kind: "operate"; operand: Node }
  | { kind: "await" }
  /** It may become the value of the expression around it, as in `value || other` and `log(other = value)`. */
  | { kind: "pass"; to: Node }
  /** `const other = value` or `other = value`. */
  | { kind: "alias"; target: Identifier }
  /** `target ||= value`, or the default value of a parameter or in a pattern. */
  | { kind: "fallback"; target: Node }
  /** It becomes a property. `place` is the member that is assigned, or the member of a literal or class. */
  | { kind: "store"; place: Node; name: string | undefined }
  | { kind: "argument"; call: Invocation; operand: Node }
  | { kind: "return"; fn: Node }
  | { kind: "export" }
  /** Anything else: it is put into an array, thrown, yielded and so on. */
  | { kind: "escape"; operand: Node };

const TEST: Use = { kind: "test" };

/** The uses of the value of an expression by the code right around it. There are two in `log(other = value)`. */
export function usesOf(expression: Node): Use[] {
  const operand = outermostWithValueOf(expression);
  const use = useByParent(operand);
  if (!isPassedOn(operand) || isOnlyTested(parentOf(operand))) return [use];
  const pass: Use = { kind: "pass", to: parentOf(operand) };
  return use === TEST ? [pass] : [use, pass];
}

/** The use of the value of an expression. A value with two uses counts as escaping. */
export function useOf(expression: Node): Use {
  const [use, second] = usesOf(expression);
  return use && !second ? use : { kind: "escape", operand: expression };
}

function isOnlyTested(expression: Node): boolean {
  for (let node = expression; useByParent(node) === TEST; node = parentOf(node)) if (!isPassedOn(node)) return true;
  return false;
}

/** What its parent does with an operand, apart from passing it on. */
function useByParent(operand: Node): Use {
  const { parent } = operand;
  switch (parent?.type) {
    case "MemberExpression":
      return parent.object === operand ? memberUse(parent) : { kind: "operate", operand };
    case "CallExpression":
    case "NewExpression":
      if (parent.callee !== operand) return { kind: "argument", call: parent, operand };
      return parent.type === "NewExpression" ? { kind: "new", call: parent } : { kind: "call", call: parent };
    case "TaggedTemplateExpression":
      return { kind: "call", call: parent };
    case "VariableDeclarator":
      return useByTarget(parent.id);
    case "AssignmentExpression":
      if (!/^(?:&&|\|\||\?\?)?=$/.test(parent.operator)) return { kind: "operate", operand };
      if (parent.left === operand) return parent.operator === "=" ? { kind: "escape", operand } : TEST;
      return parent.operator === "=" ? useByTarget(parent.left) : { kind: "fallback", target: parent.left };
    case "AssignmentPattern":
      return { kind: "fallback", target: parent.left };
    case "Property":
    case "PropertyDefinition":
    case "MethodDefinition":
      if (parent.value !== operand) return { kind: "operate", operand };
      return { kind: "store", place: parent, name: propertyKey(parent) };
    case "ReturnStatement":
    case "ArrowFunctionExpression":
      return { kind: "return", fn: enclosingFunctionOf(operand) };
    case "ExportDefaultDeclaration":
    case "ExportNamedDeclaration":
    case "ExportSpecifier":
      return { kind: "export" };
    case "AwaitExpression":
      return { kind: "await" };
    case "ChainExpression":
    case "ConditionalExpression":
    case "DoWhileStatement":
    case "ExpressionStatement":
    case "ForStatement":
    case "IfStatement":
    case "LogicalExpression":
    case "SequenceExpression":
    case "WhileStatement":
      return TEST;
    case "UnaryExpression":
      return /^(?:!|typeof|void)$/.test(parent.operator) ? TEST : { kind: "operate", operand };
    case "BinaryExpression":
      if (/^[=!]==?$/.test(parent.operator) && isNullish(parent.left === operand ? parent.right : parent.left))
        return TEST;
      return { kind: parent.operator === "in" && parent.right === operand ? "list" : "operate", operand };
    case "ForInStatement":
      return { kind: "list", operand };
    case "SpreadElement":
      return { kind: parent.parent?.type === "ObjectExpression" ? "list" : "operate", operand };
    case "TemplateLiteral":
      return { kind: parent.parent?.type === "TaggedTemplateExpression" ? "escape" : "operate", operand };
    case "ClassDeclaration":
    case "ClassExpression":
    case "ForOfStatement":
    case "ImportExpression":
    case "SwitchCase":
    case "SwitchStatement":
    case "UpdateExpression":
      return { kind: "operate", operand };
    default:
      return { kind: "escape", operand };
  }
}

export function memberUse(member: NodeOf<"MemberExpression">): MemberUse {
  const name = memberName(member);
  // Parentheses end a chain, but keep the receiver: `(a?.b)()`.
  const reference = member.parent?.type === "ChainExpression" ? member.parent : member;
  if (isCallee(reference)) return { kind: "method", member, name };
  if (isOperandOf(reference, "delete")) return { kind: "delete", member, name };
  return { kind: isTarget(member) ? "write" : "read", member, name };
}

/** What a parameter, a pattern or the left side of an assignment does with the value that it is given. */
export function useByTarget(target: Node): Use {
  switch (target.type) {
    case "Identifier":
      return { kind: "alias", target };
    case "AssignmentPattern":
      return useByTarget(target.left);
    case "ObjectPattern":
      return { kind: "destructure", pattern: target };
    case "MemberExpression":
      return { kind: "store", place: target, name: memberName(target) };
    default:
      return { kind: target.type === "ArrayPattern" ? "operate" : "escape", operand: target };
  }
}

/** Whether `reads` and `writes` list every reference to a variable. */
export function hasOnlyKnownReferences(binding: Binding): boolean {
  const { kind } = binding;
  return !binding.isExported && !binding.hiddenUse && !binding.isAliased && kind !== "global" && kind !== "import";
}

/** Whether every use of a variable is known and passes a test. It stops at the first that does not. */
export function everyUse(binding: Binding, test: (use: Use, read: Identifier) => boolean): boolean {
  return hasOnlyKnownReferences(binding) && binding.reads.every((read) => test(useOf(read), read));
}

/** Follows a value forwards. A subclass decides for each use what to record, and what to follow next. */
export abstract class UseSearch<Found, State = undefined> extends Search<Found, State> {
  /** Handles one use of the value, which `expression` yields there. Returns `false` if it loses track of the value. */
  protected abstract visit(use: Use, state: State, expression: Node): boolean;

  protected knowsAllReadsOf(variable: Binding): boolean {
    return hasOnlyKnownReferences(variable);
  }

  /** Follows the value through operators and into variables. A subclass calls it for uses that only copy it. */
  protected followCopies(use: Use, state: State, expression: Node): boolean {
    if (use.kind === "pass") return this.follow(use.to, state);
    if (use.kind === "fallback") return this.visit(useByTarget(use.target), state, expression);
    return use.kind === "alias" && use.target.binding !== undefined && this.follow(use.target.binding, state);
  }

  protected step(holder: Holder, state: State): boolean {
    if (holder instanceof Binding) {
      let isFollowed = this.knowsAllReadsOf(holder);
      for (const read of holder.reads) {
        if (!isFollowed && this.limitOnceIncomplete === 0) break;
        isFollowed = this.step(read, state) && isFollowed;
      }
      return isFollowed;
    }
    if (isFunction(holder) || isClass(holder)) this.follow(holder.id?.binding, state);
    if (holder.type.endsWith("Declaration") && withExport(holder) === holder) return true;
    let isFollowed = true;
    for (const use of usesOf(holder)) isFollowed = this.visit(use, state, holder) && isFollowed;
    return isFollowed;
  }
}
