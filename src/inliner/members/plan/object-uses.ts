// Escape analysis for one object: finds every use of each of its members, or else that the object escapes.
import type { Property } from "acorn";
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { builtInPath } from "../../../analysis/built-ins.js";
import { canReachItself, isValueUsed, onlyCalls } from "../../../analysis/calls.js";
import { isConstant } from "../../../analysis/definitions.js";
import type { Facts } from "../../../analysis/facts.js";
import { ignoresReceiver } from "../../../analysis/flow/receivers.js";
import { allOf } from "../../../analysis/flow/search.js";
import { Timeline } from "../../../analysis/flow/timeline.js";
import { UseSearch, type MemberUse, type Use } from "../../../analysis/flow/uses.js";
import { isFunctionMember, isObjectMember, mayReadInherited } from "../../../analysis/inherited.js";
import { propertyKey } from "../../../analysis/keys.js";
import { isFunction, isSpread, plainStoreOf } from "../../../syntax/tree/nodes.js";
import type { Expression, Invocation, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { whyNotRemoved, whyNotReplaced } from "../../gate.js";
import { isKeptCall } from "../../markers.js";
import { enumKeyOf } from "./enums.js";
import { returnedBy, type ObjectShape } from "./shape.js";

export type Access = NodeOf<"MemberExpression">;

export class Member {
  /** The properties of the literal that have this name: one, none, or a getter and a setter. */
  readonly properties: Property[] = [];
  readonly reads: Access[] = [];
  /** Calls with the object as `this`. */
  readonly calls: Access[] = [];
  readonly writes: Access[] = [];
  /** The properties of the patterns that destructure it. */
  readonly patterns: NodeOf<"Property">[] = [];
  /** The values that it may hold, with `undefined` for an unknown one. */
  readonly values: (Node | undefined)[] = [];
  /** Some use needs it to be a property. */
  mustStay = false;
  isDeleted = false;
  /** Its function uses `this`, which the search has assumed to be this object and no other. */
  isBound = false;

  constructor(readonly name: string) {}

  get isAccessor(): boolean {
    return this.properties.some(({ kind }) => kind !== "init");
  }

  get isRead(): boolean {
    return this.reads.length + this.calls.length + this.patterns.length > 0;
  }
}

export class ObjectUses {
  readonly members = new Map<string, Member>();
  /** The object is enumerated, spread or read with a computed key, so any member may be read. */
  isListed = false;
  /** The other references to the object: the `this` of its methods, and the parameters of wrappers. */
  readonly aliases: Node[] = [];
  /** The places where it is the argument of an IIFE. */
  readonly wrapperArguments: Node[] = [];
  /** The calls such as `Object.freeze(object);`, which cannot be observed as long as nothing writes to the object. */
  readonly freezes: Node[] = [];

  constructor(readonly shape: ObjectShape) {}
}

/**
 * Finds the uses of an object, unless it may escape. A frozen object cannot be changed, so its escape only sets
 * `isListed`.
 */
export function findObjectUses(
  shape: ObjectShape,
  references: readonly Node[],
  context: Context,
): ObjectUses | undefined {
  return new ObjectSearch(shape, context).search(references);
}

class ObjectSearch extends UseSearch<ObjectUses> {
  protected readonly found: ObjectUses;

  constructor(
    private readonly shape: ObjectShape,
    private readonly context: Context,
  ) {
    super();
    this.found = new ObjectUses(shape);
  }

  search(references: readonly Node[]): ObjectUses | undefined {
    const uses = this.#noteProperties() ? allOf(this.run(references, undefined)) : undefined;
    if (!uses) return undefined;
    const members = [...uses.members.values()];
    const { facts } = this.context;
    if (this.shape.isFrozen) return Object.assign(uses, { isListed: uses.isListed || mayInherit(uses, facts) });
    if (uses.freezes.length > 0 && members.some(({ writes, isDeleted }) => writes.length > 0 || isDeleted))
      return undefined;
    return members.every((member) => this.#hasOneReceiver(member)) && !mayInherit(uses, facts) ? uses : undefined;
  }

  protected visit(use: Use, _: undefined, reference: Node): boolean {
    // Before its declaration has run there is no object, and an access throws.
    const mayBeEarly = reference.type === "Identifier" && !reference.isInitialized;
    if (!mayBeEarly && !whyNotReplaced(reference, undefined, this.context) && this.#note(use, reference)) return true;
    return this.shape.isFrozen && this.#noteListing();
  }

  #noteProperties(): boolean {
    for (const property of this.shape.properties) {
      const member = this.#member(propertyKey(property) as string);
      const [other] = member.properties;
      if (other && (other.kind === "init" || property.kind === "init" || other.kind === property.kind)) return false;
      member.properties.push(property);
      if (property.kind !== "set") member.values.push(property.kind === "get" ? returnedBy(property) : property.value);
    }
    return true;
  }

  #member(name: string): Member {
    let member = this.found.members.get(name);
    if (!member) this.found.members.set(name, (member = new Member(name)));
    return member;
  }

  #note(use: Use, reference: Node): boolean {
    if (this.shape.fn && onlyCalls(reference)) return true;
    switch (use.kind) {
      case "test":
        return true;
      case "destructure":
        return this.#notePattern(use.pattern);
      case "list":
        return use.operand === reference && this.#noteListing();
      case "argument":
        if (use.operand !== reference) return false;
        if (listsArgument(use.call, reference)) return this.#noteListing();
        return this.#noteFreeze(reference) || this.#followArgument(reference);
      default:
        return "member" in use && this.#noteAccess(use, reference);
    }
  }

  #noteAccess({ kind, member: access, name = enumKeyOf(access) }: MemberUse, reference: Node): boolean {
    const isOwnTest =
      kind === "method" && name === "hasOwnProperty" && !this.found.members.get(name)?.properties.length;
    if (name === undefined || isOwnTest) return (isOwnTest || kind === "read") && this.#noteListing();
    const member = this.#use(name);
    if (!member) return false;
    // `(log(), object).size`
    member.mustStay ||= access.object !== reference || whyNotReplaced(access, undefined, this.context) !== undefined;
    switch (kind) {
      case "read":
        return member.reads.push(access) > 0;
      case "method":
        return member.calls.push(access) > 1 || member.values.every((value) => this.#noteCallee(value, member));
      case "delete":
        member.mustStay = member.isDeleted = true;
        return !isObjectMember(name, this.context.facts);
      case "write": {
        const value = storedBy(access);
        member.writes.push(access);
        member.values.push(value);
        return member.calls.length === 0 || this.#noteCallee(value, member);
      }
    }
  }

  #notePattern({ properties }: NodeOf<"ObjectPattern">): boolean {
    for (const property of properties) {
      const name = property.type === "Property" ? propertyKey(property) : undefined;
      const isTracked =
        name === undefined ? this.#noteListing() : this.#use(name)?.patterns.push(property as NodeOf<"Property">);
      if (!isTracked) return false;
    }
    return true;
  }

  /** Records that any member may be read. That makes a function escape, since its `prototype` leads back to it. */
  #noteListing(): boolean {
    this.found.isListed = true;
    return !this.shape.fn;
  }

  // An inherited member may do anything with the object:
  //   const box = { size: 1 };  box.valueOf().size = 2;
  #use(name: string): Member | undefined {
    const member = this.#member(name);
    const isInherited = this.shape.fn ? isFunctionMember : isObjectMember;
    if (member.properties.length === 0) return isInherited(name, this.context.facts) ? undefined : member;
    const runsUnseen = ({ kind, value }: Property) => kind !== "init" && !ignoresReceiver(value);
    return member.properties.some(runsUnseen) ? undefined : member;
  }

  // A function that is called on the object gets it as `this`:
  //   const box = { size: 1, grow() { this.size++; } };  box.grow();
  #noteCallee(value: Node | undefined, member: Member): boolean {
    if (!value) return false;
    if (ignoresReceiver(value)) return true;
    if (value.type !== "FunctionExpression" || this.shape.fn || this.shape.isFrozen || member.isAccessor) return false;
    const { thisUses, usesSuperOrNewTarget } = bodyOf(value);
    const store = value.parent as Node;
    const isHeldElsewhere = store.type === "AssignmentExpression" && isValueUsed(store);
    if (usesSuperOrNewTarget || isHeldElsewhere || canReachItself(value)) return false;
    if (this.context.facts.dynamicNodes.has(value)) return false;
    member.isBound = true;
    this.#addAliases(thisUses);
    return true;
  }

  // Code that reads a method can call it on another object:
  //   const box = { size: 1, read() { return this.size; } };  box.read();  box.read.call({ size: 2 });
  #hasOneReceiver(member: Member): boolean {
    if (this.found.isListed && !this.#use(member.name)) return false;
    if (!member.isBound) return true;
    const isHandedOn = (write: Access) => write.parent?.type !== "AssignmentExpression" || isValueUsed(write.parent);
    return (
      !this.found.isListed && member.reads.length + member.patterns.length === 0 && !member.writes.some(isHandedOn)
    );
  }

  #noteFreeze({ parent: call }: Node): boolean {
    if (call?.type !== "CallExpression" || call.arguments.length > 1 || isValueUsed(call)) return false;
    if (!/^Object\.(?:freeze|seal|preventExtensions)$/.test(builtInPath(call.callee) ?? "")) return false;
    return !whyNotRemoved(call, this.context) && this.found.freezes.push(call) > 0;
  }

  /** Follows the object into the parameter of an IIFE: `(function (tools) { tools.cut = cut; })(object)`. */
  #followArgument(argument: Node): boolean {
    const parameter = this.shape.isFrozen || this.shape.fn ? undefined : wrapperParameterFor(argument);
    if (!parameter) return false;
    this.found.wrapperArguments.push(argument);
    this.#addAliases(parameter.reads);
    return true;
  }

  #addAliases(references: readonly Node[]): void {
    for (const reference of references) {
      this.found.aliases.push(reference);
      this.follow(reference, undefined);
    }
  }
}

