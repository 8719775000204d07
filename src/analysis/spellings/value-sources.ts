// Follows values back to the functions and classes that they may be, as far as the file plainly shows.
import {
  isClass,
  isFunction,
  isNamed,
  keyName,
  parentOf,
  propertyName,
  type ClassNode,
  type FunctionNode,
  type Node,
  type NodeOf,
} from "../../syntax/tree/nodes.js";
import type { Binding } from "../binding.js";
import { resultsOf } from "../body.js";
import { callOf, holderOf, onlyCalls } from "../calls.js";
import { thisOwnerOf } from "../effects.js";
import type { Trail } from "./spellings.js";

/** What is asked of a value: in `jobs[i].make()`, the path from `jobs` is `ANY`, `make`, `RESULT`. */
type Path = readonly string[];
const ANY = "[]";
const RESULT = "()";

/** Beyond these, code is no longer plain to see, and lists are tables of data. */
const MAX_PATH_LENGTH = 3;
const MAX_SOURCES = 4;
const MAX_READS = 16;
const MAX_MEMBERS = 200;

/** A member or result is followed through one variable, or through this many where a value is sure to become text. */
const REACH = 3;

interface Step extends Trail {
  path: Path;
  reach: number;
}

/** The functions and classes, each with one way to it. */
export function codeBehind(texts: readonly Node[], sums: readonly Node[]): Map<Node, Trail> {
  const search = new Search();
  search.run(texts, REACH);
  search.run(sums, 0);
  return search.found;
}

class Search {
  readonly found = new Map<Node, Trail>();
  readonly #pending: Step[] = [];
  #current: Trail | undefined;
  readonly #asked = new Map<string, Set<Binding | Node>>();
  /** Through how many more variables the path at hand may be followed. */
  #reach = 0;

