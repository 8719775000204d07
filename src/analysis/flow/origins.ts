// Backward data flow: the search that follows a value to the places where it may come from.
import { isClass, isFunction, parentOf } from "../../syntax/tree/nodes.js";
import type { FunctionNode, Identifier, Node, NodeOf } from "../../syntax/tree/nodes.js";
import { Binding, holdsArguments } from "../binding.js";
import { knownValueOf } from "../definitions.js";
import { memberName, propertyKey } from "../keys.js";
import { passedOperandsOf } from "./passing.js";
import { allOf, Search, type Holder } from "./search.js";

/** Where a value comes from, one step back. */
export type Origin =
  /** The node creates the value: a literal, a function, a class or an operator. */
  | { kind: "made"; node: Node }
  /** A primitive with no expression of its own: the key of a `for…in`, or the `undefined` of an unassigned variable. */
  | { kind: "implicit"; node: Node }
  | { kind: "variable"; node: Identifier }
  /** `object` is an expression or a pattern. `name` is absent where it is private or only known at run time. */
  | { kind: "member"; node: NodeOf<"MemberExpression" | "Property">; object: Node; name: string | undefined }
  /** An item of a list, taken by a `for…of`, or by an array pattern at `index`. */
  | { kind: "element"; node: Node; list: Node; index: number | undefined }
  /** The new array or object that the rest element of `pattern` creates. */
  | { kind: "rest"; node: Node; pattern: Node }
  | { kind: "parameter"; node: Node; fn: FunctionNode; index: number }
  | { kind: "result"; node: NodeOf<"CallExpression"> }
  | { kind: "instance"; node: NodeOf<"NewExpression"> }
  /** `this` or `super`. */
  | { kind: "receiver"; node: Node }
  /** An `import()`, or the name that an import declares. */
  | { kind: "import"; node: NodeOf<"ImportExpression"> | Identifier }
  /** The result of a promise that this `await` waits for. Its operand may be the value too. */
  | { kind: "awaited"; node: Node }
  | { kind: "unknown"; node: Node };

/** The origin of an expression's value, apart from the operands that it passes through. */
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
      return { kind: CREATING_TYPES.has(node.type) || isFunction(node) || isClass(node) ? "made" : "unknown", node };
  }
}

const CREATING_TYPES = new Set<Node["type"]>([
  "ArrayExpression",
  "BinaryExpression",
  "Literal",
  "ObjectExpression",
  "TemplateLiteral",
  "UnaryExpression",
  "UpdateExpression",
]);

/** Follows a value backwards. A subclass decides for each origin what to record, and what to follow next. */
export abstract class OriginSearch<Found, State = undefined> extends Search<Found, State> {
  /** Handles one origin. Returns `false` if the value cannot be followed beyond it. */
  protected abstract visit(origin: Origin, state: State): boolean;

  /** Whether the declarations and writes of a variable are all that give it a value. */
  protected knowsAllWritesOf(variable: Binding): boolean {
    return variable.kind !== "global" && !variable.hiddenUse && !variable.isAliased && !holdsArguments(variable);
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

  /** Follows the values that are assigned to a name or a pattern. */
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

/** Follows a value backwards through operators and constants, and finds the nodes at which that ends. */
export class ValueSearch extends OriginSearch<Node[]> {
  protected readonly found: Node[] = [];
  protected override readonly limit = 100;

  protected visit({ kind, node }: Origin): boolean {
    const value = kind === "variable" ? knownValueOf(node) : undefined;
    return value ? this.follow(value, undefined) : this.found.push(node) > 0;
  }
}

/** The one expression, function or class that a value must come from, or else `expression` itself. */
export function onlyOriginOf(expression: Node): Node {
  const [origin, second] = allOf(new ValueSearch().run([expression], undefined)) ?? [];
  return origin && !second ? origin : expression;
}
