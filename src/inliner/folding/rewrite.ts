// Removes the branches that a constant test never takes, and the pure calls whose value is not used.
import type { Binding } from "../../analysis/binding.js";
import * as build from "../../syntax/tree/build.js";
import { isLexicalDeclaration, isStatement } from "../../syntax/tree/nodes.js";
import type { Expression, Invocation, Node, NodeOf, Statement } from "../../syntax/tree/nodes.js";
import { place } from "../editor/place.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { planDirectCall, planPruning, planPureCall, planSwitchPruning, type Choice } from "./plan.js";

export const folding: Rewrite = {
  enter: {
    IfStatement: prune,
    WhileStatement: prune,
    ForStatement: prune,
    ConditionalExpression: prune,
    LogicalExpression: prune,
    SwitchStatement: pruneSwitch,
    SequenceExpression: (callee, context) => replace(callee, planDirectCall(callee, context), context),
    CallExpression: dropPureCall,
    NewExpression: dropPureCall,
  },
};

function dropPureCall(call: Invocation, context: RewriteContext): Node[] | undefined {
  return replace(call, planPureCall(call, context), context);
}

function replace(old: Node, value: Expression | undefined, context: RewriteContext): Node[] | undefined {
  if (value) place(old, value, context);
  return value && [value];
}

/**
 * Replaces a branch, loop or operator with a known test by the part that runs. Gives the new nodes, if it has done so.
 */
export function prune(choice: Choice, context: RewriteContext, passes?: boolean): Node[] | undefined {
  const { editor } = context;
  const pruning = planPruning(choice, context, passes);
  if (!pruning) return undefined;
  const { effects, live, dead, hoisted } = pruning;
  const names = declarationOf(hoisted, choice, context);
  if (dead) editor.discard(dead);
  if (!isStatement(choice)) return replace(choice, build.sequence(effects, live as Expression), context);
  const kept = live ? statementsOfBranch(live as Statement) : [];
  const statements = [...names, ...effects.map(build.statement), ...kept];
  const isElse = choice.parent?.type === "IfStatement" && choice.parent.alternate === choice;
  if (statements.length === 0 && isElse)
    editor.replace(choice.parent as Node, build.withoutElse(choice.parent as NodeOf<"IfStatement">));
  else editor.splice(choice, statements);
  return statements;
}

/**
 * The statements that replace an `if` whose branch is taken. The braces stay if the branch declares names for its
 * block.
 */
function statementsOfBranch(branch: Statement): Statement[] {
  if (branch.type === "BlockStatement" && !branch.body.some(isLexicalDeclaration)) return branch.body;
  return [isLexicalDeclaration(branch) ? build.block([branch], branch.start) : branch];
}

function pruneSwitch(choice: NodeOf<"SwitchStatement">, context: RewriteContext): Node[] | undefined {
  const { editor } = context;
  const pruning = planSwitchPruning(choice, context);
  if (!pruning) return undefined;
  const statements = [...declarationOf(pruning.hoisted, choice, context), ...pruning.live];
  for (const dead of pruning.dead) editor.discard(dead);
  editor.splice(choice, statements);
  return statements;
}

/** Declares the variables that dead code had hoisted, since live code may still refer to them. */
export function declarationOf(hoisted: readonly Binding[], at: Node, context: RewriteContext): Statement[] {
  const declarators = hoisted.map((binding) =>
    build.declarator(standInFor(binding, context).createDeclaration(at.start)),
  );
  return declarators.length > 0 ? [build.declaration("var", declarators)] : [];
}

/**
 * The binding to declare for a hoisted name. A sloppy function in a block also declares a `var`, which has no binding
 * yet.
 */
function standInFor(binding: Binding, { editor }: RewriteContext): Binding {
  return binding.kind === "var" ? binding : editor.variable(binding.name, binding.hiddenUse);
}
