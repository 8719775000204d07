// Removes the calls that the `drop` option names, with their arguments. The user has asked for it, so the gate is not
// asked.
import type { Binding } from "../../analysis/binding.js";
import type { Facts } from "../../analysis/facts.js";
import { voidZero } from "../../syntax/tree/build.js";
import { contains, isCallee, isInWith, parentOf, type Node } from "../../syntax/tree/nodes.js";
import { place } from "../editor/place.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { followPath, memberOf } from "./plan.js";
import { mayStartAtVariable, type Define } from "./read.js";

export function drops(definitions: readonly Define[]): Rewrite {
  const paths = definitions.flatMap(({ path, value }) => (value ? [] : [path]));
  const dropAll = (context: RewriteContext) => {
    for (const call of paths.flatMap((path) => callsOf(path, context.facts))) drop(call, context);
  };
  return { start: (context) => context.editor.overriding("define", () => dropAll(context)) };
}

function drop(call: Node, context: RewriteContext): void {
  // The call may have been removed with the arguments of another.
  if (!contains(context.facts.program, call)) return;
  const parent = parentOf(parentOf(call).type === "ChainExpression" ? parentOf(call) : call);
  if (parent.type === "ExpressionStatement") context.editor.splice(parent, []);
  else place(call, voidZero(call.start), context);
}

function callsOf(path: readonly string[], facts: Facts): Node[] {
  const [name = "", ...members] = path;
  const variables = mayStartAtVariable(path) ? facts.bindings : [];
  const isRoot = (binding: Binding) => binding.name === name && binding.scope === facts.program;
  const roots = [facts.globals.get(name) ?? [], variables.filter(isRoot)].flat();
  return roots.flatMap(({ reads }) =>
    reads.flatMap((read) => {
      const named = followPath(read, members);
      const method = memberOf(named, (key) => !isInherited(key)) ?? named;
      const callee = memberOf(method, (key) => key === "call" || key === "apply") ?? method;
      const call = callee && isCallee(callee) ? parentOf(callee) : undefined;
      return call?.type === "CallExpression" && !isInWith(read) && !isResultNeeded(call) ? call : [];
    }),
  );
}

// A method that all functions inherit does not do what the path stands for, so its call stays:
//   const log = console.debug.bind(console);  log("saved");
function isInherited(key: string): boolean {
  return key in Function.prototype;
}

// A call stays where its result is called or has a member read, since `undefined` would throw there:
//   logger.trace("saved").then(flush);
function isResultNeeded(call: Node): boolean {
  const parent = parentOf(call);
  return isCallee(call) || (parent.type === "MemberExpression" && parent.object === call);
}
