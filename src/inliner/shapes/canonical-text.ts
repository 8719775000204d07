// Prints a small function so that two get the same text where they differ only in names, or in what a minifier changes.
// Two functions with one canonical text do the same when they are called.
import type { Binding } from "../../analysis/binding.js";
import { builtInPath } from "../../analysis/built-ins.js";
import { namedFunctionOf } from "../../analysis/call-sites.js";
import { holderOf, isOnlyCalled } from "../../analysis/calls.js";
import { isSharedByIterations, knownValueOf } from "../../analysis/definitions.js";
import { constantOf } from "../../analysis/values.js";
import { contains, isFunction, keyName, propertyName } from "../../syntax/tree/nodes.js";
import type { FunctionNode, Identifier, Node, NodeOf } from "../../syntax/tree/nodes.js";
import { childrenOf, some } from "../../syntax/tree/walk.js";

/** No helper has more nodes. It also bounds the depth of the recursion. */
const MAX_SIZE = 200;

/** Gives the text that stands for another function, where that is a known helper. */
export type NameOf = (other: FunctionNode) => string | undefined;

/** The canonical text of a function, or with `isOpening` of its first statement. Absent if any part is not understood. */
export function canonicalTextOf(fn: FunctionNode, nameOf: NameOf, isOpening: boolean): string | undefined {
  const code = !isOpening ? fn : fn.body.type === "BlockStatement" ? fn.body.body[0] : undefined;
  let size = 0;
  if (!code || fn.params.length === 0 || some(code, (node) => ++size > MAX_SIZE || isForeign(node))) return undefined;
  // The statements behind the opening could assign another function to the variable.
  if (isOpening && holderOf(fn)?.writes.length) return undefined;
  const printer = new CanonicalPrinter(fn, nameOf);
  const text = isOpening ? form("opening", printer.function(fn, code)) : printer.value(fn);
  return printer.isUnderstood ? text : undefined;
}

/** The function that a variable is declared with, if only that function itself may assign another to the variable. */
export function functionBehind({ binding, isInitialized }: Identifier): FunctionNode | undefined {
  if (!binding || !isInitialized || binding.hiddenUse || isSharedByIterations(binding)) return undefined;
  const fn = namedFunctionOf(binding)?.value;
  return fn && (binding.writes.length === 0 || replacesItselfUnseen(fn, binding)) ? fn : undefined;
}

// The assignment throws for a `const`, and whoever holds the function can tell that it has happened:
//   const first = _typeof;  _typeof(1);  log(first === _typeof);
function replacesItselfUnseen(fn: FunctionNode, holder: Binding): boolean {
  return holder.kind !== "const" && holder.writes.every((write) => contains(fn, write)) && isOnlyCalled(holder);
}

/** Whether a node is of a kind that no helper contains. This rules out most functions before any text is printed. */
function isForeign(node: Node): boolean {
  if (node.type !== "Identifier") return node.type === "ThisExpression" || node.type === "NewExpression";
  const { binding } = node;
  return binding?.kind === "global" ? !binding.isBuiltIn : binding?.kind === "import";
}

function form(head: string, ...parts: string[]): string {
  return `${head}(${parts.join()})`;
}

class CanonicalPrinter {
  isUnderstood = true;
  readonly #numbers = new Map<Binding, number>();

  constructor(
    private readonly root: FunctionNode,
    private readonly nameOf: NameOf,
  ) {}

