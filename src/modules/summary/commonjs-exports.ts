// Lists the exports of a CommonJS file, as long as the file itself does nothing with its exports object that cannot be
// seen.
import { enclosingFunctionOf } from "../../analysis/binding.js";
import { builtInPath } from "../../analysis/built-ins.js";
import { knownValueOf } from "../../analysis/definitions.js";
import { ownEffect, RUNS_CODE, runsAny, thisOwnerOf } from "../../analysis/effects.js";
import type { Facts } from "../../analysis/facts.js";
import { useOf } from "../../analysis/flow/uses.js";
import { quotedIfNeeded } from "../../analysis/module-entries.js";
import { isExportsObject } from "../../analysis/tool-patterns/commonjs.js";
import { constantOf } from "../../analysis/values.js";
import { append } from "../../syntax/collections.js";
import { keyName, parentOf, plainStoreOf, statementAround, type Node } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import { ignoresThis, unknownValue } from "./exports.js";
import { importCandidateOf, type Exporter, type SummarisedFile } from "./import-candidates.js";
import type { Summary, Value } from "./summary.js";
import { isChanged, isCompared, stringValueOf } from "./syntax.js";

/** A store into a property of the exports object. The value is absent for anything but a plain `=`. */
interface Store {
  name: string;
  node: Node;
  value: Node | undefined;
}

export function commonJsExportsOf(file: SummarisedFile): Pick<Summary, "exports" | "isSetAtOnce"> {
  const { facts } = file.context;
  const nothing = { exports: new Map(), isSetAtOnce: false };
  const accesses = accessesOf(facts);
  if (!accesses) return nothing;
  const byName = new Map<string, Store[]>();
  for (const store of accesses.stores.sort((a, b) => a.node.end - b.node.end)) append(byName, store.name, store);
  const exporter = { ...file, exportNames: new Map(), topLevel: new Set<string>() };
  const exports = new Map([...byName].map(([name, stores]) => [name, valueOf(name, stores, exporter)]));
  if (!accesses.methods.every((name) => exports.get(name)?.ignoresThis)) return nothing;
  const constants = [...byName].filter(([name]) => exports.get(name)?.isConstant).flatMap(([, stores]) => stores);
  const end = constants.reduce((last, { node }) => Math.max(last, node.end), 0);
  const isSetAtOnce = facts.program.body.every((statement) => statement.start >= end || onlySetsExports(statement));
  return { exports, isSetAtOnce };
}

/** Absent where the object is replaced, handed on, or changed in a way that names no property. */
function accessesOf(facts: Facts): { stores: Store[]; methods: string[] } | undefined {
  const objects = referencesToExportsObject(facts);
  if (!objects) return undefined;
  const [only, second] = objects;
  if (only && !second && only.type === "MemberExpression" && isChanged(only)) {
    const stores = literalStores(only);
    return stores && { stores, methods: [] };
  }
  const stores: Store[] = [];
  const methods: string[] = [];
  for (const object of objects) {
    if (isChanged(object)) return undefined;
    const use = useOf(object);
    if (use.kind === "test" || (use.kind === "argument" && isModuleMark(use.call))) continue;
    if (!("member" in use) || use.name === undefined || use.name === "__proto__") return undefined;
    const name = quotedIfNeeded(use.name);
    if (use.kind === "method") methods.push(name);
    else if (use.kind !== "read") stores.push({ name, ...assignmentTo(use.member) });
  }
  return { stores, methods };
}

