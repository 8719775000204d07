// The standard built-ins are assumed to exist and to do what the standard says, so reading one has no side effect. That
// assumption is dropped for a built-in that the file assigns to, or patches a property of. Any call may replace one.
import { isOperandOf, isTarget, propertyName, wholePathFrom, type Node } from "../syntax/tree/nodes.js";
import type { Binding } from "./binding.js";

export const words = (text: string) => new Set(text.trim().split(/\s+/));

const GLOBALS = words(`
  undefined NaN Infinity globalThis console Object Function Array String Number Boolean Symbol BigInt Math JSON Date
  RegExp Promise Proxy Reflect Map Set WeakMap WeakSet Error TypeError RangeError SyntaxError ReferenceError EvalError
  URIError ArrayBuffer DataView Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array
  Float32Array Float64Array parseInt parseFloat isNaN isFinite encodeURI encodeURIComponent decodeURI decodeURIComponent`);

export const COMMONJS_NAMES = words("require module exports __filename __dirname");

const MEMBERS = new Map(
  Object.entries({
    console: "log info warn error debug",
    Math: `E LN2 LN10 LOG2E LOG10E PI SQRT1_2 SQRT2 abs acos asin atan atan2 cbrt ceil clz32 cos cosh exp floor fround
      hypot imul log log10 log1p log2 max min pow random round sign sin sinh sqrt tan tanh trunc`,
    JSON: "parse stringify",
    Object: `prototype assign create defineProperties defineProperty entries freeze fromEntries getOwnPropertyDescriptor
      getOwnPropertyDescriptors getOwnPropertyNames getOwnPropertySymbols getPrototypeOf is isExtensible isFrozen keys
      preventExtensions seal setPrototypeOf values`,
    "Object.prototype": "hasOwnProperty isPrototypeOf propertyIsEnumerable toString valueOf",
    Array: "prototype from isArray of",
    "Array.prototype": "concat filter forEach indexOf join map push reduce slice splice unshift",
    Function: "prototype",
    "Function.prototype": "apply bind call toString",
    String: "prototype fromCharCode fromCodePoint raw",
    Number: `prototype EPSILON MAX_SAFE_INTEGER MAX_VALUE MIN_SAFE_INTEGER MIN_VALUE NEGATIVE_INFINITY POSITIVE_INFINITY
      isFinite isInteger isNaN isSafeInteger parseFloat parseInt`,
    Symbol: "prototype asyncIterator for hasInstance iterator toPrimitive toStringTag",
    Promise: "prototype all race reject resolve",
    Reflect: "apply construct defineProperty deleteProperty get getPrototypeOf has ownKeys set",
    Date: "prototype now parse UTC",
  }).map(([path, members]) => [path, words(members)]),
);

export const GLOBAL_OBJECTS = ["globalThis", "window", "self", "global"];

export function isTrustedGlobal(global: Binding, globals: ReadonlyMap<string, Binding>, isCommonJs: boolean): boolean {
  if (global.writes.length > 0 || global.hiddenUse) return false;
  if (isCommonJs && COMMONJS_NAMES.has(global.name)) return true;
  return GLOBALS.has(global.name) && !global.reads.some(isPatched) && !isPatchedAsMember(global.name, globals);
}

// A built-in can be replaced through the global object too:
//   const RealDate = Date;  globalThis.Date = FakeDate;  run();  globalThis.Date = RealDate;
function isPatchedAsMember(name: string, globals: ReadonlyMap<string, Binding>): boolean {
  const patches = (object: Node) =>
    object.parent?.type === "MemberExpression" && propertyName(object.parent) === name && isPatched(object);
  return GLOBAL_OBJECTS.some((each) => globals.get(each)?.reads.some(patches));
}

const FIXED_GLOBALS = words("undefined NaN Infinity globalThis");
/** The members that cannot be written: numbers, and the well-known symbols. */
const FIXED_MEMBER = /^(?:(?:Math|Number)\.[A-Z]|Symbol\.(?!for|prototype))/;

/** Whether another file may replace a built-in global, as fake timers and error reporters do. */
export function isReplaceable({ name }: Binding): boolean {
  return !FIXED_GLOBALS.has(name) && !COMMONJS_NAMES.has(name);
}

export function isFixedMember(node: Node | null): boolean {
  return node?.type === "MemberExpression" && FIXED_MEMBER.test(builtInPath(node) ?? "");
}

/** Whether a binding is a standard built-in that this file assigns to or patches. */
export function isPatchedBuiltIn({ kind, name, isBuiltIn }: Binding): boolean {
  return kind === "global" && !isBuiltIn && GLOBALS.has(name);
}

// An edit can make a store visibly patch a built-in. From then on, reads of that built-in have side effects and keep
// their order with the store:
//   function mute(target) { target.log = () => {}; }  mute(console);
//   (function (root) { root.Date = FakeDate; })(globalThis);
/** Clears `isBuiltIn` if `value`, which an edit has just put in place, is a built-in that is patched there. */
export function distrustIfPatched(value: Node, globals: ReadonlyMap<string, Binding>): void {
  const member = value.parent;
  if (member?.type !== "MemberExpression" || member.object !== value) return;
  const root = globalAtRootOf(value);
  if (!root || !isPatched(value)) return;
  let first = member;
  while (first.object.type === "MemberExpression") first = first.object;
  const named = GLOBAL_OBJECTS.includes(root.name) ? globals.get(propertyName(first) ?? "") : undefined;
  for (const global of [root, named]) if (global && GLOBALS.has(global.name)) global.isBuiltIn = false;
}

/** The `Date` of `Date.prototype.getTime`. */
export function globalAtRootOf(path: Node): Binding | undefined {
  let root = path;
  while (root.type === "MemberExpression") root = root.object;
  return root.type === "Identifier" && root.binding?.kind === "global" ? root.binding : undefined;
}

export function isPatched(use: Node): boolean {
  const path = wholePathFrom(use);
  return isTarget(path) || isOperandOf(path.parent?.type === "ChainExpression" ? path.parent : path, "delete");
}

/** The dotted name of an expression that is an unpatched built-in, such as `Math.floor`. */
export function builtInPath(node: Node, depth = 0): string | undefined {
  if (node.type === "Identifier") return node.binding?.isBuiltIn ? node.name : undefined;
  if (node.type !== "MemberExpression" || depth === 2) return undefined;
  const owner = builtInPath(node.object, depth + 1);
  if (owner === undefined) return undefined;
  const name = propertyName(node);
  return name !== undefined && MEMBERS.get(owner)?.has(name) ? `${owner}.${name}` : undefined;
}