  value(node: Node): string {
    const constant = constantOf(node);
    if (constant) return `${typeof constant.value} ${JSON.stringify(String(constant.value))}`;
    const builtIn = builtInPath(node);
    if (builtIn) return builtIn;
    if (isFunction(node)) return this.function(node);
    switch (node.type) {
      case "Identifier":
        return this.#variable(node);
      case "MemberExpression": {
        const name = propertyName(node);
        const [object, key] = [this.value(node.object), name ? JSON.stringify(name) : this.value(node.property)];
        return form(node.optional ? "?." : ".", object, key);
      }
      case "Property": {
        const name = node.kind === "init" && !node.method ? keyName(node.key, node.computed) : undefined;
        return name ? form(":", JSON.stringify(name), this.value(node.value)) : this.#unknown();
      }
      case "ConditionalExpression":
        return this.#choice(node, (arm) => this.value(arm));
      case "BinaryExpression":
        return this.#binary(node, node.operator);
      case "UpdateExpression":
        return form(`${node.operator}${node.prefix}`, this.value(node.argument));
      case "AssignmentExpression":
      case "LogicalExpression":
      case "UnaryExpression":
        return form(node.operator, ...this.#values(childrenOf(node)));
      case "ArrayExpression":
        return node.elements.includes(null) ? this.#unknown() : form(node.type, ...this.#values(childrenOf(node)));
      case "CallExpression":
      case "ObjectExpression":
      case "SequenceExpression":
      case "VariableDeclarator":
        return form(node.type, ...this.#values(childrenOf(node)));
      case "VariableDeclaration":
        return form(node.kind, ...this.#values(node.declarations));
      default:
        return this.#unknown();
    }
  }

  #values(nodes: readonly Node[]): string[] {
    return nodes.map((node) => this.value(node));
  }

  #unknown(): string {
    this.isUnderstood = false;
    return "";
  }

  /** `this` and `arguments` are not understood, so an arrow is as good as a function. */
  function(fn: FunctionNode, body: Node = fn.body): string {
    if (fn.async || fn.generator) return this.#unknown();
    const parameters = form("", ...this.#values(fn.params));
    const steps = fn.body.type === "BlockStatement" ? this.#steps(body) : this.#exit("return", body);
    return form("function", parameters, ...steps);
  }

  #variable(identifier: Identifier): string {
    const { binding } = identifier;
    if (!binding || binding.hiddenUse || binding.kind === "arguments" || binding.kind === "self")
      return this.#unknown();
    if (contains(this.root, binding.scope)) {
      if (!this.#numbers.has(binding)) this.#numbers.set(binding, this.#numbers.size);
      return `$${this.#numbers.get(binding)}`;
    }
    const value = functionBehind(identifier) ?? knownValueOf(identifier);
    if (value === this.root) return "self";
    if (!value || !this.isUnderstood) return this.#unknown();
    return (isFunction(value) ? this.nameOf(value) : builtInPath(value)) ?? this.#unknown();
  }

  #binary({ left, right }: NodeOf<"BinaryExpression">, operator: string): string {
    if (operator !== "==" && operator !== "===") return form(operator, this.value(left), this.value(right));
    const [subject, other] = constantOf(left) ? [right, left] : [left, right];
    const isTypeTest = subject.type === "UnaryExpression" && subject.operator === "typeof";
    const comparesStrings = isTypeTest && typeof constantOf(other)?.value === "string";
    return form(comparesStrings ? "===" : operator, this.value(subject), this.value(other));
  }

  #choice(
    { test, consequent, alternate }: NodeOf<"ConditionalExpression" | "IfStatement">,
    textOf: (arm: Node) => string,
  ): string {
    const [holds, fails] = [this.#conditions(test, true), this.#conditions(test, false)];
    const isTurned = fails.length > holds.length || (holds.length === 1 && holds[0]?.startsWith("not("));
    const arms = isTurned ? [alternate, consequent] : [consequent, alternate];
    return form("?", ...(isTurned ? fails : holds), ...arms.map((arm) => textOf(arm as Node)));
  }

  /** What must all hold, in order, for a test to come out as `wanted`. */
  #conditions(test: Node, wanted: boolean): string[] {
    if (test.type === "UnaryExpression" && test.operator === "!") return this.#conditions(test.argument, !wanted);
    if (test.type === "LogicalExpression" && test.operator !== "??") {
      const each = test.operator === "&&";
      const all = [...this.#conditions(test.left, each), ...this.#conditions(test.right, each)];
      return wanted === each ? all : [form("not", ...all)];
    }
    const isUnequal = test.type === "BinaryExpression" && test.operator.startsWith("!");
    const condition = isUnequal ? this.#binary(test, test.operator.replace("!", "=")) : this.value(test);
    return [wanted === isUnequal ? form("not", condition) : condition];
  }

  /** The texts of the steps of a statement, or of an expression whose value is not used. */
  #steps(node: Node): string[] {
    switch (node.type) {
      case "BlockStatement":
      case "ExpressionStatement":
      case "SequenceExpression":
        return childrenOf(node).flatMap((child) => this.#steps(child));
      case "ReturnStatement":
      case "ThrowStatement":
        return node.argument ? this.#exit(node.type === "ThrowStatement" ? "throw" : "return", node.argument) : ["end"];
      case "IfStatement":
      case "ConditionalExpression":
        if (!node.alternate) return this.#guarded(node.test, true, node.consequent);
        return [this.#choice(node, (arm) => form("", ...this.#steps(arm)))];
      case "LogicalExpression":
        if (node.operator === "??") return [this.#unknown()];
        return this.#guarded(node.left, node.operator === "&&", node.right);
      case "ForStatement": {
        const head = [node.init, node.test, node.update].map((part) => (part ? this.value(part) : ""));
        return [form("for", ...head, ...this.#steps(node.body))];
      }
      case "ForInStatement":
      case "ForOfStatement":
        return [form(node.type, this.value(node.left), this.value(node.right), ...this.#steps(node.body))];
      case "TryStatement": {
        const { block, handler, finalizer } = node;
        if (!handler?.param || finalizer) return [this.#unknown()];
        return [
          form("try", ...this.#steps(block), form("catch", this.value(handler.param), ...this.#steps(handler.body))),
        ];
      }
      default:
        return [this.value(node)];
    }
  }

  #guarded(test: Node, wanted: boolean, body: Node): string[] {
    const conditions = this.#conditions(test, wanted);
    return conditions.reduceRight((steps, condition) => [form("if", condition, ...steps)], this.#steps(body));
  }

  #exit(keyword: string, value: Node): string[] {
    if (value.type !== "SequenceExpression") return [form(keyword, this.value(value))];
    const before = value.expressions.slice(0, -1).flatMap((each) => this.#steps(each));
    return [...before, ...this.#exit(keyword, value.expressions.at(-1) as Node)];
  }
}