function wrapperParameterFor(argument: Node): Binding | undefined {
  const call = argument.parent;
  if (call?.type !== "CallExpression" || !isFunction(call.callee) || call.arguments.some(isSpread)) return undefined;
  const fn = call.callee;
  const binding = bindingOf(fn.params[call.arguments.indexOf(argument as Expression)]);
  if (!binding || !isConstant(binding) || isKeptCall(call)) return undefined;
  return canReachItself(fn) || bodyOf(fn).argumentsBinding ? undefined : binding;
}

/** The value that a write stores. Arithmetic stores a primitive, which the node of the operation represents. */
function storedBy({ parent }: Access): Node | undefined {
  if (parent?.type === "UpdateExpression") return parent;
  if (parent?.type !== "AssignmentExpression") return undefined;
  return /^(?:&&|\|\||\?\?)?=$/.test(parent.operator) ? parent.right : parent;
}

function mayInherit({ shape, members, isListed }: ObjectUses, facts: Facts): boolean {
  const readsOf = ({ reads, calls, patterns }: Member) => [...reads, ...calls, ...patterns];
  const plainStores = new Map<Node, Node[] | undefined>();
  for (const member of members.values()) {
    const reads = isListed || member.writes.length !== 1 ? undefined : readsOf(member);
    for (const write of member.isAccessor || shape.isFrozen ? [] : member.writes) plainStores.set(write, reads);
  }
  const timeline = new Timeline(facts, undefined, plainStores);
  const mayBeMissing = (member: Member) => {
    const { name, properties, writes, isDeleted } = member;
    if (isDeleted) return member.isRead || !writes.every((write) => plainStoreOf(write));
    // A store to a frozen object adds nothing.
    const added = { name, writes: shape.isFrozen ? [] : writes, reads: readsOf(member) };
    return properties.length === 0 && mayReadInherited(added, timeline);
  };
  return shape.hasPrototype && [...members.values()].reverse().some(mayBeMissing);
}

/** Whether a built-in only reads the keys or values of an argument, without changing it or letting it escape. */
function listsArgument({ type, callee, arguments: [first] }: Invocation, argument: Node): boolean {
  const name = (type === "CallExpression" && builtInPath(callee)) || "";
  if (name === "Object.assign") return first !== argument && !isSpread(first ?? null);
  return /^Object\.(?:keys|values|entries|getOwnPropertyNames)$/.test(name);
}
