// A stub is a function at the end of a chunk that stands for a use of its exports by another chunk. For each object
// that is asked for, one stub evaluates the object without letting it escape, and one more reads or calls each member:
//   export const stub0 = () => typeof __toESM(require_react(), 1) === "stub";
//   export const stub0_0 = () => __toESM(require_react(), 1).useState;
import { bindingOf, enclosingFunctionOf } from "../../analysis/binding.js";
import { isConstant } from "../../analysis/definitions.js";
import type { Declarator, Expression, Node, NodeOf, Program } from "../../syntax/tree/nodes.js";

export const STUB_PREFIX = "__inline_once_stub";

export function stubName(request: number, access?: number): string {
  return `${STUB_PREFIX}${request}${access === undefined ? "" : `_${access}`}`;
}

export interface Stub {
  name: string;
  statement: NodeOf<"ExportNamedDeclaration">;
  /** An arrow function, unless a rewrite has found it to be the same as another stub. */
  fn: Node;
  /** A rewrite has made other code of the chunk reference it. */
  isRead: boolean;
}

/** The stubs of a chunk, by name. */
export function stubsIn({ body }: Program): Map<string, Stub> {
  const stubs = new Map<string, Stub>();
  for (const statement of body) {
    if (statement.type !== "ExportNamedDeclaration" || statement.declaration?.type !== "VariableDeclaration") continue;
    const [{ id, init }] = statement.declaration.declarations as [Declarator];
    if (id.type === "Identifier" && id.name.startsWith(STUB_PREFIX) && init)
      stubs.set(id.name, { name: id.name, statement, fn: init, isRead: Boolean(id.binding?.reads.length) });
  }
  return stubs;
}

/** What a stub gives, or the method that it calls. */
export function valueOfStub(fn: Node): Node | undefined {
  if (fn.type !== "ArrowFunctionExpression" || fn.body.type === "BlockStatement") return undefined;
  if (fn.params.length === 0) return fn.body;
  const call = fn.body.type === "ArrayExpression" ? fn.body.elements[0] : undefined;
  if (call?.type !== "CallExpression") return undefined;
  // The importers keep their own arguments, so the call must have gained and lost none.
  return call.arguments.length === 1 && call.arguments[0]?.type === "SpreadElement" ? call.callee : undefined;
}

/** The names in a variable of the chunk, or in a path that starts at one, such as `exports.a.b`. */
export function pathOf(value: Node): { variable: string; members: string[] } | undefined {
  const members: string[] = [];
  let root = value;
  for (; root.type === "MemberExpression" && root.property.type === "Identifier" && !root.computed; root = root.object)
    members.unshift(root.property.name);
  return root.type === "Identifier" && root.binding?.kind !== "global" ? { variable: root.name, members } : undefined;
}

export interface StubChoice {
  /** Present where importers get the whole object: the test in the first stub is then replaced by that object. */
  whole: { test: Node; object: Expression } | undefined;
  needless: Stub[];
}

// Members can only be taken one by one where no wrapper, namespace or copy is left between them and their object.
// Otherwise the importer has to make the call itself, at its own moment:
//   var load = __commonJS((exports) => { log("loaded");  exports.size = 1; });  export { load };
export function planStubChoices(program: Program): StubChoice[] {
  const stubs = stubsIn(program);
  return [...stubs.values()].flatMap((first) => {
    const test = valueOfStub(first.fn);
    if (test?.type !== "BinaryExpression" || test.left.type !== "UnaryExpression") return [];
    if (test.right.type !== "Literal" || test.right.value !== STUB_PREFIX) return [];
    const object = test.left.argument;
    const members: Stub[] = [];
    for (let stub; (stub = stubs.get(`${first.name}_${members.length}`));) members.push(stub);
    const isDirect =
      isAlwaysSameObject(object, program) &&
      members.map(({ fn }) => valueOfStub(fn)).every((each) => each && pathOf(each));
    return isDirect ? { whole: undefined, needless: [first] } : { whole: { test, object }, needless: members };
  });
}

// An importer may hold on to the object, and take its members after the exporter has come to have another:
//   module.exports = { size: 1, swap() { module.exports = { size: 2 }; } };    const box = load();  box.swap();  box.size;
function isAlwaysSameObject(object: Node, program: Program): boolean {
  const variable = bindingOf(object);
  if (!variable || variable.kind === "global" || variable.hiddenUse) return false;
  if (variable.kind === "import") return isConstant(variable);
  return variable.writes.every((write) => enclosingFunctionOf(write) === program);
}
