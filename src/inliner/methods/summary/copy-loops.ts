// Recognises the loops over property names that cannot tell an unused method from none.
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import { builtInPath } from "../../../analysis/built-ins.js";
import { hasReturn } from "../../../analysis/control-flow.js";
import { isConstant } from "../../../analysis/definitions.js";
import { useOf } from "../../../analysis/flow/uses.js";
import { memberName, propertyKey } from "../../../analysis/keys.js";
import { contains, isFunction, isTarget, parentOf, statementAround } from "../../../syntax/tree/nodes.js";
import type { Node, NodeOf } from "../../../syntax/tree/nodes.js";
import { some } from "../../../syntax/tree/walk.js";
import { calleeNameOf, definedAs, isSamePath, loopKeyOf, ownTestIn } from "./own-tests.js";

/** A loop that does nothing but give each of `targets` a property for each name. */
export interface CopyLoop {
  /** Variables, `this`, or their members. */
  targets: Node[];
  loop: Node;
  /** It reads the members, and so runs their getters. */
  reads: boolean;
  /** A member that is not enumerable stays so in the copy. */
  keepsHidden: boolean;
}

/** The copy that the result of a listing, such as `Reflect.ownKeys(…)`, is used for, if it has no other use. */
export function copyOfListing(listing: Node): CopyLoop | undefined {
  const use = useOf(listing);
  // Compilers write this for `...source`:
  //   Object.defineProperties(target, Object.getOwnPropertyDescriptors(source))
  if (use.kind === "argument" && use.call.arguments[1] === listing) {
    const name = calleeNameOf(use.call);
    const targets = name === "create" ? [] : use.call.arguments.slice(0, 1);
    if (name === "create" || name === "defineProperties")
      return { targets, loop: use.call, reads: true, keepsHidden: true };
  }
  // A bundler's wrapper of a module takes the only key of an object:
  //   callbacks[Object.getOwnPropertyNames(callbacks)[0]]
  const member = use.kind === "read" && use.name === "0" ? parentOf(use.member) : undefined;
  const listed = listing.type === "CallExpression" ? listing.arguments[0] : undefined;
  if (member?.type === "MemberExpression" && isSamePath(member.object, listed))
    return { targets: [], loop: member, reads: false, keepsHidden: true };
  return copyLoopOver(listing);
}

/** The copy loop that goes over a list of names, if nothing else uses the list. */
function copyLoopOver(list: Node): CopyLoop | undefined {
  const use = useOf(list);
  if (use.kind === "alias") {
    const { binding } = use.target;
    const reads = binding && isConstant(binding) && !binding.isExported ? binding.reads : [];
    return reads.length === 1 ? copyLoopOver(reads[0] as Node) : countingLoopOver(reads);
  }
  const loop = parentOf(list);
  if (loop.type === "ForOfStatement") return copyLoopIn(loop);
  const call = use.kind === "method" ? parentOf(use.member) : undefined;
  const callback = call?.type === "CallExpression" && call.arguments.length === 1 ? call.arguments[0] : undefined;
  if (use.kind !== "method" || !call || !callback || !isFunction(callback) || callback.params.length !== 1)
    return undefined;
  const own = copiesIn(callback.body, bindingOf(callback.params[0]));
  if (!own || use.name === "forEach") return own;
  const rest = use.name === "filter" && own.targets.length === 0 ? copyLoopOver(call) : undefined;
  return rest && { ...rest, reads: rest.reads || own.reads };
}

// `reads` are those of the variable that holds the list:
//   for (var keys = Object.getOwnPropertyNames(from), i = 0, n = keys.length, key; i < n; i++) { key = keys[i]; … }
function countingLoopOver(reads: readonly Node[]): CopyLoop | undefined {
  const uses = reads.map(useOf);
  const [element, length, more] = uses.toSorted(
    (a, b) => Number("name" in a && a.name === "length") - Number("name" in b && b.name === "length"),
  );
  if (more || element?.kind !== "read" || length?.kind !== "read" || length.name !== "length") return undefined;
  const taken = useOf(element.member);
  const loop = parentOf(parentOf(statementAround(element.member)));
  const key = taken.kind === "alias" ? taken.target.binding : undefined;
  if (loop.type !== "ForStatement" || !key || key.writes.length > 1 || !contains(loop, length.member)) return undefined;
  return isConfinedTo(key, loop) && !contains(loop.body, length.member) ? copiesIn(loop.body, key) : undefined;
}

/** Whether the variable of a loop is used only in it, and no `return` can hand out one of its values. */
function isConfinedTo(key: Binding, loop: Node & { body: Node }): boolean {
  const isLocal = !key.isExported && !key.hiddenUse && key.reads.every((read) => contains(loop, read));
  return isLocal && !hasReturn(loop.body);
}

