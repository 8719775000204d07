// Follows the values that are turned into strings back to the functions and classes that they may be, as far as the
// file plainly shows.
import { isClass, isFunction, isNamed, keyName, parentOf, propertyName } from "../../syntax/tree/nodes.js";
import type { FunctionNode, Node, NodeOf } from "../../syntax/tree/nodes.js";
import type { Binding } from "../binding.js";
import { resultsOf } from "../body.js";
import { callOf, holderOf, onlyCalls } from "../calls.js";
import { thisOwnerOf } from "../effects.js";
import { OriginSearch, type Origin } from "../flow/origins.js";
import { someOf, type Answer, type Holder } from "../flow/search.js";
import { useOf } from "../flow/uses.js";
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

interface Question {
  path: Path;
  /** Through how many more variables the path may be followed. */
  reach: number;
  trail: Trail | undefined;
}

/** The functions and classes, each with one way to it. `sums` are the operands of a `+` that may add numbers. */
export function codeBehind(texts: readonly Node[], sums: readonly Node[]): Map<Node, Trail> {
  return someOf(new CodeSearch().search(texts, sums));
}

class CodeSearch extends OriginSearch<Map<Node, Trail>, Question> {
  protected readonly found = new Map<Node, Trail>();
  protected override readonly limitOnceIncomplete = Infinity;

  search(texts: readonly Node[], sums: readonly Node[]): Answer<Map<Node, Trail>> {
    this.run(texts, { path: [], reach: REACH, trail: undefined });
    return this.run(sums, { path: [], reach: 1, trail: undefined });
  }

  protected override keyOf({ path }: Question): string {
    return path.join();
  }

