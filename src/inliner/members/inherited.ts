// A member that an object lacks is looked up on its prototype, and a store to it may run a setter there.
import { useOf } from "../../analysis/escape.js";
import type { Facts } from "../../analysis/facts.js";
import { keyName, type Node } from "../../syntax/tree/nodes.js";

const words = (text: string) => new Set(text.trim().split(/\s+/));

const OF_OBJECTS = words(`__proto__ __defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__ constructor
  hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf`);
const OF_FUNCTIONS = words("apply arguments bind call caller length name prototype");

export function isObjectMember(name: string, facts: Facts): boolean {
  return OF_OBJECTS.has(name) || mayBeAdded(name, "Object", facts);
}

/** What a function has without being given it, of its own or by inheritance. */
export function isFunctionMember(name: string, facts: Facts): boolean {
  return OF_FUNCTIONS.has(name) || isObjectMember(name, facts) || mayBeAdded(name, "Function", facts);
}

/** `undefined` among the names stands for one that is only known at run time. */
type Names = Set<string | undefined>;

const additions = new WeakMap<Facts, Partial<Record<string, Names>>>();

// The file itself may give all objects a member:
//   Object.defineProperty(Object.prototype, "size", { set: log });  const box = {};  box.size = 1;
function mayBeAdded(name: string, owner: "Object" | "Function", facts: Facts): boolean {
  const known = additions.get(facts) ?? {};
  additions.set(facts, known);
  const names = (known[owner] ??= namesAddedTo(owner, facts));
  return names.has(name) || names.has(undefined);
}

function namesAddedTo(owner: string, { globals }: Facts): Names {
  const names: Names = new Set();
  const prototypes = new Set<Node>();
  for (const read of globals.get(owner)?.reads ?? []) {
    const use = useOf(read);
    if (use.kind === "read" && use.name === "prototype") prototypes.add(use.member);
  }
  for (const prototype of prototypes) {
    const use = useOf(prototype);
    const { parent } = prototype;
    if (use.kind === "write") names.add(use.name);
    else if (use.kind === "alias") for (const read of use.target.binding?.reads ?? []) prototypes.add(read);
    else if (use.kind === "method" && use.name?.startsWith("__define")) names.add(undefined);
    else if (parent?.type === "CallExpression" && parent.arguments[0] === prototype) {
      const { callee, arguments: args } = parent;
      const method = keyName(callee.type === "MemberExpression" ? callee.property : callee, false) ?? "";
      if (/defineProperty|^set$/i.test(method)) names.add(args[1] && keyName(args[1], true));
      else if (/defineProperties|assign/i.test(method)) names.add(undefined);
    }
  }
  return names;
}
