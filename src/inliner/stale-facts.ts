// Some facts that forbid rewrites, such as "this function calls `eval`", are gathered only when a text is parsed. If
// edits have removed the code behind such a fact, another round is requested: the output is parsed and rewritten again.
import { bindingOf } from "../analysis/binding.js";
import { bodyOf } from "../analysis/body.js";
import { isTrustedGlobal } from "../analysis/built-ins.js";
import { hasLostCompletionValue } from "../analysis/tool-patterns/completion.js";
import { hasUncountedFrame } from "../analysis/tool-patterns/stack.js";
import { contains, isFunction, type Identifier, type Node } from "../syntax/tree/nodes.js";
import type { RewriteContext } from "./rewrite.js";

export function requestRoundForStaleFacts({ editor, types }: RewriteContext): void {
  const { facts, lostUses } = editor;
  const isGone = (node: Node) => !contains(facts.program, node);
  // The names in types and JSX are listed by their offset in the parsed text, so the lists do not follow edits.
  if (types.hasUnseenUses) editor.requestRound("types");
  // Whether a moved declaration has kept its annotation is only known once it is printed.
  if (facts.annotated.some(hasBeenDeclaredAnew)) editor.requestRound("annotation");
  if (hasLostCompletionValue(facts)) editor.requestRound("script-result");
  if (hasUncountedFrame(facts)) editor.requestRound("stack");
  if ([...facts.dynamicNodes.keys()].some(isGone)) editor.requestRound("dynamic-scope");
  for (const binding of lostUses) {
    const { hiddenUse, kind } = binding;
    if (hiddenUse === "block-function" || hiddenUse === "redeclared" || hiddenUse === "with")
      editor.requestRound(hiddenUse);
    if (kind === "arguments" && hasAliasedParameter(binding.scope)) editor.requestRound("arguments");
    const isTrusted = kind === "global" && isTrustedGlobal(binding, facts.globals, facts.sourceType === "commonjs");
    if (isTrusted && !binding.isBuiltIn) editor.requestRound("built-in");
  }
}

/** Whether `arguments` aliases a parameter of a function, or a local that a rewrite has made of such a parameter. */
function hasAliasedParameter(fn: Node): boolean {
  if (!isFunction(fn)) return false;
  return [...fn.params.map(bindingOf), ...bodyOf(fn).locals].some((each) => each?.isAliased);
}

function hasBeenDeclaredAnew({ binding }: Identifier): boolean {
  return binding !== undefined && binding.isRelocated && binding.declarations.length > 0;
}
