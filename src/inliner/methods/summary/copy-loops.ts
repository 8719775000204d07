// Recognises the loops over property names that cannot tell an unused method from none.
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import { resultsOf } from "../../../analysis/body.js";
import { builtInPath } from "../../../analysis/built-ins.js";
import { definitionOf, isConstant } from "../../../analysis/definitions.js";
import { useOf } from "../../../analysis/flow/uses.js";
import { memberName, propertyKey } from "../../../analysis/keys.js";
import { contains, isFunction, isTarget, parentOf, statementAround } from "../../../syntax/tree/nodes.js";
import type { Node, NodeOf } from "../../../syntax/tree/nodes.js";
import { some } from "../../../syntax/tree/walk.js";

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

/** For the call of a built-in that lists an object, where the names are only used to copy its members. */
export function copyOfListing(listing: Node): CopyLoop | undefined {
  const use = useOf(listing);
  // Compilers write this for `...source`:
  //   Object.defineProperties(target, Object.getOwnPropertyDescriptors(source))
  if (
    use.kind === "argument" &&
    use.call.arguments[1] === listing &&
    /^(?:defineProperties|create)$/.test(calleeNameOf(use.call) ?? "")
  ) {
    const targets = calleeNameOf(use.call) === "create" ? [] : use.call.arguments.slice(0, 1);
    return { targets, loop: use.call, reads: true, keepsHidden: true };
  }
  // A bundler's wrapper of a module takes the only key of an object:
  //   callbacks[Object.getOwnPropertyNames(callbacks)[0]]
  const member = use.kind === "read" && use.name === "0" ? parentOf(use.member) : undefined;
  if (
    member?.type === "MemberExpression" &&
    listing.type === "CallExpression" &&
    isSamePath(member.object, listing.arguments[0])
  )
    return { targets: [], loop: member, reads: false, keepsHidden: true };
  return copyLoopOver(listing);
}

/** For a call that gives a list of names, where one such loop is all that uses it. */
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
  return isLoopVariable(key, loop) && !contains(loop.body, length.member) ? copiesIn(loop.body, key) : undefined;
}

function isLoopVariable(key: Binding, loop: Node & { body: Node }): boolean {
  const isLocal = !key.isExported && !key.hiddenUse && key.reads.every((read) => contains(loop, read));
  return (
    isLocal &&
    !some(
      loop.body,
      ({ type }) => type === "ReturnStatement",
      (node) => !isFunction(node),
    )
  );
}

export function copyLoopIn(loop: NodeOf<"ForInStatement" | "ForOfStatement">): CopyLoop | undefined {
  const key = keyOf(loop);
  return key && isLoopVariable(key, loop) ? copiesIn(loop.body, key) : undefined;
}

function keyOf({ left }: NodeOf<"ForInStatement" | "ForOfStatement">): Binding | undefined {
  return bindingOf(left.type === "VariableDeclaration" ? left.declarations[0]?.id : left);
}

const HARMLESS_NODES =
  /^(?:Identifier|Literal|Property|Template\w+|Variable\w+|(?:Block|If|Expression|Return|Empty)Statement|(?:Member|Chain|Binary|Logical|Conditional|Sequence|This|Object|Array|Function|ArrowFunction)Expression)$/;

// A method of the program may have the name of a built-in one:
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

