// Replaces the calls of compilers' helpers by plain syntax, and drops those that have no effect that could be seen.
import { contains, parentOf, type CallNode, type Node } from "../../syntax/tree/nodes.js";
import { place } from "../editor/place.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { Recogniser } from "../shapes/recogniser.js";
import { canCall, isHelperCall, nameSetterOf, planHelperCall } from "./plan.js";
import { HELPERS } from "./templates.js";

export function helpers(): Rewrite {
  /** The calls to try again. An edit anywhere may remove the last read of a name, or the last argument that is no key. */
  const declined = new Set<CallNode>();

  const tryCall = (call: CallNode, context: RewriteContext): Node[] | undefined => {
    const recogniser = new Recogniser(HELPERS);
    if (!isHelperCall(call, recogniser)) return undefined;
    // Babel nests a call for each property, and only the innermost has the literal.
    const [inner] = call.arguments;
    if (inner?.type === "CallExpression") tryCall(inner, context);
    const replacement = planHelperCall(call, recogniser, context);
    if (!replacement) return void declined.add(call);
    const block = staticBlockOf(call);
    if (block) context.editor.removeItem(block);
    else place(replacement.old, replacement.value, context);
    return block ? [] : [replacement.value];
  };

  return {
    enter: { CallExpression: tryCall },
    afterDrain(context) {
      const calls = [...declined];
      declined.clear();
      for (const call of calls) if (contains(context.facts.program, call)) tryCall(call, context);
      mergeNameSetters([...declined], context);
    },
  };
}

/**
 * Redirects the calls of all copies of `__name` to the first copy. `duplicates/` cannot merge them, since each reads its
 * own variable for `Object.defineProperty`.
 */
function mergeNameSetters(calls: readonly CallNode[], context: RewriteContext): void {
  const recogniser = new Recogniser(HELPERS);
  const setters = calls.map((call) => nameSetterOf(call, recogniser, context));
  const [first] = setters.filter((each) => each !== undefined).sort((a, b) => a.binding.order - b.binding.order);
  if (!first) return;
  const merged = calls.filter(
    (call, index) => setters[index] && setters[index].binding !== first.binding && canCall(first, call, context),
  );
  for (const { callee } of merged)
    context.editor.replace(callee, first.binding.createReference(callee.start, "unproved"));
}

/** The block of `static { __name(this, "Model"); }`. */
function staticBlockOf(call: CallNode): Node | undefined {
  const block = parentOf(call).type === "ExpressionStatement" ? parentOf(parentOf(call)) : undefined;
  const isAll =
    block?.type === "StaticBlock" && block.body.length === 1 && call.arguments[0]?.type === "ThisExpression";
  return isAll ? block : undefined;
}
