// The search that follows a value backwards, to what it may be.
import { isClass, isFunction, parentOf } from "../../syntax/tree/nodes.js";
import type { Expression, FunctionNode, Identifier, Node, NodeOf } from "../../syntax/tree/nodes.js";
import { Binding, holdsArguments } from "../binding.js";
import { valueBehind } from "../definitions.js";
import { memberName, propertyKey } from "../keys.js";
import { passedOperandsOf } from "./passing.js";
import { allOf, Search, type Answer, type Holder } from "./search.js";

/** Where a value comes from, one step back. */
export type Origin =
  /** The node makes it: a literal, a function, a class or an operator. */
  | { kind: "made"; node: Node }
  /** It is a primitive that no expression shows: the key of a `for…in`, or that of a variable without a value. */
  | { kind: "implicit"; node: Node }
  | { kind: "variable"; node: Identifier }
  /** `object` is an expression or a pattern. `name` is absent where it is private or only known at run time. */
  | { kind: "member"; node: NodeOf<"MemberExpression" | "Property">; object: Node; name: string | undefined }
  /** It is taken from a list by a `for…of`, or by a pattern at `index`. */
  | { kind: "element"; node: Node; list: Node; index: number | undefined }
  /** It is a new list or object with what the rest of `pattern` has left. */
  | { kind: "rest"; node: Node; pattern: Node }
  | { kind: "parameter"; node: Node; fn: FunctionNode; index: number }
  | { kind: "result"; node: NodeOf<"CallExpression"> }
  | { kind: "instance"; node: NodeOf<"NewExpression"> }
  /** `this` or `super`. */
  | { kind: "receiver"; node: Node }
  /** An `import()`, or the name that an import declares. */
  | { kind: "import"; node: NodeOf<"ImportExpression"> | Identifier }
  /** A promise may give it, as well as the operand of this `await` itself. */
  | { kind: "awaited"; node: Node }
  | { kind: "unknown"; node: Node };

/** What an expression may give besides the values of the operands that it passes on. */
function ownOriginOf(node: Node): Origin | undefined {
  switch (node.type) {
    case "Identifier":
      return { kind: "variable", node };
    case "MemberExpression":
      return { kind: "member", node, object: node.object, name: memberName(node) };
    case "CallExpression":
      return { kind: "result", node };
    case "NewExpression":
      return { kind: "instance", node };
    case "ThisExpression":
    case "Super":
      return { kind: "receiver", node };
    case "ImportExpression":
      return { kind: "import", node };
    case "AwaitExpression":
      return { kind: "awaited", node };
    case "ChainExpression":
      return { kind: "implicit", node };
    case "ConditionalExpression":
    case "SequenceExpression":
      return undefined;
    case "AssignmentExpression":
    case "LogicalExpression":
      if (node.operator.startsWith("&&")) return { kind: "implicit", node };
      return passedOperandsOf(node).length > 0 ? undefined : { kind: "made", node };
    default:
      return { kind: MAKERS.has(node.type) || isFunction(node) || isClass(node) ? "made" : "unknown", node };
  }
}

const MAKERS = new Set<Expression["type"] | Node["type"]>([
  "ArrayExpression",
  "BinaryExpression",
  "Literal",
  "ObjectExpression",
  "TemplateLiteral",
  "UnaryExpression",
  "UpdateExpression",
]);

/** Follows a value backwards. A client says for each origin what it makes of it, and where to look further. */
export abstract class OriginSearch<Found, State = undefined> extends Search<Found, State> {
  /** Gives `false` for an origin behind which the value is not followed. */
  protected abstract visit(origin: Origin, state: State): boolean;

  /** Whether the declarations and writes of a variable are all that give it a value. */
  protected knowsAllWritesOf(variable: Binding): boolean {
    return variable.kind !== "global" && !variable.pin && !variable.isAliased && !holdsArguments(variable);
  }

  protected step(holder: Holder, state: State): boolean {
    if (holder instanceof Binding) {
      let isFollowed = this.knowsAllWritesOf(holder);
      for (const target of holder.declarations) isFollowed = this.#stepFromTarget(target, state) && isFollowed;
      for (const target of holder.writes) isFollowed = this.#stepFromTarget(target, state) && isFollowed;
      return isFollowed;
    }
    if (holder.type === "ObjectPattern" || holder.type === "ArrayPattern") return this.#stepFromTarget(holder, state);
    this.followAll(passedOperandsOf(holder), state);
    const origin = ownOriginOf(holder);
    return !origin || this.visit(origin, state);
  }

  /** Follows what is put into a name or a pattern. */
  #stepFromTarget(node: Node, state: State): boolean {
    const parent = parentOf(node);
    if (isFunction(parent) && parent.id !== node)
      return this.visit({ kind: "parameter", node, fn: parent, index: (parent.params as Node[]).indexOf(node) }, state);
    if (isFunction(parent) || isClass(parent)) return this.follow(parent, state);
    switch (parent.type) {
      case "VariableDeclarator":
        return parent.init ? this.follow(parent.init, state) : this.#stepFromTarget(parentOf(parent), state);
      case "AssignmentExpression":
        return this.follow(passedOperandsOf(parent).length > 0 ? parent.right : parent, state);
      case "UpdateExpression":
        return this.follow(parent, state);
      case "AssignmentPattern":
        return this.follow(parent.right, state) && this.#stepFromTarget(parent, state);
      case "Property":
        return this.visit({ kind: "member", node: parent, object: parentOf(parent), name: propertyKey(parent) }, state);
      case "ArrayPattern": {
        const index = (parent.elements as (Node | null)[]).indexOf(node);
        return this.visit({ kind: "element", node, list: parent, index }, state);
      }
      case "RestElement": {
        const pattern = parentOf(parent);
        if (isFunction(pattern)) return this.#stepFromTarget(parent, state);
        return this.visit({ kind: "rest", node, pattern }, state);
      }
      case "ImportSpecifier":
      case "ImportDefaultSpecifier":
      case "ImportNamespaceSpecifier":
        return this.visit({ kind: "import", node: parent.local }, state);
      case "CatchClause":
        return this.visit({ kind: "unknown", node }, state);
      default:
        if (parent.type !== "ForOfStatement" || parent.left !== node)
          return this.visit({ kind: "implicit", node }, state);
        return this.visit({ kind: "element", node, list: parent.right, index: undefined }, state);
    }
  }
}

/** Follows operators, and the variables that keep their first value. */
export class ValueSearch extends OriginSearch<Node[]> {
  protected readonly found: Node[] = [];
  protected override readonly limit = 100;

  /** Finds the expressions, functions and classes that a value ends in. */
  search(expression: Node): Answer<Node[]> {
    return this.run([expression], undefined);
  }

  protected visit({ kind, node }: Origin): boolean {
    const value = kind === "variable" ? valueBehind(node) : undefined;
    return value ? this.follow(value, undefined) : this.found.push(node) > 0;
  }
}

/** The one expression, function or class that an expression is sure to get its value from. It may be that itself. */
export function onlyOriginOf(expression: Node): Node {
  const [origin, second] = allOf(new ValueSearch().search(expression)) ?? [];
  return origin && !second ? origin : expression;
}
