// A few facts are gathered once, and forbid rewrites. Where the code that gave rise to one has gone, only a new reading
// of the text finds what is now allowed.
import { bodyOf } from "../analysis/body.js";
import { isTrustedGlobal } from "../analysis/built-ins.js";
import { hasLostCompletionValue } from "../analysis/spellings/completion.js";
import { contains, isFunction, type Identifier, type Node } from "../syntax/tree/nodes.js";
import type { RewriteContext } from "./rewrite.js";

export function requestRoundForStaleFacts({ editor, types }: RewriteContext): void {
  const { facts, lostUses } = editor;
  const isGone = (node: Node) => !contains(facts.program, node);
  // The names in types and elements are listed by their place in the text that was read.
  if (types.hasUnseenUses) editor.requestRound("types");
  // Only the text shows which annotations have come along with the code that they spoke of.
  if (facts.annotated.some(hasBeenDeclaredAnew)) editor.requestRound("annotation");
  if (hasLostCompletionValue(facts)) editor.requestRound("script-result");
  if ([...facts.dynamicNodes.keys()].some(isGone)) editor.requestRound("dynamic-scope");
  for (const binding of lostUses) {
    const { pin, kind } = binding;
    if (pin === "block-function" || pin === "redeclared" || pin === "with") editor.requestRound(pin);
    if (kind === "arguments" && hasAliasedParameter(binding.scope)) editor.requestRound("arguments");
    const isTrusted = kind === "global" && isTrustedGlobal(binding, facts.globals, facts.sourceType === "commonjs");
    if (isTrusted && !binding.isBuiltIn) editor.requestRound("built-in");
  }
}

/** A parameter may have become a local by now, and the locals of a function that was inlined have left it. */
function hasAliasedParameter(fn: Node): boolean {
  if (!isFunction(fn)) return false;
  const parameters = fn.params.map((each) => (each.type === "Identifier" ? each.binding : undefined));
  return [...parameters, ...bodyOf(fn).locals].some((each) => each?.isAliased);
}

function hasBeenDeclaredAnew({ binding }: Identifier): boolean {
  return binding !== undefined && binding.isRelocated && binding.declarations.length > 0;
}
