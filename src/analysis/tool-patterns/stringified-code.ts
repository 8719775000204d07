// Finds the functions and classes that a file turns into strings, by following each converted value backwards. It is a
// heuristic, which follows only short paths.
import { isClass, isFunction, isNamed, keyName, parentOf, propertyName } from "../../syntax/tree/nodes.js";
import type { FunctionNode, Node, NodeOf } from "../../syntax/tree/nodes.js";
import type { Binding } from "../binding.js";
import { resultsOf } from "../body.js";
import { callOf, holderOf, onlyCalls } from "../calls.js";
import { thisOwnerOf } from "../effects.js";
import { OriginSearch, type Origin } from "../flow/origins.js";
import { someOf, type Holder } from "../flow/search.js";
import { useOf } from "../flow/uses.js";
import type { Trail } from "./tool-patterns.js";

/** The accesses from a value to the converted one. From `jobs` to `jobs[i].make()`: `ANY`, `make`, `RESULT`. */
type Path = readonly string[];
const ANY = "[]";
const RESULT = "()";

/** Limits of the search. Beyond them, the flow is too indirect to guess at, and a list is taken for a table of data. */
const MAX_PATH_LENGTH = 3;
const MAX_SOURCES = 4;
const MAX_READS = 16;
const MAX_MEMBERS = 200;

/** Through how many variables a member or result is followed. For an operand of a possible sum, it is just one. */
const REACH = 3;

interface Query {
  path: Path;
  /** Through how many more variables the path may be followed. */
  reach: number;
  trail: Trail | undefined;
}

/**
 * The functions and classes that the values may be, each with one path to it. `texts` are sure to become strings;
 * `sums` are operands of a `+` that may add numbers.
 */
export function codeBehind(texts: readonly Node[], sums: readonly Node[]): Map<Node, Trail> {
  const search = new CodeSearch();
  search.run(texts, { path: [], reach: REACH, trail: undefined });
  return someOf(search.run(sums, { path: [], reach: 1, trail: undefined }));
}

class CodeSearch extends OriginSearch<Map<Node, Trail>, Query> {
  protected readonly found = new Map<Node, Trail>();
  protected override readonly limitOnceIncomplete = Infinity;

  protected override keyOf({ path }: Query): string {
    return path.join();
  }

