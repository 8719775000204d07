// A member that an object lacks is looked up on its prototype, and a store to it may run a setter there.
import {
  isCallee,
  isFunction,
  keyName,
  lastOperandOf,
  parentOf,
  type Expression,
  type Identifier,
  type Node,
} from "../syntax/tree/nodes.js";
import { GLOBAL_OBJECTS } from "./built-ins.js";
import { valueBehind } from "./definitions.js";
import { useOf } from "./flow/uses.js";
import { propertyKey } from "./keys.js";
import type { Facts } from "./facts.js";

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

interface Additions {
  /** `undefined` stands for one that is only known at run time. */
  names: Set<string | undefined>;
  /** The calls that add them. */
  calls: Set<Node>;
}

type Owner = "Object" | "Function";

const additions = new WeakMap<Facts, Partial<Record<Owner, Additions>>>();

// The file itself may give all objects a member:
//   Object.defineProperty(Object.prototype, "size", { set: log });  const box = {};  box.size = 1;
function mayBeAdded(name: string, owner: Owner, facts: Facts): boolean {
  const { names } = additionsTo(owner, facts);
  return names.has(name) || names.has(undefined);
}

/** Whether a call is known by its spelling to give all objects or all functions a member. */
export function addsInheritedMember(call: Node, facts: Facts): boolean {
  return additionsTo("Object", facts).calls.has(call) || additionsTo("Function", facts).calls.has(call);
}

function additionsTo(owner: Owner, facts: Facts): Additions {
  const known = additions.get(facts) ?? {};
  additions.set(facts, known);
  return (known[owner] ??= findAdditions(owner, facts));
}

function findAdditions(owner: Owner, facts: Facts): Additions {
  const found: Additions = { names: new Set(), calls: new Set() };
  const noteCall = (call: Node, name: string | undefined) => {
    found.calls.add(call);
    found.names.add(name);
  };
  const prototypes = new Set(prototypesOf(owner, facts));
  for (const prototype of prototypes) {
    const use = useOf(prototype);
    const { parent } = prototype;
    const holder = use.kind === "alias" ? use.target : parameterFor(prototype);
    if (holder) for (const read of holder.binding?.reads ?? []) prototypes.add(read);
    if (use.kind === "write") found.names.add(use.name === "__proto__" ? undefined : use.name);
    else if (use.kind === "method" && use.name?.startsWith("__define")) noteCall(parentOf(use.member), undefined);
    else if (parent?.type === "CallExpression" && parent.arguments[0] === prototype) {
      const { callee, arguments: args } = parent;
      const method = `${calledNameOf(callee)} ${calledNameOf(valueBehind(callee) ?? callee)}`;
      if (/defineProperty|\bset\b/i.test(method)) noteCall(parent, args[1] && keyName(args[1], true));
      else if (/defineProperties|assign|setPrototypeOf/i.test(method)) noteCall(parent, undefined);
    }
  }
  return found;
}

/** A callee that has moved out of its variable stands behind a comma: `(0, Object.assign)(…)`. */
function calledNameOf(callee: Node): string {
  const value = lastOperandOf(callee);
  return keyName(value.type === "MemberExpression" ? value.property : value, false) ?? "";
}

/** `Object.prototype`, `const { prototype } = Object` and `Object.getPrototypeOf({})`. */
function prototypesOf(owner: Owner, facts: Facts): Node[] {
  const isInstance = (node: Node | undefined) =>
    node !== undefined && (owner === "Object" ? node.type === "ObjectExpression" : isFunction(node));
  const lookups = [...mentionsOf("Object", facts), ...mentionsOf("Reflect", facts)].flatMap((mention) => {
    const use = useOf(mention);
    const call = use.kind === "method" && use.name === "getPrototypeOf" ? use.member.parent : undefined;
    return call?.type === "CallExpression" && isInstance(call.arguments[0]) ? call : [];
  });
  return [...mentionsOf(owner, facts).flatMap((mention) => readsOfMember(mention, "prototype")), ...lookups];
}

function mentionsOf(name: string, { globals }: Facts): Node[] {
  const globalObjects = GLOBAL_OBJECTS.flatMap((each) => globals.get(each)?.reads ?? []);
  return [...(globals.get(name)?.reads ?? []), ...globalObjects.flatMap((each) => readsOfMember(each, name))];
}

function readsOfMember(object: Node, name: string): readonly Node[] {
  const use = useOf(object);
  if (use.kind === "read") return use.name === name ? [use.member] : [];
  return (use.kind === "destructure" ? use.pattern.properties : []).flatMap((property) => {
    const target = property.type === "Property" && propertyKey(property) === name ? property.value : undefined;
    return target?.type === "Identifier" ? (target.binding?.reads ?? []) : [];
  });
}

/** Where the function that gets an argument is in sight. */
function parameterFor(argument: Node): Identifier | undefined {
  const call = argument.parent;
  if (call?.type !== "CallExpression") return undefined;
  const fn = valueBehind(call.callee) ?? call.callee;
  const parameter = isFunction(fn) ? fn.params[call.arguments.indexOf(argument as Expression)] : undefined;
  return parameter?.type === "Identifier" ? parameter : undefined;
}

// Another file may give all objects a member. Code that would otherwise only throw shows that one has:
//   import "should";  const box = { size: 1 };  box.should.have.property("size");
/** For the accesses of a member that the object lacks. */
export function mustBeInherited(accesses: readonly Node[]): boolean {
  return accesses.length > 0 && accesses.every(throwsOnUndefined);
}

function throwsOnUndefined(value: Node): boolean {
  const { parent } = value;
  if (parent?.type === "MemberExpression") return parent.object === value && !parent.optional;
  return isCallee(value) && !(parent?.type === "CallExpression" && parent.optional);
}
