// Removes what constants and purity make needless.
import type { Binding } from "../analysis/binding.js";
import { isValueUsed } from "../analysis/calls.js";
import { valueBehind } from "../analysis/definitions.js";
import { isPureCall, residueOf } from "../analysis/purity.js";
import { planPruning, planSwitchPruning, type Choice } from "../inliner/folding.js";
import * as build from "../syntax/build.js";
import type { Expression, Node, NodeOf, Statement } from "../syntax/tree.js";
import { isCallee, isFunction, isLexicalDeclaration, isStatement } from "../syntax/tree.js";
import { joined } from "./express.js";
import { withoutElse } from "./tidy.js";
import type { Workshop } from "./workshop.js";

/** Folds what needs no earlier edit. Gives the nodes that stand there instead, if it has folded. */
export function fold(node: Node, shop: Workshop): Node[] | undefined {
  switch (node.type) {
    case "IfStatement":
    case "WhileStatement":
    case "ForStatement":
    case "ConditionalExpression":
    case "LogicalExpression":
      return prune(node, shop);
    case "SwitchStatement":
      return pruneSwitch(node, shop);
    case "SequenceExpression":
      return unwrapCallee(node, shop);
    case "CallExpression":
    case "NewExpression": {
      if (shop.context.markedOnly || isValueUsed(node) || !isPureCall(node)) return undefined;
      const residue = residueOf(node);
      if (residue[0] === node) return undefined;
      const effects = joined(residue, node.start);
      shop.place(node, effects);
      return [effects];
    }
    default:
      return undefined;
  }
}

function prune(choice: Choice, shop: Workshop): Node[] | undefined {
  const { editor, context } = shop;
  if (context.markedOnly && choice.editedAt === undefined) return undefined;
  const pruning = planPruning(choice, context.facts);
  if (!pruning) return undefined;
  const { test, live, dead, hoisted } = pruning;
  const effects = test ? residueOf(test) : [];
  const names = declarationOf(hoisted, choice, shop);
  if (dead) editor.discard(dead);
  if (!isStatement(choice)) {
    const value = build.sequence(effects, live as Expression);
    shop.place(choice, value);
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
    editor.replace(choice.parent as Node, withoutElse(choice.parent as NodeOf<"IfStatement">));
  else editor.splice(choice, statements);
  return statements;
}

function pruneSwitch(choice: NodeOf<"SwitchStatement">, shop: Workshop): Node[] | undefined {
  const { editor, context } = shop;
  const pruning =
    context.markedOnly && choice.editedAt === undefined ? undefined : planSwitchPruning(choice, context.facts);
  if (!pruning) return undefined;
  const statements = [...declarationOf(pruning.hoisted, choice, shop), ...pruning.live];
  for (const dead of pruning.dead) editor.discard(dead);
  editor.splice(choice, statements);
  return statements;
}

/** Compilers write `(0, f)()`, which for a local function is just a call. */
function unwrapCallee(sequence: NodeOf<"SequenceExpression">, shop: Workshop): Node[] | undefined {
  const [first, callee, more] = sequence.expressions;
  if (!callee || more || first?.type !== "Literal" || !isCallee(sequence) || shop.context.markedOnly) return undefined;
  const isOnlyUse = callee.type === "Identifier" && callee.binding?.reads.length === 1 && callee.name !== "eval";
  if (!isFunction((isOnlyUse && valueBehind(callee)) || callee)) return undefined;
  shop.place(sequence, callee);
  return [callee];
}

function declarationOf(hoisted: readonly Binding[], at: Node, shop: Workshop): Statement[] {
  const declarators = hoisted.map((binding) => build.declarator(standInFor(binding, shop).mention(at.start)));
  return declarators.length > 0 ? [build.declaration("var", declarators)] : [];
}

/** A function in a block acts as a `var` that no binding stood for. */
function standInFor(binding: Binding, { editor }: Workshop): Binding {
  return binding.kind === "var" ? binding : Object.assign(editor.variable(binding.name), { pin: binding.pin });
}
