// A function keeps its own text where that is asked for, and where it is turned into a string in plain sight:
//   function job(n) { return clamp(n); }  new Worker(`const clamp = …; (${job})(5)`, { eval: true });
import type { ParseNotes } from "../../syntax/link.js";
import {
  isCallee,
  isClass,
  isFunction,
  isNamed,
  keyName,
  parentOf,
  propertyName,
  type Node,
  type NodeOf,
} from "../../syntax/tree/nodes.js";
import type { Binding } from "../binding.js";
import { resultsOf } from "../body.js";
import { callOf, holderOf } from "../calls.js";
import { definitionOf, isAnnotated } from "../definitions.js";
import type { Facts } from "../facts.js";
import { evaluatedAround } from "./spellings.js";

export function sealFunctionTexts(facts: Facts, notes: ParseNotes): void {
  const stringified = stringifiedValues(facts, notes).filter((value) => !isRejectedArgument(value));
  for (const code of [...annotatedCode(notes), ...codeBehind(stringified)]) {
    facts.spellings.seal(code, "function-text", { isAnchored: true });
    facts.source.keepVerbatim(code);
  }
}

function annotatedCode({ noinline }: ParseNotes): Node[] {
  return noinline.flatMap((node) => {
    let code = ("declaration" in node && node.declaration) || node;
    if (code.type === "VariableDeclaration") code = code.declarations[0] ?? code;
    if (code.type === "VariableDeclarator" && code.id.type === "Identifier" && code.id.binding) {
      const definition = definitionOf(code.id.binding);
      code = (definition && isAnnotated(definition, "noinline") && definition.value) || code;
    }
    return isFunction(code) || isClass(code) ? code : [];
  });
}

function stringifiedValues({ globals }: Facts, { concatenated, stringMethods }: ParseNotes): Node[] {
  const values = [...concatenated];
  for (const member of stringMethods) {
    const call = callOf(member);
    if (!call) continue;
    // `f.toString()`, `[f].join()`, `"".concat(f)` and `Function.prototype.toString.call(f)`
    if (propertyName(member) === "concat") values.push(...(isText(member.object) ? (call.args ?? []) : []));
    else if (propertyName(member) === "join" || call.args?.length === 0)
      values.push(call.thisArgument ?? member.object);
  }
  for (const name of ["String", "Blob", "Function"]) {
    for (const use of globals.get(name)?.reads ?? []) {
      const call = parentOf(use);
      if (call.type !== "CallExpression" && call.type !== "NewExpression") continue;
      if (call.callee === use) values.push(...call.arguments);
      // `[f, g].map(String)`
      else if (call.callee.type === "MemberExpression" && isNamed(use, "String")) values.push(call.callee.object);
    }
  }
  return values;
}

// A message that shows a bad argument is not about the text of the good ones:
//   if (typeof base !== "function") throw new TypeError("Cannot extend " + String(base));
function isRejectedArgument(value: Node): boolean {
  const isParameter = value.type === "Identifier" && value.binding?.kind === "parameter";
  let at = isParameter ? evaluatedAround(value).parent : null;
  while (at?.type === "CallExpression" || at?.type === "NewExpression") at = evaluatedAround(at).parent;
  return at?.type === "ThrowStatement";
}

function isText(node: Node): boolean {
  return node.type === "Literal" || node.type === "TemplateLiteral" || node.type === "CallExpression";
}

/** The functions and classes that some values may be, as far as the file shows. The list grows as it is read. */
function codeBehind(values: Node[]): Node[] {
  const followed = new Set<Binding | Node>();
  const isNew = (source: Binding | Node) => followed.size < followed.add(source).size;
  const found: Node[] = [];
  const follow = (sources: readonly (Node | null | undefined)[]) => {
    for (const source of sources) if (source) values.push(source);
  };
  for (const value of values) {
    if (isFunction(value) || isClass(value)) found.push(value);
    else if (value.type === "Identifier") follow(value.binding && isNew(value.binding) ? valuesOf(value.binding) : []);
    else if (value.type === "MemberExpression") follow(isNew(value) ? [memberValueOf(value)] : []);
    else if (value.type === "ArrayExpression") follow(value.elements);
    else if (value.type === "SpreadElement") follow([value.argument]);
    else if (value.type === "ConditionalExpression") follow([value.consequent, value.alternate]);
    else if (value.type === "LogicalExpression") follow([value.left, value.right]);
    else if (value.type === "CallExpression") {
      const callee = initialValueOf(value.callee);
      if (callee && isFunction(callee) && isNew(callee)) follow(resultsOf(callee));
    }
  }
  return found;
}

function valuesOf(binding: Binding): (Node | undefined)[] {
  const { kind, scope, writes, declarations } = binding;
  if (kind === "self") return [scope];
  const assigned = writes.map(({ parent }) => (parent?.type === "AssignmentExpression" ? parent.right : undefined));
  // An array stands for its items, as in `for (const job of jobs)` and `jobs.map((job) => …)`.
  if (scope.type === "ForOfStatement") return [scope.right];
  if (kind !== "parameter" || !isFunction(scope)) return [definitionOf(binding)?.value, ...assigned];
  const call = scope.parent?.type === "CallExpression" ? scope.parent : undefined;
  const method = call?.arguments[0] === scope ? call.callee : undefined;
  if (method?.type === "MemberExpression" && /^(?:map|forEach)$/.test(propertyName(method) ?? ""))
    return [method.object];
  const index = scope.params.findIndex((parameter) => parameter === declarations[0]);
  const callees = index < 0 ? [] : isCallee(scope) ? [scope] : (holderOf(scope)?.reads ?? []);
  return [...callees.map((callee) => callOf(callee)?.args?.[index]), ...assigned];
}

function initialValueOf(node: Node): Node | undefined {
  return node.type === "Identifier" ? node.binding && definitionOf(node.binding)?.value : node;
}

/** Longer lists are tables of data, and would be read anew for each of their uses. */
const MAX_MEMBERS = 200;

/** `tasks.job`, `Task.create` or `Task.prototype.run`, where the object or class is spelled out. */
function memberValueOf(member: NodeOf<"MemberExpression">): Node | null | undefined {
  const { object } = member;
  const isOnPrototype = object.type === "MemberExpression" && propertyName(object) === "prototype";
  const owner = initialValueOf(isOnPrototype ? object.object : object);
  const members =
    owner?.type === "ObjectExpression" ? owner.properties : owner && isClass(owner) ? owner.body.body : [];
  const name = propertyName(member);
  for (const each of name === undefined || members.length > MAX_MEMBERS ? [] : members)
    if ("key" in each && keyName(each.key, each.computed) === name) return each.value;
  return undefined;
}