/** Each `exports` and `module.exports`. Absent where there is another way to the object, or the file may end early. */
function referencesToExportsObject({ program, globals, dynamicNodes, bindings }: Facts): Node[] | undefined {
  const [exports, module] = [globals.get("exports"), globals.get("module")];
  if (dynamicNodes.size > 0 || globals.has("arguments") || exports?.isBuiltIn === false || module?.isBuiltIn === false)
    return undefined;
  if (bindings.some(({ scope, name }) => scope === program && (name === "exports" || name === "module")))
    return undefined;
  const isOtherWay = (node: Node) =>
    node.type === "ThisExpression"
      ? thisOwnerOf(node) === program
      : node.type === "ReturnStatement" && enclosingFunctionOf(node) === program;
  if (some(program, isOtherWay)) return undefined;
  const objects: Node[] = [...(exports?.reads ?? [])];
  for (const read of module?.reads ?? []) {
    const use = useOf(read);
    if ("member" in use && use.name === "exports") objects.push(use.member);
    else if (use.kind !== "test" && !isCompared(read)) return undefined;
  }
  return objects;
}

function assignmentTo(target: Node): Pick<Store, "node" | "value"> {
  const node = plainStoreOf(target);
  if (!node) return { node: parentOf(target), value: undefined };
  let value = node.right;
  while (value.type === "AssignmentExpression" && value.operator === "=") value = value.right;
  return { node, value };
}

/** `module.exports = { a, b: 1 };` */
function literalStores(target: Node): Store[] | undefined {
  const { node, value } = assignmentTo(target);
  if (value?.type !== "ObjectExpression" || value.parent !== node || node.parent?.type !== "ExpressionStatement")
    return undefined;
  const stores: Store[] = [];
  for (const property of value.properties) {
    if (property.type !== "Property" || property.kind !== "init") return undefined;
    const name = keyName(property.key, property.computed);
    if (name === undefined || name === "__proto__") return undefined;
    stores.push({ name: quotedIfNeeded(name), node, value: property.value });
  }
  return stores;
}

/** `Object.defineProperty(exports, "__esModule", { value: true });` */
function isModuleMark(call: Node): boolean {
  if (call.type !== "CallExpression" || builtInPath(call.callee) !== "Object.defineProperty") return false;
  const [, name, descriptor] = call.arguments;
  const isData =
    descriptor?.type === "ObjectExpression" &&
    descriptor.properties.every((each) => each.type === "Property" && constantOf(each.value));
  return stringValueOf(name) === "__esModule" && isData && call.parent?.type === "ExpressionStatement";
}

function valueOf(name: string, stores: Store[], exporter: Exporter): Value {
  const { facts } = exporter.context;
  const { node, value } = stores.at(-1) as Store;
  // Compilers announce each export as `exports.a = void 0` before they set it.
  const isAnnouncement = (store: Store) =>
    store.value && constantOf(store.value)?.value === undefined && constantOf(store.value);
  const isSetOnce = stores.every((store) => alwaysRunsOnce(store.node)) && stores.slice(0, -1).every(isAnnouncement);
  // Once `defineProperty` has set the mark, a store into it does nothing.
  const isConstant = isSetOnce && name !== "__esModule" && value !== undefined && constantOf(value) !== undefined;
  return {
    ...unknownValue(name, node, "commonjs-exports", exporter),
    exportedAs: [name],
    isConstant,
    ignoresThis: isSetOnce && value !== undefined && ignoresThis(knownValueOf(value) ?? value, facts),
    ...(isConstant && { candidate: importCandidateOf(value, undefined, exporter) }),
  };
}

function alwaysRunsOnce(assignment: Node): boolean {
  const statement = statementAround(assignment);
  for (let at = assignment; at !== statement; at = parentOf(at)) {
    const isPlainPart = /^(?:ExpressionStatement|SequenceExpression|VariableDeclarat(?:or|ion))$/.test(
      parentOf(at).type,
    );
    if (plainStoreOf(at)?.right !== at && !isPlainPart) return false;
  }
  return statement.parent?.type === "Program";
}

function onlySetsExports(statement: Node): boolean {
  if (statement.type === "ExpressionStatement" && isModuleMark(statement.expression)) return true;
  const isOwnProperty = (node: Node) => node.type === "MemberExpression" && [node, node.object].some(isExportsObject);
  return !runsAny(statement, (node) => (ownEffect(node) & RUNS_CODE) !== 0 && !isOwnProperty(node));
}
