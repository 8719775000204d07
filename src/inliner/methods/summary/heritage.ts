// Finds what each class inherits from, by `extends` or because code sets its prototype.
import { builtInPath } from "../../../analysis/built-ins.js";
import { allOf, someOf } from "../../../analysis/flow/search.js";
import type { Node, NodeOf } from "../../../syntax/tree/nodes.js";
import { localSinksOf } from "../flow/answers.js";
import type { ValueFlow } from "../flow/value-flow.js";
import { forEachCall } from "./built-in-calls.js";
import { receiversOf } from "./instances.js";
import type { Recorder } from "./recorder.js";
import { ESCAPED_CLASSES } from "./summary.js";

const reason = "listed-prototype";

// Records the parents of each class, which `extends` gives, or code such as:
//   Upper.prototype = Object.create(Transform.prototype);  Object.setPrototypeOf(Upper.prototype, Transform.prototype);
export function recordHeritage(recorder: Recorder): void {
  const { inventory, flow } = recorder;
  for (const node of inventory.classes)
    if (node.superClass)
      recorder.classes[recorder.indexOf(node)]?.parents.push(recorder.namedSubjectsOf(node.superClass));
  for (const { parent } of [...flow.storesOf("prototype"), ...flow.storesOf("__proto__")]) {
    if (parent?.type !== "AssignmentExpression" || parent.left.type !== "MemberExpression") continue;
    const child = parent.left.object;
    recordParent(parent, child, parent.right, recorder);
    if (isHeldElsewhere(parent, recorder))
      recorder.expose(parent, { subjects: () => recorder.subjectsOf(child), reason, kinds: ["assigned"] });
  }
  forEachCall("setPrototypeOf", flow, (site, call) => recordParent(site, call?.args?.[0], call?.args?.[1], recorder));
}

function recordParent(site: Node, child: Node | undefined, parent: Node | undefined, recorder: Recorder): void {
  const children = recorder.subjectsOf(child);
  const parents = parent ? recorder.namedSubjectsOf(parent) : ESCAPED_CLASSES;
  for (const index of children.classes) recorder.classes[index]?.parents.push(parents);
  // An object that is taken to be of another class, or of none, leads to the parent:
  //   const options = {};  Object.setPrototypeOf(options, Defaults.prototype);  for (const key in options) …
  if (!child || children.isPartial || children.imports.length > 0 || mayBeLiteral(child, recorder.flow)) {
    recorder.expose(site, { subjects: parents, reason, kinds: ["assigned"] });
    recorder.expose(site, { subjects: parents, reason, when: "lists" });
  }
}

function mayBeLiteral(node: Node, flow: ValueFlow): boolean {
  return [...someOf(flow.originsOf(node)).values].some(({ type }) => /^(?:Object|Array)Expression$/.test(type));
}

// Whether the object that is made a prototype is also held in another place, through which it can be listed:
//   Query.fn = Query.prototype = {};  Query.prototype.first = function () {};  Object.keys(Query.fn);
//   Query.prototype = sharedMethods();
function isHeldElsewhere(assignment: NodeOf<"AssignmentExpression">, { flow, inventory }: Recorder): boolean {
  const { right } = assignment;
  const isCreated = right.type === "CallExpression" && builtInPath(right.callee) === "Object.create";
  const isFresh = right.type === "ObjectExpression" || isCreated;
  const makers = right.type === "NewExpression" ? allOf(flow.originsOf(right))?.owners : undefined;
  if (!isFresh && !makers) return true;
  const receivers = [...(makers ?? [])].flatMap((each) => receiversOf(each, inventory));
  const sinks = localSinksOf(flow.sinksOf([assignment, ...receivers]));
  return !sinks?.uses.every(({ parent }) => parent?.type === "MemberExpression");
}