  protected visit(origin: Origin, { path, reach, trail }: Question): boolean {
    const question = {
      path,
      reach: path.length > 0 ? reach : Math.max(reach, 1),
      trail: { value: origin.node, from: trail },
    };
    switch (origin.kind) {
      case "made":
        return this.#visitValue(origin.node, question);
      case "variable":
        return this.#visitVariable(origin.node.binding, question);
      case "member":
        return this.#ask(origin.object, [keyOf(origin.node), ...path], question);
      case "element":
        return this.#ask(origin.list, [String(origin.index ?? ANY), ...path], question);
      case "rest":
        return this.#ask(
          origin.pattern,
          origin.pattern.type === "ArrayPattern" ? [ANY, ...path.slice(1)] : path,
          question,
        );
      case "parameter":
        return this.#visitParameter(origin, question);
      case "result":
        return this.#visitCall(origin.node, question);
      case "instance":
        return path.length === 0 || this.#ask(origin.node.callee, ["prototype", ...path], question);
      case "receiver":
        return this.#visitReceiver(origin.node, question);
      default:
        return false;
    }
  }

  #ask(value: Holder | null | undefined, path: Path, { reach, trail }: Question): boolean {
    return path.length <= MAX_PATH_LENGTH && this.follow(value, { path, reach, trail });
  }

  #visitValue(value: Node, question: Question): boolean {
    const { path, trail } = question;
    const [step, ...rest] = path;
    if (value.type === "ArrayExpression") return this.#visitItems(value.elements, question);
    if (value.type === "ObjectExpression") return this.#visitMembers(value.properties, path, question);
    if (!isFunction(value) && !isClass(value)) return true;
    if (step === undefined) this.found.set(value, trail as Trail);
    else if (isFunction(value))
      for (const each of step === RESULT ? resultsOf(value) : []) this.#ask(each, rest, question);
    else {
      const isStatic = step !== "prototype";
      const members = value.body.body.filter((each) => "static" in each && each.static === isStatic);
      if ((isStatic ? step : rest[0]) !== ANY) this.#visitMembers(members, isStatic ? path : rest, question);
    }
    return true;
  }

  #visitMembers(members: readonly Node[], [step, ...rest]: Path, question: Question): boolean {
    if (step === undefined || members.length > MAX_MEMBERS) return false;
    for (const member of members) {
      if (!("computed" in member && "value" in member) || (step !== ANY && keyOf(member) !== step)) continue;
      const kind = "kind" in member ? member.kind : "init";
      if (kind !== "set") this.#ask(member.value, kind === "get" ? [RESULT, ...rest] : rest, question);
    }
    return true;
  }

  /** The text of a list is that of its items. */
  #visitItems(items: readonly (Node | null)[], question: Question): boolean {
    const { path } = question;
    const [step = ANY, ...rest] = path;
    if (step !== ANY) return this.#ask(items[Number(step)], rest, question);
    if (path.length > 0 && items.length > MAX_MEMBERS) return false;
    for (const item of items) {
      if (item?.type === "SpreadElement") this.#ask(item.argument, path, question);
      else this.#ask(item, rest, question);
    }
    return true;
  }

  #visitCall({ callee, arguments: [first] }: NodeOf<"CallExpression">, question: Question): boolean {
    const { path } = question;
    const method = callee.type === "MemberExpression" && isNamed(callee.object, "Object") && propertyName(callee);
    if (method === "freeze") return this.#ask(first, path, question);
    if (method === "values") return this.#ask(first, [ANY, ...path.slice(1)], question);
    if (method === "entries") return path[1] === "1" && this.#ask(first, [ANY, ...path.slice(2)], question);
    return this.#ask(callee, [RESULT, ...path], question);
  }

  #visitReceiver(receiver: Node, question: Question): boolean {
    const { path } = question;
    if (path.length === 0 || path[0] === ANY) return false;
    const code = thisOwnerOf(receiver);
    const member = isFunction(code) ? parentOf(code) : code;
    if (member.type === "Property") return this.#ask(member.parent, path, question);
    const isOfInstance = "static" in member && !member.static;
    const owner = member.parent?.type === "ClassBody" ? member.parent.parent : undefined;
    return this.#ask(owner, isOfInstance ? ["prototype", ...path] : path, question);
  }

  #visitVariable(binding: Binding | undefined, { path, reach, trail }: Question): boolean {
    if (!binding || (path.length > 0 && (reach === 0 || binding.writes.length > MAX_SOURCES))) return false;
    const question = { path, reach: reach - 1, trail };
    const isNamedMember = path.length > 0 && path[0] !== ANY && path[0] !== RESULT;
    if (isNamedMember && binding.reads.length <= MAX_READS)
      for (const read of binding.reads) this.#visitStore(read, path, question);
    return this.follow(binding, question);
  }

  /** `tasks.job = …` or `Task.prototype.run = …` */
  #visitStore(object: Node, [step, ...rest]: Path, question: Question): void {
    const use = useOf(object);
    if (!("member" in use) || use.name !== step) return;
    const store = parentOf(use.member);
    if (use.kind === "write" && store.type === "AssignmentExpression") this.#ask(store.right, rest, question);
    else if (rest.length > 0) this.#visitStore(use.member, rest, question);
  }

  #visitParameter({ node, fn, index }: Extract<Origin, { kind: "parameter" }>, question: Question): boolean {
    const { path, trail } = question;
    const call = fn.parent?.type === "CallExpression" ? fn.parent : undefined;
    const method = call?.arguments[0] === fn ? call.callee : undefined;
    if (method?.type === "MemberExpression" && /^(?:map|forEach)$/.test(propertyName(method) ?? ""))
      return index === 0 && this.#ask(method.object, [ANY, ...path], question);
    const callees = calleesFor(fn);
    for (const callee of path.length > 0 && callees.length > MAX_SOURCES ? [] : callees) {
      // The way leads through this call, which may go while the function stays.
      const atCall = { ...question, trail: { value: callee, from: trail } };
      const args = callOf(callee)?.args ?? [];
      if (node.type === "RestElement") this.#visitItems(args.slice(index), atCall);
      else this.follow(args[index], atCall);
    }
    return false;
  }
}

/** Where a function may be called: where it stands, by its variable, or as a member of the literal that holds it. */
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
