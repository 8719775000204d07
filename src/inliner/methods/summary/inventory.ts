// The one walk over a text. It divides the code into units, notes what each spells and mentions, and collects the
// nodes that the rest of the summary asks about.
import type { Binding } from "../../../analysis/binding.js";
import { onlyCalls } from "../../../analysis/calls.js";
import { thisOwnerOf } from "../../../analysis/effects.js";
import { memberName, propertyKey } from "../../../analysis/keys.js";
import type { Facts } from "../../../analysis/facts.js";
import { isCallee, isClass, isInWith, isTarget, keyName, parentOf } from "../../../syntax/tree/nodes.js";
import type { ClassNode, Identifier, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import { pushChildren } from "../../../syntax/tree/walk.js";
import type { Context } from "../../context.js";
import type { PropertyIndex } from "../flow/value-flow.js";
import { keyOperandOf, mayBeCalled, mayJoinWords } from "../names/keys.js";
import { noMentions, wordsIn } from "../names/mentions.js";
import {
  isOneWord,
  isPassedToOtherText,
  isSplit,
  partsOf,
  plainStringsOf,
  spellParts,
  spellString,
} from "../names/strings.js";
import { spellUnparsedText } from "../names/unparsed.js";
import { memberAround } from "../receiver.js";
import type { Unit } from "./summary.js";
import { declaredBinding, methodIn, UNIT_TYPES, type MethodSite } from "./units.js";

const LOADERS = new Set(["eval", "require", "__require"]);

/** A node with the unit that it stands in. */
export type NodeInUnit<Kind extends Node = Node> = readonly [Kind, Unit];

export class Inventory {
  readonly units: Unit[] = [];
  /** For each unit, the node that goes with it. */
  readonly nodes: Node[] = [];
  readonly methods = new Map<number, MethodSite>();
  readonly declarations = new Map<Binding, number>();
  readonly properties: PropertyIndex = {
    loads: new Map(),
    stores: new Map(),
    strings: new Set(),
    hasNamespaces: false,
  };
  readonly classes: NodeInUnit<ClassNode>[] = [];
  /** The `for…in` loops, `import()`, the calls of `eval` and `require`, and the TypeScript that runs unparsed. */
  readonly others: NodeInUnit[] = [];
  /** The keys that are not constant, and whether what they lead to is called. */
  readonly computedKeys: { key: Node; isCalled: boolean }[] = [];
  /** The sums and templates that are handed on and have no fixed text. */
  readonly joins: Node[] = [];
  /** Each `new.target`, by its class or constructor function. */
  readonly newTargets = new Map<Node, Node[]>();
  readonly #unitIndexes = new Map<Node, number>();

  readonly facts: Facts;

  constructor(readonly context: Context) {
    const facts = (this.facts = context.facts);
    const mentioned: Binding[][] = [];
    const stack: Node[] = [facts.program];
    const open: { floor: number; index: number }[] = [];
    let current = { floor: 0, index: this.#open(facts.program) };
    for (let node = stack.pop(); node; node = stack.pop()) {
      while (stack.length < current.floor) current = open.pop() ?? current;
      if (node.type === "Identifier") {
        const { binding } = node;
        if (binding && binding.kind !== "parameter" && node.role !== "declare")
          (mentioned[current.index] ??= []).push(binding);
        if (facts.dynamicNodes.size > 0 && isInWith(node)) this.#unit(current.index).names.push(node.name);
        continue;
      }
      const index = UNIT_TYPES.has(node.type) ? this.#openAt(node) : undefined;
      if (index !== undefined) {
        open.push(current);
        current = { floor: stack.length, index };
      }
      const method = index === undefined ? undefined : this.methods.get(index);
      // The name of a method is not spelled by its own definition.
      if (method) this.#define(method, stack);
      else {
        this.#note(node, this.#unit(current.index));
        pushChildren(node, stack);
      }
    }
    mentioned.forEach((bindings, index) => {
      const { mentions } = this.#unit(index);
      for (const binding of bindings) {
        const unit = this.declarations.get(binding);
        if (unit !== undefined) mentions.push(unit);
      }
    });
    if (context.types.checksDeadCode) spellUnparsedText(facts.program, this.#unit(0), facts, this.methods.values());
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

  #unit(index: number): Unit {
    return this.units[index] as Unit;
  }

  #open(node: Node): number {
    this.#unitIndexes.set(node, this.units.length);
    this.nodes.push(node);
    return this.units.push(Object.assign(noMentions(), { mentions: [] })) - 1;
  }

  #openAt(node: Node): number | undefined {
    const method = methodIn(node);
    if (method) this.methods.set(this.units.length, method);
    const binding = method ? undefined : declaredBinding(node, this.context);
    if (binding) this.declarations.set(binding, this.units.length);
    return method || binding ? this.#open(node) : undefined;
  }

  #define({ name, code, constructorName }: MethodSite, stack: Node[]): void {
    add(this.properties.stores, name, code);
    stack.push(code);
    if (constructorName) stack.push(constructorName);
  }

  #note(node: Node, unit: Unit): void {
    if (this.facts.dialect) this.#noteUnparsed(node, unit);
    switch (node.type) {
      case "MemberExpression":
        return this.#noteMember(node, unit);
      case "Property":
      case "PropertyDefinition":
      case "MethodDefinition":
        return this.#noteKey(node, unit);
      case "Literal":
        if (node.regex) spellString(node.regex.pattern.replace(/\\./g, " "), unit);
        else if (typeof node.value === "string") this.#noteString(node.value, node, unit);
        return;
      case "TemplateLiteral":
        for (const { value } of node.quasis) this.#noteString(value.cooked ?? value.raw, node, unit);
        return this.#noteBuilt(node, unit);
      case "CallExpression":
        if (node.callee.type === "Identifier" && LOADERS.has(node.callee.name)) this.#noteLoad(node, unit);
        return this.#noteBuilt(node, unit);
      case "BinaryExpression":
      case "AssignmentExpression":
        return this.#noteBuilt(node, unit);
      case "MetaProperty":
        if (node.meta.name === "new")
          add(this.newTargets, memberAround(node)?.parent.parent ?? thisOwnerOf(node), node);
        return;
      case "ForInStatement":
        return void this.others.push([node, unit]);
      case "ImportExpression":
        return this.#noteLoad(node, unit);
      case "ImportNamespaceSpecifier":
        return void (this.properties.hasNamespaces = true);
      case "ClassDeclaration":
      case "ClassExpression":
      case "FunctionDeclaration":
      case "FunctionExpression":
        if (isClass(node)) this.classes.push([node, unit]);
        // The name of an expression goes along with its value.
        if (node.id && node.type.endsWith("Expression") && !isCallee(node)) unit.keys.push(node.id.name);
        return noteName(node.id, unit);
      case "VariableDeclarator":
        return noteName(node.id.type === "Identifier" ? node.id : undefined, unit);
      case "ExportSpecifier":
      case "ExportAllDeclaration":
        return void (node.exported && unit.keys.push(keyName(node.exported, false) ?? ""));
    }
  }

  #noteLoad(load: Node, unit: Unit): void {
    this.others.push([load, unit]);
    this.properties.hasNamespaces = true;
  }

  #noteUnparsed(node: Node, unit: Unit): void {
    if (node.type === "OpaqueDeclaration" && node.runsUnseenCode) this.others.push([node, unit]);
    if (node.runsUnseenCode || node.type === "JSXElement") spellUnparsedText(node, unit, this.facts);
  }

  #noteMember(member: NodeOf<"MemberExpression">, unit: Unit): void {
    const name = memberName(member);
    if (name === undefined)
      return void (member.computed && this.computedKeys.push({ key: member.property, isCalled: mayBeCalled(member) }));
    const parent = parentOf(member);
    const isWritten = isTarget(member);
    (isCallee(member) ? unit.calls : unit.names).push(name);
    if (!isWritten || (parent.type === "AssignmentExpression" && parent.operator !== "="))
      add(this.properties.loads, name, member);
    if (!isWritten) return;
    add(this.properties.stores, name, parent.type === "AssignmentExpression" ? parent.right : parent);
    //   types.ADD_ITEM = 1;  for (const type in types) store[camelCase(type)]();
    unit.keys.push(name);
  }

  #noteKey(member: NodeOf<"Property" | "PropertyDefinition" | "MethodDefinition">, unit: Unit): void {
    const name = propertyKey(member);
    if (name === undefined)
      return void (member.computed && this.computedKeys.push({ key: member.key, isCalled: false }));
    if (member.parent?.type === "ObjectPattern") {
      unit.names.push(name);
      return add(this.properties.loads, name, member);
    }
    if (isOneWord(name)) unit.keys.push(name);
    else spellString(name, unit);
    if (member.value) add(this.properties.stores, name, member.value);
  }

  #noteString(text: string, node: Node, unit: Unit): void {
    if (isOneWord(text)) {
      if (isPassedToOtherText(node)) unit.passed.push(text);
      this.properties.strings.add(text);
    } else if (isSplit(node)) for (const word of wordsIn(text)) unit.terms.push(word);
    spellString(text, unit);
  }

  #noteBuilt(node: Node, unit: Unit): void {
    const key = keyOperandOf(node);
    if (key) this.computedKeys.push({ key, isCalled: false });
    const parts = partsOf(node);
    if (!parts) return;
    spellParts(parts, plainStringsOf, false, unit);
    if (mayJoinWords(node, parts)) this.joins.push(node);
  }
}

//   class Circle {}  painter[shape.constructor.name](shape);
function noteName(id: Identifier | null | undefined, unit: Unit): void {
  const binding = id?.binding;
  if (binding && (binding.isExported || (binding.bearsName && !binding.reads.every(onlyCalls))))
    unit.keys.push(binding.name);
}

function add<Key>(index: Map<Key, Node[]>, name: Key, node: Node): void {
  const nodes = index.get(name);
  if (nodes) nodes.push(node);
  else index.set(name, [node]);
}
