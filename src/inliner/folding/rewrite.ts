// Removes what constants and purity make needless.
import type { Binding } from "../../analysis/binding.js";
import { isValueUsed } from "../../analysis/calls.js";
import { valueBehind } from "../../analysis/definitions.js";
import { isPureCall, residueOf } from "../../analysis/purity.js";
import * as build from "../../syntax/tree/build.js";
import {
  isCallee,
  isFunction,
  isLexicalDeclaration,
  isStatement,
  type Expression,
  type Node,
  type NodeOf,
  type Statement,
} from "../../syntax/tree/nodes.js";
import { place } from "../editor/place.js";
import { whyNotReplaced } from "../gate.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { planPruning, planSwitchPruning, type Choice } from "./plan.js";

export const folding: Rewrite = {
  enter: {
    IfStatement: prune,
    WhileStatement: prune,
    ForStatement: prune,
    ConditionalExpression: prune,
    LogicalExpression: prune,
    SwitchStatement: pruneSwitch,
    SequenceExpression: unwrapCallee,
    CallExpression: dropPureCall,
    NewExpression: dropPureCall,
  },
};

function dropPureCall(call: NodeOf<"CallExpression" | "NewExpression">, context: RewriteContext): Node[] | undefined {
  if (context.markedOnly || isValueUsed(call) || !isPureCall(call)) return undefined;
  const residue = residueOf(call);
  if (residue[0] === call) return undefined;
  const effects = build.joined(residue, call.start);
  if (whyNotReplaced(call, effects, context)) return undefined;
  place(call, effects, context);
  return [effects];
}

export function prune(choice: Choice, context: RewriteContext): Node[] | undefined {
  const { editor } = context;
  if (context.markedOnly && choice.editedAt === undefined) return undefined;
  const pruning = planPruning(choice, context);
  if (!pruning) return undefined;
  const { test, live, dead, hoisted } = pruning;
  const effects = test ? residueOf(test) : [];
  const names = declarationOf(hoisted, choice, context);
  if (dead) editor.discard(dead);
  if (!isStatement(choice)) {
    const value = build.sequence(effects, live as Expression);
    place(choice, value, context);
    return [value];
  }
  const isBare = live?.type === "BlockStatement" && !live.body.some(isLexicalDeclaration);
  const kept = isBare
    ? live.body
    : live && isLexicalDeclaration(live)
      ? [build.block([live as Statement], live.start)]
      : live
        ? [live as Statement]
        : [];
  const statements = [...names, ...effects.map(build.statement), ...kept];
  const isElse = choice.parent?.type === "IfStatement" && choice.parent.alternate === choice;
  if (statements.length === 0 && isElse)
    editor.replace(choice.parent as Node, build.withoutElse(choice.parent as NodeOf<"IfStatement">));
  else editor.splice(choice, statements);
  return statements;
}

function pruneSwitch(choice: NodeOf<"SwitchStatement">, context: RewriteContext): Node[] | undefined {
  const { editor } = context;
  const pruning = context.markedOnly && choice.editedAt === undefined ? undefined : planSwitchPruning(choice, context);
  if (!pruning) return undefined;
  const statements = [...declarationOf(pruning.hoisted, choice, context), ...pruning.live];
  for (const dead of pruning.dead) editor.discard(dead);
  editor.splice(choice, statements);
  return statements;
}

/** Compilers write `(0, f)()`, which for a local function is just a call. */
function unwrapCallee(sequence: NodeOf<"SequenceExpression">, context: RewriteContext): Node[] | undefined {
  const [first, callee, more] = sequence.expressions;
  if (!callee || more || first?.type !== "Literal" || !isCallee(sequence) || context.markedOnly) return undefined;
  const isOnlyUse = callee.type === "Identifier" && callee.binding?.reads.length === 1 && callee.name !== "eval";
  if (!isFunction((isOnlyUse && valueBehind(callee)) || callee) || whyNotReplaced(sequence, callee, context))
    return undefined;
  place(sequence, callee, context);
  return [callee];
}

function declarationOf(hoisted: readonly Binding[], at: Node, context: RewriteContext): Statement[] {
  const declarators = hoisted.map((binding) => build.declarator(standInFor(binding, context).mention(at.start)));
  return declarators.length > 0 ? [build.declaration("var", declarators)] : [];
}

/** A function in a block acts as a `var` that no binding stood for. */
function standInFor(binding: Binding, { editor }: RewriteContext): Binding {
  return binding.kind === "var" ? binding : Object.assign(editor.variable(binding.name), { pin: binding.pin });
}