  protected visit(origin: Origin, { path, reach, trail }: Query): boolean {
    const query = {
      path,
      reach: path.length > 0 ? reach : Math.max(reach, 1),
      trail: { value: origin.node, from: trail },
    };
    switch (origin.kind) {
      case "made":
        return this.#visitValue(origin.node, query);
      case "variable":
        return this.#visitVariable(origin.node.binding, query);
      case "member":
        return this.#ask(origin.object, [keyOf(origin.node), ...path], query);
      case "element":
        return this.#ask(origin.list, [String(origin.index ?? ANY), ...path], query);
      case "rest":
        return this.#ask(
          origin.pattern,
          origin.pattern.type === "ArrayPattern" ? [ANY, ...path.slice(1)] : path,
          query,
        );
      case "parameter":
        return this.#visitParameter(origin, query);
      case "result":
        return this.#visitCall(origin.node, query);
      case "instance":
        return path.length === 0 || this.#ask(origin.node.callee, ["prototype", ...path], query);
      case "receiver":
        return this.#visitReceiver(origin.node, query);
      default:
        return false;
    }
  }

  #ask(value: Holder | null | undefined, path: Path, { reach, trail }: Query): boolean {
    return path.length <= MAX_PATH_LENGTH && this.follow(value, { path, reach, trail });
  }

  #visitValue(value: Node, query: Query): boolean {
    const { path, trail } = query;
    const [step, ...rest] = path;
    if (value.type === "ArrayExpression") return this.#visitItems(value.elements, query);
    if (value.type === "ObjectExpression") return this.#visitMembers(value.properties, path, query);
    if (!isFunction(value) && !isClass(value)) return true;
    if (step === undefined) this.found.set(value, trail as Trail);
    else if (isFunction(value))
      for (const each of step === RESULT ? resultsOf(value) : []) this.#ask(each, rest, query);
    else {
      const isStatic = step !== "prototype";
      const members = value.body.body.filter((each) => "static" in each && each.static === isStatic);
      if ((isStatic ? step : rest[0]) !== ANY) this.#visitMembers(members, isStatic ? path : rest, query);
    }
    return true;
  }

  #visitMembers(members: readonly Node[], [step, ...rest]: Path, query: Query): boolean {
    if (step === undefined || members.length > MAX_MEMBERS) return false;
    for (const member of members) {
      if (!("computed" in member && "value" in member) || (step !== ANY && keyOf(member) !== step)) continue;
      const kind = "kind" in member ? member.kind : "init";
      if (kind !== "set") this.#ask(member.value, kind === "get" ? [RESULT, ...rest] : rest, query);
    }
    return true;
  }

  /** Converting an array to a string converts its items. */
  #visitItems(items: readonly (Node | null)[], query: Query): boolean {
    const { path } = query;
    const [step = ANY, ...rest] = path;
    if (step !== ANY) return this.#ask(items[Number(step)], rest, query);
    if (path.length > 0 && items.length > MAX_MEMBERS) return false;
    for (const item of items) {
      if (item?.type === "SpreadElement") this.#ask(item.argument, path, query);
      else this.#ask(item, rest, query);
    }
    return true;
  }

  #visitCall({ callee, arguments: [first] }: NodeOf<"CallExpression">, query: Query): boolean {
    const { path } = query;
    const method = callee.type === "MemberExpression" && isNamed(callee.object, "Object") && propertyName(callee);
    if (method === "freeze") return this.#ask(first, path, query);
    if (method === "values") return this.#ask(first, [ANY, ...path.slice(1)], query);
    if (method === "entries") return path[1] === "1" && this.#ask(first, [ANY, ...path.slice(2)], query);
    return this.#ask(callee, [RESULT, ...path], query);
  }

  #visitReceiver(receiver: Node, query: Query): boolean {
    const { path } = query;
    if (path.length === 0 || path[0] === ANY) return false;
    const code = thisOwnerOf(receiver);
    const member = isFunction(code) ? parentOf(code) : code;
    if (member.type === "Property") return this.#ask(member.parent, path, query);
    const isOfInstance = "static" in member && !member.static;
    const owner = member.parent?.type === "ClassBody" ? member.parent.parent : undefined;
    return this.#ask(owner, isOfInstance ? ["prototype", ...path] : path, query);
  }

  #visitVariable(binding: Binding | undefined, { path, reach, trail }: Query): boolean {
    if (!binding || (path.length > 0 && (reach === 0 || binding.writes.length > MAX_SOURCES))) return false;
    const query = { path, reach: reach - 1, trail };
    const isNamedMember = path.length > 0 && path[0] !== ANY && path[0] !== RESULT;
    if (isNamedMember && binding.reads.length <= MAX_READS)
      for (const read of binding.reads) this.#visitStore(read, path, query);
    return this.follow(binding, query);
  }

  /** `tasks.job = …` or `Task.prototype.run = …` */
  #visitStore(object: Node, [step, ...rest]: Path, query: Query): void {
    const use = useOf(object);
    if (!("member" in use) || use.name !== step) return;
    const store = parentOf(use.member);
    if (use.kind === "write" && store.type === "AssignmentExpression") this.#ask(store.right, rest, query);
    else if (rest.length > 0) this.#visitStore(use.member, rest, query);
  }

  #visitParameter({ node, fn, index }: Extract<Origin, { kind: "parameter" }>, query: Query): boolean {
    const { path, trail } = query;
    const call = fn.parent?.type === "CallExpression" ? fn.parent : undefined;
    const method = call?.arguments[0] === fn ? call.callee : undefined;
    if (method?.type === "MemberExpression" && /^(?:map|forEach)$/.test(propertyName(method) ?? ""))
      return index === 0 && this.#ask(method.object, [ANY, ...path], query);
    const callees = calleesFor(fn);
    for (const callee of path.length > 0 && callees.length > MAX_SOURCES ? [] : callees) {
      // The trail includes this call, since an edit may remove it and keep the function.
      const atCall = { ...query, trail: { value: callee, from: trail } };
      const args = callOf(callee)?.args ?? [];
      if (node.type === "RestElement") this.#visitItems(args.slice(index), atCall);
      else this.follow(args[index], atCall);
    }
    return false;
  }
}

/** The callees that may be a function: itself in an IIFE, or the reads of its variable or of its key. */
function calleesFor(fn: FunctionNode): readonly Node[] {
  if (onlyCalls(fn)) return [fn];
  const property = parentOf(fn);
  if (property.type !== "Property") return holderOf(fn)?.reads ?? [];
  const use = useOf(parentOf(property));
  const reads = use.kind === "alias" ? (use.target.binding?.reads ?? []) : [];
  const isOfKey = (each: Node) => each.type === "MemberExpression" && keyOf(each) === keyOf(property);
  return reads.length > MAX_MEMBERS ? [] : reads.map(parentOf).filter(isOfKey);
}

function keyOf(member: { computed: boolean } & ({ key: Node } | { property: Node })): string {
  const key = "key" in member ? member.key : member.property;
  return key.type === "PrivateIdentifier" ? `#${key.name}` : (keyName(key, member.computed) ?? ANY);
}
