// What can be told from the form of a value that crosses the boundary of the program.
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { builtInPath, words } from "../../../analysis/built-ins.js";
import { definitionOf, isConstant } from "../../../analysis/definitions.js";
import type { Holder } from "../../../analysis/flow/search.js";
import { useOf } from "../../../analysis/flow/uses.js";
import { memberName } from "../../../analysis/keys.js";
import { declaredNames } from "../../../analysis/module-entries.js";
import { isPlainPrimitive } from "../../../analysis/values.js";
import { isCallee, isFunction, isNamed, parentOf, wholePathFrom } from "../../../syntax/tree/nodes.js";
import type { FunctionNode, Node } from "../../../syntax/tree/nodes.js";
import { childrenOf } from "../../../syntax/tree/walk.js";
import type { PlatformArgument } from "../flow/answers.js";

/** The built-ins that give a number or a string, and keep nothing of what they get. */
const CONVERSIONS =
  /^(?:String|Number|Boolean|BigInt|parseInt|parseFloat|isNaN|isFinite|isArray|stringify|(?:en|de)codeURI(?:Component)?)$/;

export function isConversion(callee: Node): boolean {
  return CONVERSIONS.test(builtInPath(callee)?.replace(/^\w+\./, "") ?? "");
}

// A function that has no members of its own, and takes its values only through its parameters and `this`:
//   function handler() {}  handler.plugin = new Plugin();
export function plainFunctionOf(value: Node): FunctionNode | undefined {
  const variable = bindingOf(value);
  const fn = variable ? isConstant(variable) && definitionOf(variable)?.value : value;
  if (!fn || !isFunction(fn) || fn.generator || bodyOf(fn).argumentsBinding) return undefined;
  const isPlain = (use: Node) => use === value || isCallee(use) || useOf(use).kind === "export";
  return [variable, fn.id?.binding].every((each) => each?.reads.every(isPlain) ?? true) ? fn : undefined;
}

// Whether a value is a member or a result of one of `starts` in every run, unlike these:
//   (event.config ?? defaults).plugin    const { config = defaults } = event;
export function isOnlyFrom(value: Node, starts: ReadonlySet<Holder>): boolean {
  const seen = new Set<Node>();
  for (let at: Node | null | undefined = value; at && !seen.has(at);) {
    seen.add(at);
    if (starts.has(at)) return true;
    if (at.type === "MemberExpression") at = at.object;
    else if ("callee" in at) at = at.callee;
    else if (at.type === "AwaitExpression") at = at.argument;
    else if (at.type === "ChainExpression") at = at.expression;
    else {
      const binding = bindingOf(at);
      if (!binding || binding.writes.length > 0 || binding.declarations.length !== 1) return false;
      let holder: Node | null | undefined = binding.declarations[0]?.parent;
      for (; holder && /Pattern$|^Property$|^RestElement$/.test(holder.type); holder = holder.parent)
        if (holder.type === "AssignmentPattern" && !isPlainPrimitive(holder.right)) return false;
      if (starts.has(binding)) return true;
      at = holder?.type === "VariableDeclarator" ? holder.init : undefined;
    }
  }
  return false;
}

/** What an object or array literal holds, or spreads. */
export function itemsOf(literal: Node): Node[] {
  return childrenOf(literal).map((item) =>
    item.type === "Property" ? item.value : item.type === "SpreadElement" ? item.argument : item,
  );
}

// Whether a thrown value holds no object that the program has put into it:
//   throw new TypeError("no cart");    catch (error) { throw error; }
export function isPlainError(value: Node): boolean {
  if (value.type === "Identifier") {
    const { kind, writes = [], reads = [] } = value.binding ?? {};
    const isFilled = (read: Node) => useOf(read).kind === "write" && !isPlainPrimitive(valuePutInto(read) ?? read);
    return kind === "catch" && writes.length === 0 && !reads.some(isFilled);
  }
  const isBuiltIn = "callee" in value && builtInPath(value.callee) !== undefined;
  return isBuiltIn && value.arguments.every((each) => isPlainPrimitive(each));
}

/** For a use of `Promise`, what may give the function that rejects one. */
export function rejectersAt(promise: Node): Holder[] {
  const use = useOf(promise);
  const [executor] = use.kind === "new" ? use.call.arguments : [];
  if (executor && isFunction(executor)) return executor.params.slice(1).flatMap(bindingsIn);
  if ("member" in use) return /^(?:resolve|all|allSettled|any|race)$/.test(use.name ?? "") ? [] : [use.member];
  return [promise];
}

// Whether a value is only converted to a number or a string, which carries no method of the other side:
//   `${count()} items`    total += count()    switch (count()) …
export function isConverted(value: Node): boolean {
  const use = useOf(value);
  const { type } = parentOf(value);
  if (use.kind === "list") return type !== "SpreadElement";
  return (
    use.kind === "operate" && /^(?:Unary|Binary|Update|Assignment)Expression$|^Switch|^TemplateLiteral$/.test(type)
  );
}

const PRIMITIVE_METHODS = words(`toString toFixed toPrecision toISOString toLowerCase toUpperCase toLocaleLowerCase
  toLocaleUpperCase toLocaleString padStart padEnd charAt charCodeAt startsWith endsWith indexOf`);

/** Whether a callee has the name of a built-in method that gives a primitive, as in `price().toFixed(2)`. */
export function givesPrimitive(callee: Node): boolean {
  return callee.type === "MemberExpression" && PRIMITIVE_METHODS.has(memberName(callee) ?? "");
}

// Whether a function of the platform only reads its argument. Others may call what they get:
//   setTimeout(use, 0, new Plugin());
export function onlyReads({ call: { callee, arguments: args } }: PlatformArgument): boolean {
  const path = builtInPath(callee) ?? "";
  const isConsole = callee.type === "MemberExpression" && isNamed(callee.object, "console");
  return isConsole || path.startsWith("Math.") || (args.length === 1 && isConversion(callee));
}

// Whether a value that comes from the platform may hold the program's objects:
//   use(new Map([["log", new Plugin()]]));
export function mayBeContainer(platformNames: ReadonlySet<string>): boolean {
  return [...platformNames].some((name) => !/^(?:undefined|NaN|Infinity|Date|RegExp|URL)$/.test(name));
}

export function bindingsIn(pattern: Node): Binding[] {
  return declaredNames(pattern).flatMap(({ binding }) => binding ?? []);
}

/** The value in `object.a.b = value`. */
export function valuePutInto(object: Node): Node | undefined {
  const target = wholePathFrom(object);
  return target.parent?.type === "AssignmentExpression" && target.parent.left === target
    ? target.parent.right
    : undefined;
}
