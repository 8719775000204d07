// Decides the next step in normalising a variable to one declaration with an object literal, which can then be split.
import type { Binding } from "../../../analysis/binding.js";
import type { Declarator, Expression, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { canRemoveAll, whyNotMoved, whyNotReplaced } from "../../gate.js";
import {
  planFirstGuard,
  planLeadingEffects,
  planNeedlessStore,
  planPromotion,
  planRedundantStores,
  planRepeatedDeclarators,
  type NamespaceGuard,
  type Promotion,
  type Store,
} from "./assignments.js";
import { planEnumLiteral, planStoreFolding, type Entry, type StoreFolding } from "./enums.js";
import { canRemoveStores, planDeadAssignments, type DeadStore } from "./stores.js";
import { planBlockUnwrapping } from "./wrappers.js";

export type Normalization =
  | { kind: "drop-dead-stores"; stores: readonly DeadStore[] }
  | { kind: "drop-redundant-stores"; stores: readonly Node[] }
  | { kind: "drop-guard"; guard: NamespaceGuard | Store }
  | { kind: "drop-needless-store"; store: Store }
  | { kind: "unwrap-block"; block: NodeOf<"BlockStatement"> }
  | { kind: "promote"; promotion: Promotion }
  | { kind: "enum-literal"; call: Node; entries: readonly Entry[] }
  | { kind: "hoist-effects"; effects: readonly Expression[]; declarator: Declarator }
  | { kind: "fold-stores"; folding: StoreFolding };

export function planNormalization(binding: Binding, context: Context): Normalization | undefined {
  const { kind, hiddenUse, writes, declarations } = binding;
  if (hiddenUse || (kind !== "var" && kind !== "let" && kind !== "const")) return undefined;
  const isAssigned = kind !== "const" && (writes.length > 0 || binding.hasEarlyUse || declarations.length > 1);
  const step = (isAssigned ? planForAssignments(binding, context) : undefined) ?? planForValue(binding, context);
  return step && !isReadByTools(binding, context) ? step : undefined;
}

/**
 * Whether another tool reads a declaration or a store of the variable. An annotation, too, needs its declaration
 * unchanged.
 */
function isReadByTools({ declarations, writes }: Binding, context: Context): boolean {
  if (declarations.some(({ parent }) => parent?.annotations !== undefined)) return true;
  return [...declarations, ...writes].some((target) => whyNotReplaced(target, undefined, context));
}

function planForAssignments(binding: Binding, context: Context): Normalization | undefined {
  const dead = planDeadAssignments(binding, context);
  if (dead && canRemoveStores(dead, context)) return { kind: "drop-dead-stores", stores: dead };
  const repeated = planRepeatedDeclarators(binding);
  if (repeated && canRemoveAll(repeated, context)) return { kind: "drop-redundant-stores", stores: repeated };
  const guard = planFirstGuard(binding, context.facts);
  if (guard && !whyNotReplaced(guard, guard.right, context)) return { kind: "drop-guard", guard };
  const redundant = planRedundantStores(binding, context.facts);
  if (redundant && canRemoveAll(redundant, context)) return { kind: "drop-redundant-stores", stores: redundant };
  const needless = planNeedlessStore(binding, context.facts);
  if (needless) return { kind: "drop-needless-store", store: needless };
  const block = planBlockUnwrapping(binding, context);
  if (block) return { kind: "unwrap-block", block };
  const promotion = planPromotion(binding, context.facts);
  if (!promotion || whyNotMoved(promotion.store.right, context)) return undefined;
  return canRemoveAll([promotion.declarator], context) ? { kind: "promote", promotion } : undefined;
}

function planForValue(binding: Binding, context: Context): Normalization | undefined {
  const declarator = binding.declarations[0]?.parent;
  if (declarator?.type !== "VariableDeclarator" || !declarator.init) return undefined;
  const { init } = declarator;
  const entries = planEnumLiteral(init, context);
  if (entries) return { kind: "enum-literal", call: init, entries };
  const effects = planLeadingEffects(declarator, binding);
  if (effects && !whyNotMoved(init, context) && canRemoveAll([init], context))
    return { kind: "hoist-effects", effects, declarator };
  const folding = planStoreFolding(declarator, binding, context.facts);
  if (!folding) return undefined;
  const stores = folding.folded.map(({ node }) => node);
  return canRemoveAll(stores, context) ? { kind: "fold-stores", folding } : undefined;
}
