// A function's text must not change if it is marked `@noinline`, or if the file visibly turns it into a string:
//   function job(n) { return clamp(n); }  new Worker(`const clamp = …; (${job})(5)`, { eval: true });
import { annotationsIn } from "../../syntax/annotations.js";
import { noteConversion, type Conversions, type ParseNotes } from "../../syntax/link.js";
import {
  contains,
  isClass,
  isFunction,
  isInvocation,
  isNamed,
  parentOf,
  propertyName,
  type Node,
} from "../../syntax/tree/nodes.js";
import { walk } from "../../syntax/tree/walk.js";
import { callOf } from "../calls.js";
import { definitionNamedBy, isAnnotated } from "../definitions.js";
import type { Facts } from "../facts.js";
import { namesOf } from "./paths.js";
import { codeBehind } from "./stringified-code.js";
import { evaluatedAround, type Trail } from "./tool-patterns.js";

const READER = "function-text";
const CONVERTERS = ["String", "Blob", "Function"];

export function protectFunctionTexts(facts: Facts, notes: ParseNotes): void {
  const { toolPatterns, source } = facts;
  const protectText = (code: Node) => {
    toolPatterns.markReadOnly(code, READER, { isImmovable: true });
    source.keepVerbatim(code);
  };
  const annotated = new Set([...annotatedCode(notes), ...annotatedMembers(facts)]);
  const found = stringifiedCode(facts, notes);
  for (const code of annotated) protectText(code);
  for (const [code, trail] of found) {
    const hasOtherReader = code.protection !== undefined;
    if (!annotated.has(code)) protectText(code);
    if (!hasOtherReader) toolPatterns.stringified.set(code, trail);
  }
}

/**
 * Unprotects the functions that no code turns into strings any more. Returns them, and the uses of the variables that
 * may now be renamed.
 */
export function unprotectFunctionTexts(facts: Facts): Node[] {
  const { program, toolPatterns } = facts;
  const doubtful = [...toolPatterns.stringified].filter(([, trail]) => isBroken(trail, program)).map(([code]) => code);
  const found = doubtful.some((code) => contains(program, code))
    ? stringifiedCode(facts, conversionsIn(program))
    : undefined;
  const unprotected: Node[] = [];
  for (const code of doubtful) {
    const trail = found?.get(code);
    if (trail) toolPatterns.stringified.set(code, trail);
    else unprotected.push(code);
  }
  const uses = unprotected
    .flatMap((code) => toolPatterns.unmarkReadOnly(code, READER))
    .flatMap((binding) => binding.uses);
  return [...unprotected.filter((code) => contains(program, code)), ...uses];
}

/** Whether the search for stringified code may depend on this callee, such as `String` or `job.toString`. */
export function mayConvertCode(callee: Node, { toolPatterns }: Facts): boolean {
  if (toolPatterns.stringified.size === 0) return false;
  if (callee.type === "Identifier") return CONVERTERS.includes(callee.name);
  return (
    callee.type === "MemberExpression" && /^(?:toString|join|concat|call|apply|map)$/.test(propertyName(callee) ?? "")
  );
}

function isBroken(trail: Trail, program: Node): boolean {
  for (let at: Trail | undefined = trail; at; at = at.from) if (!contains(program, at.value)) return true;
  return false;
}

function conversionsIn(program: Node): Conversions {
  const conversions: Conversions = { concatenated: [], stringMethods: [] };
  walk(program, (node) => {
    noteConversion(node, conversions);
    return true;
  });
  return conversions;
}

function stringifiedCode(facts: Facts, conversions: Conversions): Map<Node, Trail> {
  const values = stringifiedValues(facts, conversions).filter((value) => !isRejectedArgument(value));
  const texts = values.filter((value) => !mayBeNumber(value));
  return codeBehind(texts, values.filter(mayBeNumber));
}

