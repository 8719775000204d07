// The one walk over a text. It divides the code into units, notes the names and declarations that each uses, and
// collects the nodes that the rest of the summary asks about.
import type { Binding } from "../../../analysis/binding.js";
import { thisOwnerOf } from "../../../analysis/effects.js";
import type { Facts } from "../../../analysis/facts.js";
import { memberName, propertyKey } from "../../../analysis/keys.js";
import { append } from "../../../syntax/collections.js";
import { contains, isClass, isFunction, isTarget, parentOf } from "../../../syntax/tree/nodes.js";
import type { ClassNode, Identifier, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import { pushChildren } from "../../../syntax/tree/walk.js";
import { startsWithProbe } from "../../audit.js";
import type { Context } from "../../context.js";
import { isRequire, moduleLoadOf, requireShimOf, type ModuleLoad } from "../flow/loaders.js";
import type { PropertyIndex } from "../flow/value-flow.js";
import { literalTextOf, noteNameUses, noteUnparsedText } from "../names/uses.js";
import { isOneWord } from "../names/words.js";
import { memberAround } from "../receiver.js";
import type { Unit } from "./summary.js";
import { codeDeclaredBy, declaredBinding, methodIn, UNIT_TYPES, type MethodSite } from "./units.js";

/** The strings that can stand for reflection, or switch it on. */
const REFLECTIVE_TEXT =
  /getOwnProperty(?:Names|Descriptors)|ownKeys|getPrototypeOf|__proto__|prototype|^constructor$|%o|\bfor ?\(/;

export class Inventory {
  readonly units: Unit[] = [];
  /** For each unit, the node that goes with it. */
  readonly nodes: Node[] = [];
  readonly methods = new Map<number, MethodSite>();
  /** The functions that are assigned to the prototype of each class or constructor function. */
  readonly assignedMethods = new Map<Node, Node[]>();
  readonly declarations = new Map<Binding, number>();
  readonly properties: PropertyIndex = { loads: new Map(), stores: new Map(), strings: new Set(), keys: new Set() };
  readonly classes: ClassNode[] = [];
  readonly forInLoops: NodeOf<"ForInStatement">[] = [];
  /** Each `import()` and each call of `require`. */
  readonly moduleLoads: ModuleLoad[] = [];
  readonly thrown: Node[] = [];
  /** The parameters of `catch` clauses. */
  readonly caught: Node[] = [];
  readonly directEvals: Node[] = [];
  /** The TypeScript that runs, and is kept as text. */
  readonly unparsed: Node[] = [];
  /** The members that are read by a key which is not constant. */
  readonly computedReads: NodeOf<"MemberExpression">[] = [];
  /** The sums and templates. */
  readonly joins: Node[] = [];
  readonly reflectiveStrings: [text: string, node: Node][] = [];
  /** Each `new.target`, by its class or constructor function. */
  readonly newTargets = new Map<Node, Node[]>();
  #requireShims: Node[] | undefined;
  readonly #unitIndexes = new Map<Node, number>();

  readonly facts: Facts;

  /** To `edit` by a plan, no uses of names are needed. In an `outline`, each named function and class is a unit. */
  constructor(
    readonly context: Context,
    private readonly purpose: "summary" | "outline" | "edit" = "summary",
  ) {
    const facts = (this.facts = context.facts);
    const references: Identifier[][] = [];
    const stack: Node[] = [facts.program];
    const open: { floor: number; index: number }[] = [];
    let current = { floor: 0, index: this.#open(facts.program) };
    for (let node = stack.pop(); node; node = stack.pop()) {
      while (stack.length < current.floor) current = open.pop() ?? current;
      // An audit keeps the branches that would be removed. What only they use would be removed too.
      if (context.wholeProgram?.audit && startsWithProbe(node)) continue;
      const index = UNIT_TYPES.has(node.type) ? this.#openAt(node) : undefined;
      if (index !== undefined) {
        this.#unit(current.index).size -= this.#unit(index).size;
        open.push(current);
        current = { floor: stack.length, index };
      }
      const method = index === undefined ? undefined : this.methods.get(index);
      // The definition of a method is no use of its name.
      if (method) this.#define(method, stack);
      else {
        if (purpose !== "edit") noteNameUses(node, this.#unit(current.index).uses, facts);
        if (node.type !== "Identifier") this.#collect(node, stack);
        else if (node.role !== "declare" && node.binding?.kind !== "parameter")
          (references[current.index] ??= []).push(node);
      }
    }
    references.forEach((identifiers, index) => {
      for (const { binding, start } of identifiers) {
        const unit = binding && this.declarations.get(binding);
        if (unit !== undefined) this.#unit(index).references.push({ unit, at: start });
      }
    });
    if (context.types.checksDeadCode) noteUnparsedText(facts.program, this.#unit(0).uses, facts, this.methods.values());
  }

  /** The index of the unit that a node stands in. */
  indexAround(node: Node): number {
    for (let at: Node | null = node; at; at = at.parent) {
      const index = this.#unitIndexes.get(at);
      if (index !== undefined) return index;
    }
    return 0;
  }

  unitAround(node: Node): Unit {
    return this.#unit(this.indexAround(node));
  }

  /** A bundler's stand-in for `require` counts as `require` itself, and what is in it does not count. */
  isInRequireShim(node: Node): boolean {
    this.#requireShims ??= this.facts.bindings.flatMap((binding) => requireShimOf(binding, this.facts) ?? []);
    return this.#requireShims.some((shim) => contains(shim, node));
  }

  #unit(index: number): Unit {
    return this.units[index] as Unit;
  }

  #open(node: Node): number {
    this.#unitIndexes.set(node, this.units.length);
    this.nodes.push(node);
    return this.units.push({ size: node.end - node.start, uses: [], references: [] }) - 1;
  }

  #openAt(node: Node): number | undefined {
    const method = methodIn(node);
    if (method) this.methods.set(this.units.length, method);
    const code = this.purpose === "outline" ? codeDeclaredBy(node) : undefined;
    const binding = method ? undefined : (code ?? declaredBinding(node, this.context));
    if (binding) this.declarations.set(binding, this.units.length);
    return method || binding ? this.#open(node) : undefined;
  }

  #define({ name, code, owner, holder }: MethodSite, stack: Node[]): void {
    append(this.properties.stores, name, code);
    stack.push(code);
    if (!holder) return;
    stack.push(holder);
    append(this.assignedMethods, owner, code);
  }

  #collect(node: Node, stack: Node[]): void {
    pushChildren(node, stack);
    switch (node.type) {
      case "MemberExpression":
        return this.#collectMember(node);
      case "Property":
      case "PropertyDefinition":
      case "MethodDefinition":
        return this.#collectKey(node);
      case "Literal":
        return literalTextOf(node).forEach((text) => this.#collectString(text, node));
      case "BinaryExpression":
        return void (node.operator === "+" && this.joins.push(node));
      case "TemplateLiteral":
        this.joins.push(node);
        return node.quasis.forEach(({ value }) => this.#collectString(value.cooked ?? value.raw, node));
      case "CallExpression":
        if (isRequire(node, this.facts)) this.moduleLoads.push(moduleLoadOf(node));
        else if (node.callee.type === "Identifier" && node.callee.name === "eval") this.directEvals.push(node);
        return;
      case "ImportExpression":
        return void this.moduleLoads.push(moduleLoadOf(node));
      case "MetaProperty":
        if (node.meta.name === "new")
          append(this.newTargets, memberAround(node)?.parent.parent ?? thisOwnerOf(node), node);
        return;
      case "ThrowStatement":
        return void this.thrown.push(node.argument);
      case "CatchClause":
        return void (node.param && this.caught.push(node.param));
      case "ForInStatement":
        return void this.forInLoops.push(node);
      case "OpaqueDeclaration":
        return void (node.runsUnseenCode && this.unparsed.push(node));
      case "VariableDeclarator":
        if (node.id.type === "Identifier" && node.id.binding?.namesFunction) this.properties.keys.add(node.id.name);
        return;
      default:
        if (isClass(node)) this.classes.push(node);
        if ((isClass(node) || isFunction(node)) && node.id) this.properties.keys.add(node.id.name);
    }
  }

  #collectMember(member: NodeOf<"MemberExpression">): void {
    const name = memberName(member);
    const parent = parentOf(member);
    const isWritten = isTarget(member);
    if (name === undefined) return void (member.computed && !isWritten && this.computedReads.push(member));
    if (!isWritten || (parent.type === "AssignmentExpression" && parent.operator !== "="))
      append(this.properties.loads, name, member);
    if (isWritten) append(this.properties.stores, name, parent.type === "AssignmentExpression" ? parent.right : parent);
  }

  #collectKey(member: NodeOf<"Property" | "PropertyDefinition" | "MethodDefinition">): void {
    const name = propertyKey(member);
    if (name === undefined) return;
    if (member.parent?.type === "ObjectPattern") append(this.properties.loads, name, member);
    else if (member.value) append(this.properties.stores, name, member.value);
  }

  #collectString(text: string, node: Node): void {
    if (isOneWord(text)) this.properties.strings.add(text);
    if (REFLECTIVE_TEXT.test(text)) this.reflectiveStrings.push([text, node]);
  }
}