export function copyLoopIn(loop: NodeOf<"ForInStatement" | "ForOfStatement">): CopyLoop | undefined {
  const key = loopKeyOf(loop);
  return key && isConfinedTo(key, loop) ? copiesIn(loop.body, key) : undefined;
}

const HARMLESS_NODES =
  /^(?:Identifier|Literal|Property|Template\w+|Variable\w+|(?:Block|If|Expression|Return|Empty)Statement|(?:Member|Chain|Binary|Logical|Conditional|Sequence|This|Object|Array|Function|ArrowFunction)Expression)$/;

// Whether a call is one of a built-in that keeps no argument. A method of the program may have the same name:
//   for (const key of Object.getOwnPropertyNames(prototype)) suite.test(key, prototype[key]);
function isBuiltInQuery(call: NodeOf<"CallExpression">, key: Binding | undefined): boolean {
  const name = calleeNameOf(call) ?? "";
  const callee = definedAs(call.callee);
  if (name === "getOwnPropertyDescriptor" || builtInPath(callee) === "Object.create") return true;
  if (callee.type !== "MemberExpression") return false;
  const receiver = definedAs(callee.object);
  if (name === "bind") return receiver.type === "MemberExpression" && bindingOf(receiver.property) === key;
  const isMade = receiver.type === "NewExpression" && builtInPath(receiver.callee) !== undefined;
  const isBuiltIn = isMade || /^(?:Literal|ArrayExpression)$/.test(receiver.type) || bindingOf(receiver) === key;
  return isBuiltIn && /^(?:includes|has|startsWith|endsWith|indexOf|test)$/.test(name);
}

// What the body of a loop copies, if it does nothing else. Any other code could count the names, or show them:
//   for (const key of Object.getOwnPropertyNames(prototype)) if (typeof prototype[key] === "function") count++;
function copiesIn(body: Node, key: Binding | undefined): CopyLoop | undefined {
  const loop: CopyLoop = { targets: [], loop: body, reads: false, keepsHidden: true };
  const isFixedKey = key !== undefined && key.writes.length <= 1;
  const copies = (target: Node | undefined, name: Node | undefined) =>
    isFixedKey && bindingOf(name) === key && target !== undefined && loop.targets.push(target) > 0;
  const isHarmless = (node: Node): boolean | undefined => {
    switch (node.type) {
      case "AssignmentExpression": {
        const { left, operator, end } = node;
        // A variable that is read first carries a value from one name to the next:  ids[key] = last += 1;
        if (left.type === "Identifier")
          return operator === "=" && left.binding?.reads.every((read) => contains(body, read) && read.start >= end);
        loop.keepsHidden = false;
        return left.type === "MemberExpression" && left.computed && copies(left.object, left.property);
      }
      case "CallExpression":
        if (calleeNameOf(node) !== "defineProperty") return ownTestIn(node) !== undefined || isBuiltInQuery(node, key);
        loop.keepsHidden &&= takesDescriptor(node.arguments[2]);
        return copies(node.arguments[0], node.arguments[1]);
      case "MemberExpression":
        loop.reads ||= node.computed && !isTarget(node);
        return true;
      // A `var` would keep the last name for the code after the loop.
      case "VariableDeclarator":
        return bindingOf(node.id)?.reads.every((read) => contains(body, read));
      case "UnaryExpression":
        return node.operator !== "delete";
      case "ContinueStatement":
        return !node.label;
      default:
        return HARMLESS_NODES.test(node.type);
    }
  };
  const runsNow = (node: Node) => !isFunction(node) || node.parent?.type === "CallExpression";
  return some(body, (node) => !isHarmless(node), runsNow) || !loop.targets.every(isPath) ? undefined : loop;
}

// A descriptor that is copied whole, or whose `enumerable` is:
//   { get: () => from[key], enumerable: !(desc = Object.getOwnPropertyDescriptor(from, key)) || desc.enumerable }
function takesDescriptor(descriptor: Node | undefined): boolean {
  const isLookup = (node: Node) => node.type === "CallExpression" && calleeNameOf(node) === "getOwnPropertyDescriptor";
  const isFlag = (node: Node) => node.type === "MemberExpression" && memberName(node) === "enumerable";
  const value = descriptor && definedAs(descriptor);
  if (value?.type !== "ObjectExpression")
    return value !== undefined && isLookup(value.type === "LogicalExpression" ? value.left : value);
  return value.properties.every(
    (each) => each.type === "Property" && (propertyKey(each) !== "enumerable" || some(each.value, isFlag)),
  );
}

function isPath(node: Node): boolean {
  if (node.type === "MemberExpression") return !node.computed && isPath(node.object);
  return node.type === "Identifier" || node.type === "ThisExpression";
}