/** The functions with `@noinline` before `run() {}`, `run: () => {}` or `Task.prototype.run = function () {}`. */
function annotatedMembers({ source }: Facts): Node[] {
  return source.strayAnnotations.flatMap(({ comment, node }) => {
    const store = node.type === "ExpressionStatement" ? node.expression : node;
    const value = store.type === "AssignmentExpression" ? store.right : "key" in store && store.value;
    return value && isFunction(value) && annotationsIn(source.slice(comment)).includes("noinline") ? value : [];
  });
}

function annotatedCode({ annotated }: ParseNotes): Node[] {
  return annotated.flatMap((node) => {
    if (!node.annotations?.has("noinline")) return [];
    let code = ("declaration" in node && node.declaration) || node;
    if (code.type === "VariableDeclaration") code = code.declarations[0] ?? code;
    const definition = code.type === "VariableDeclarator" ? definitionNamedBy(code.id) : undefined;
    if (definition?.value && isAnnotated(definition, "noinline")) code = definition.value;
    return isFunction(code) || isClass(code) ? code : [];
  });
}

function stringifiedValues({ globals }: Facts, { concatenated, stringMethods }: Conversions): Node[] {
  const values = [...concatenated];
  for (const member of stringMethods) {
    const call = callOf(member);
    if (!call) for (const value of receiversOfSaved(member)) values.push(value);
    if (!call || (call.thisArgument && givesOnlyTag(member.object))) continue;
    // `f.toString()`, `[f].join()`, `"".concat(f)` and `Function.prototype.toString.call(f)`
    if (propertyName(member) === "concat") values.push(...(isText(member.object) ? (call.args ?? []) : []));
    else if (propertyName(member) === "join" || call.args?.length === 0)
      values.push(call.thisArgument ?? member.object);
  }
  for (const name of CONVERTERS) {
    for (const use of globals.get(name)?.reads ?? []) {
      const call = parentOf(use);
      if (!isInvocation(call)) continue;
      if (call.callee === use) values.push(...call.arguments);
      // `[f, g].map(String)`
      else if (call.callee.type === "MemberExpression" && isNamed(use, "String")) values.push(call.callee.object);
    }
  }
  return values;
}

/** `const sourceOf = Function.prototype.toString;  sourceOf.call(job);` */
function receiversOfSaved(method: Node): Node[] {
  const name = method.parent?.type === "VariableDeclarator" ? method.parent.id : undefined;
  if (name?.type !== "Identifier" || namesOf(method).join(".") !== "Function.prototype.toString") return [];
  return (name.binding?.reads ?? []).flatMap((use) => callOf(use)?.thisArgument ?? []);
}

/** Whether `owner.toString` is that of `Object.prototype`, which gives "[object Function]" and not the source. */
function givesOnlyTag(owner: Node): boolean {
  return owner.type === "ObjectExpression" || namesOf(owner).join(".") === "Object.prototype";
}

// An error message that prints a rejected argument does not depend on the text of the valid ones:
//   if (typeof base !== "function") throw new TypeError("Cannot extend " + String(base));
function isRejectedArgument(value: Node): boolean {
  const isParameter = value.type === "Identifier" && value.binding?.kind === "parameter";
  let at = isParameter ? evaluatedAround(value).parent : null;
  while (isInvocation(at)) at = evaluatedAround(at).parent;
  return at?.type === "ThrowStatement";
}

/** Whether a value is an operand of `+` with no string literal beside it. */
function mayBeNumber({ parent }: Node): boolean {
  if (parent?.type !== "BinaryExpression") return parent?.type === "AssignmentExpression";
  const left = parent.left.type === "BinaryExpression" ? parent.left.right : parent.left;
  return ![left, parent.right].some((side) => side.type === "Literal" && typeof side.value === "string");
}

function isText(node: Node): boolean {
  return node.type === "Literal" || node.type === "TemplateLiteral" || node.type === "CallExpression";
}