// Whatever else the body did could count the names, or show them:
//   for (const key of Object.getOwnPropertyNames(prototype)) if (typeof prototype[key] === "function") count++;
function copiesIn(body: Node, key: Binding | undefined): CopyLoop | undefined {
  const loop: CopyLoop = { targets: [], loop: body, reads: false, keepsHidden: true };
  const copies = (target: Node | undefined, name: Node | undefined) =>
    key !== undefined &&
    key.writes.length <= 1 &&
    bindingOf(name) === key &&
    target !== undefined &&
    loop.targets.push(target) > 0;
  const isHarmless = (node: Node): boolean | undefined => {
    switch (node.type) {
      case "AssignmentExpression":
        // A variable that is read first carries a value from one name to the next:  ids[key] = last += 1;
        if (node.left.type === "Identifier")
          return (
            node.operator === "=" &&
            node.left.binding?.reads.every((read) => contains(body, read) && read.start >= node.end)
          );
        loop.keepsHidden = false;
        return (
          node.left.type === "MemberExpression" && node.left.computed && copies(node.left.object, node.left.property)
        );
      case "CallExpression": {
        const name = calleeNameOf(node);
        if (name === "defineProperty") loop.keepsHidden &&= takesDescriptor(node.arguments[2]);
        if (name === "defineProperty") return copies(node.arguments[0], node.arguments[1]);
        return ownTestIn(node) !== undefined || isBuiltInQuery(node, key);
      }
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

/** The value of a variable that is never assigned again, or else the node itself. */
function definedAs(node: Node): Node {
  const binding = bindingOf(node);
  return (binding && isConstant(binding) && definitionOf(binding)?.value) || node;
}

/** The member that is called, also through a variable that holds it. */
function calleeNameOf({ callee }: { callee: Node }): string | undefined {
  const value = definedAs(callee);
  if (value.type === "MemberExpression") return memberName(value);
  const binding = bindingOf(value);
  const property = binding && isConstant(binding) ? binding.declarations[0]?.parent : undefined;
  return property?.type === "Property" ? propertyKey(property) : undefined;
}

/** The object and the key of a test for an own property. */
function ownTestIn(test: Node, entersHelper = true): readonly Node[] | undefined {
  if (test.type !== "CallExpression") return undefined;
  const { callee, arguments: args } = test;
  const name = calleeNameOf(test);
  if (name === "hasOwn" && args.length === 2) return args;
  if (callee.type === "MemberExpression") {
    if (name === "hasOwnProperty" && args.length === 1) return [callee.object, ...args];
    return name === "call" && calleeNameOf({ callee: callee.object }) === "hasOwnProperty" ? args : undefined;
  }
  //   const hasOwn = (object, key) => hasOwnProperty.call(object, key);
  const helper = definedAs(callee);
  if (!entersHelper || !isFunction(helper) || (helper.body.type === "BlockStatement" && helper.body.body.length > 1))
    return undefined;
  const operands = resultsOf(helper).flatMap((result) => ownTestIn(result, false) ?? []);
  return operands.length === 2 && operands.every((each, index) => isSamePath(each, helper.params[index]))
    ? args
    : undefined;
}

function isSamePath(a: Node | undefined, b: Node | undefined): boolean {
  if (a?.type === "MemberExpression" && b?.type === "MemberExpression")
    return memberName(a) !== undefined && memberName(a) === memberName(b) && isSamePath(a.object, b.object);
  return a?.type === "ThisExpression"
    ? b?.type === a.type
    : bindingOf(a) !== undefined && bindingOf(a) === bindingOf(b);
}

// The test must ask the very object for the very key:
//   for (const key in object) if (Object.hasOwn(object, key)) …
export function skipsInherited(loop: NodeOf<"ForInStatement">): boolean {
  const { body, right } = loop;
  const isOwnTest = (test: Node): boolean => {
    if (test.type === "LogicalExpression") return test.operator === "&&" && isOwnTest(test.left);
    const [object, key] = ownTestIn(test) ?? [];
    const source = right.type === "AssignmentExpression" ? right.left : right;
    return isSamePath(object, source) && bindingOf(key) !== undefined && bindingOf(key) === keyOf(loop);
  };
  const isInheritedTest = (test: Node): boolean =>
    test.type === "LogicalExpression" && test.operator === "||"
      ? isInheritedTest(test.left)
      : test.type === "UnaryExpression" &&
        test.operator === "!" &&
        ownTestIn(test.argument) !== undefined &&
        isOwnTest(test.argument);
  const [first, more] = body.type === "BlockStatement" ? body.body : [body];
  if (first?.type === "ExpressionStatement")
    return !more && first.expression.type === "LogicalExpression" && isOwnTest(first.expression);
  if (first?.type !== "IfStatement" || first.alternate) return false;
  const { consequent } = first;
  const [skip] = consequent.type === "BlockStatement" ? consequent.body : [consequent];
  return skip?.type === "ContinueStatement"
    ? !skip.label && isInheritedTest(first.test)
    : !more && isOwnTest(first.test);
}