  #follow(value: Node | null | undefined, path: Path): void {
    if (value && value.type !== "Literal" && path.length <= MAX_PATH_LENGTH)
      this.#pending.push({ value, from: this.#current, path, reach: this.#reach });
  }

  run(values: readonly Node[], reach: number): void {
    this.#reach = reach;
    for (const value of values) this.#follow(value, []);
    for (const step of this.#pending) {
      const { value, path, reach: left } = step;
      this.#current = step;
      this.#reach = path.length > 0 ? left : Math.max(left, 1);
      this.#visit(value, path);
    }
    this.#pending.length = 0;
    this.#current = undefined;
  }

  #isNew(source: Binding | Node, path: Path): boolean {
    const key = path.join();
    const asked = this.#asked.get(key) ?? new Set();
    this.#asked.set(key, asked);
    return asked.size < asked.add(source).size;
  }

  #visit(value: Node, path: Path): void {
    if (isFunction(value) || isClass(value)) return this.#visitCode(value, path);
    switch (value.type) {
      case "Identifier":
        return this.#visitVariable(value.binding, path);
      case "MemberExpression":
        return this.#follow(value.object, [keyOf(value.property, value.computed), ...path]);
      case "ThisExpression":
        return this.#visitReceiver(value, path);
      case "ObjectExpression":
        return this.#visitMembers(value, value.properties, path);
      case "ArrayExpression":
        return this.#visitItems(value.elements, path);
      case "CallExpression":
        return this.#visitCall(value, path);
      case "NewExpression":
        return this.#follow(path.length > 0 ? value.callee : undefined, ["prototype", ...path]);
      case "ChainExpression":
        return this.#follow(value.expression, path);
      case "SequenceExpression":
        return this.#follow(value.expressions.at(-1), path);
      case "ConditionalExpression":
        this.#follow(value.consequent, path);
        return this.#follow(value.alternate, path);
      case "LogicalExpression":
        this.#follow(value.left, path);
        return this.#follow(value.right, path);
    }
  }

  #visitCode(code: FunctionNode | ClassNode, path: Path): void {
    const [step] = path;
    if (step === undefined) this.found.set(code, { value: code, from: this.#current?.from });
    else if (isFunction(code)) {
      if (step === RESULT && this.#isNew(code, path))
        for (const each of resultsOf(code)) this.#follow(each, path.slice(1));
    } else {
      const isStatic = step !== "prototype";
      const rest = isStatic ? path : path.slice(1);
      if (rest[0] !== ANY) this.#visitMembers(code, code.body.body, rest, isStatic);
    }
  }

  #visitMembers(owner: Node, members: readonly Node[], path: Path, isStatic = false): void {
    const [step] = path;
    if (step === undefined || members.length > MAX_MEMBERS || !this.#isNew(owner, [String(isStatic), ...path])) return;
    for (const member of members) {
      if (!("computed" in member && "value" in member) || ("static" in member && member.static !== isStatic)) continue;
      if (step !== ANY && keyOf(member.key, member.computed) !== step) continue;
      const kind = "kind" in member ? member.kind : "init";
      if (kind !== "set") this.#follow(member.value, kind === "get" ? [RESULT, ...path.slice(1)] : path.slice(1));
    }
  }

  /** The text of a list is that of its items. */
  #visitItems(items: readonly (Node | null)[], path: Path): void {
    const [step = ANY] = path;
    if (step !== ANY) return this.#follow(items[Number(step)], path.slice(1));
    for (const item of path.length > 0 && items.length > MAX_MEMBERS ? [] : items) {
      if (item?.type === "SpreadElement") this.#follow(item.argument, path);
      else this.#follow(item, path.slice(1));
    }
  }

  #visitCall({ callee, arguments: [first] }: NodeOf<"CallExpression">, path: Path): void {
    const method = callee.type === "MemberExpression" && isNamed(callee.object, "Object") && propertyName(callee);
    if (method === "freeze") this.#follow(first, path);
    else if (method === "values") this.#follow(first, [ANY, ...path.slice(1)]);
    else if (method === "entries") this.#follow(path[1] === "1" ? first : undefined, [ANY, ...path.slice(2)]);
    else this.#follow(callee, [RESULT, ...path]);
  }

  #visitReceiver(receiver: Node, path: Path): void {
    if (path.length === 0 || path[0] === ANY) return;
    const code = thisOwnerOf(receiver);
    const member = isFunction(code) ? parentOf(code) : code;
    if (member.type === "Property") this.#follow(member.parent, path);
    else if (member.parent?.type === "ClassBody")
      this.#follow(member.parent.parent, "static" in member && !member.static ? ["prototype", ...path] : path);
  }

  #visitVariable(binding: Binding | undefined, path: Path): void {
    if (!binding || binding.kind === "global") return;
    if (path.length > 0 && (this.#reach === 0 || binding.writes.length > MAX_SOURCES)) return;
    if (!this.#isNew(binding, path)) return;
    this.#reach--;
    for (const target of binding.declarations) this.#visitTarget(target, path);
    for (const target of binding.writes) this.#visitTarget(target, path);
    if (path.length === 0 || path[0] === ANY || path[0] === RESULT || binding.reads.length > MAX_READS) return;
    for (const read of binding.reads) this.#visitStore(read, path);
  }

  /** `tasks.job = …` or `Task.prototype.run = …` */
  #visitStore(object: Node, [step, ...rest]: Path): void {
    const member = object.parent;
    if (member?.type !== "MemberExpression" || member.object !== object || propertyName(member) !== step) return;
    if (member.parent?.type === "AssignmentExpression") this.#visitTarget(member, rest);
    else if (rest.length > 0) this.#visitStore(member, rest);
  }

  /** Follows what is put into a name, a member or a pattern. */
  #visitTarget(target: Node, path: Path): void {
    const parent = parentOf(target);
    if (isFunction(parent) && parent.id !== target) return this.#visitParameter(parent, target, path);
    if (isFunction(parent) || isClass(parent)) return this.#follow(parent, path);
    switch (parent.type) {
      case "VariableDeclarator":
        return parent.init ? this.#follow(parent.init, path) : this.#visitTarget(parentOf(parent), path);
      case "AssignmentExpression":
        return this.#follow(parent.left === target ? parent.right : undefined, path);
      case "ForOfStatement":
        return this.#follow(parent.left === target ? parent.right : undefined, [ANY, ...path]);
      case "AssignmentPattern":
        this.#follow(parent.right, path);
        return this.#visitTarget(parent, path);
      case "Property":
        return this.#visitTarget(parentOf(parent), [keyOf(parent.key, parent.computed), ...path]);
      case "ArrayPattern":
        return this.#visitTarget(parent, [String(parent.elements.findIndex((each) => each === target)), ...path]);
      case "RestElement":
        return this.#visitTarget(parent, path);
    }
  }

  #visitParameter(fn: FunctionNode, parameter: Node, path: Path): void {
    const index = fn.params.findIndex((each) => each === parameter);
    if (index < 0) return;
    const call = fn.parent?.type === "CallExpression" ? fn.parent : undefined;
    const method = call?.arguments[0] === fn ? call.callee : undefined;
    if (method?.type === "MemberExpression" && /^(?:map|forEach)$/.test(propertyName(method) ?? ""))
      return this.#follow(index === 0 ? method.object : undefined, [ANY, ...path]);
    const [callees, from] = [mentionsOf(fn), this.#current];
    for (const callee of path.length > 0 && callees.length > MAX_SOURCES ? [] : callees) {
      // The way leads through this call, which may go while the function stays.
      this.#current = { value: callee, from };
      const args = callOf(callee)?.args ?? [];
      if (parameter.type === "RestElement") this.#visitItems(args.slice(index), path);
      else this.#follow(args[index], path);
    }
  }
}

/** Where a function may be called: where it stands, by its variable, or as a member of the literal that holds it. */
function mentionsOf(fn: FunctionNode): readonly Node[] {
  if (onlyCalls(fn)) return [fn];
  const property = parentOf(fn);
  if (property.type !== "Property") return holderOf(fn)?.reads ?? [];
  const declarator = property.parent?.parent;
  const name = declarator?.type === "VariableDeclarator" ? declarator.id : undefined;
  const reads = name?.type === "Identifier" ? (name.binding?.reads ?? []) : [];
  const key = keyOf(property.key, property.computed);
  return reads.length > MAX_MEMBERS
    ? []
    : reads.map(parentOf).filter((each) => each.type === "MemberExpression" && propertyName(each) === key);
}

function keyOf(key: Node, isComputed: boolean): string {
  return key.type === "PrivateIdentifier" ? `#${key.name}` : (keyName(key, isComputed) ?? ANY);
}
