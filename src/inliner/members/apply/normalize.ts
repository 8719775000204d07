// Rewrites the ways in which an object is built up, such as `App || (App = {})` and later stores, into a declaration
// with a literal.
import type { Binding } from "../../../analysis/binding.js";
import * as build from "../../../syntax/tree/build.js";
import { lastOperandOf, parentOf, statementAround, withExport } from "../../../syntax/tree/nodes.js";
import type { Declaration, Declarator, Expression, Identifier, Node, Statement } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { splitBefore } from "../../editor/declarations.js";
import { place } from "../../editor/place.js";
import { whyNotReplaced } from "../../gate.js";
import { literalFor } from "../../literals.js";
import type { RewriteContext } from "../../rewrite.js";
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
} from "../plan/assignments.js";
import { planEnumLiteral, planStoreFolding, type Entry, type EnumBlock, type StoreFolding } from "../plan/enums.js";
import { planDeadAssignments, type DeadStore } from "../plan/stores.js";
import { planBlockUnwrapping } from "../plan/wrappers.js";

/** Takes all steps at once, before the function of a namespace or an enum is inlined like any other. */
export function normalize(binding: Binding, context: RewriteContext): true | undefined {
  const { kind, hiddenUse } = binding;
  if (hiddenUse || (kind !== "var" && kind !== "let" && kind !== "const") || !takeStep(binding, context))
    return undefined;
  while (takeStep(binding, context));
  context.editor.touched.add(binding);
  return true;
}

/** Applies the first plan that there is for a variable. Returns whether there was one. */
function takeStep(binding: Binding, context: RewriteContext): boolean {
  const take = <Plan>(plan: Plan | undefined, apply: (plan: Plan, context: RewriteContext) => void) => {
    if (!plan || isReadByTools(binding, context)) return false;
    apply(plan, context);
    return true;
  };
  const { kind, writes, declarations, hasEarlyUse } = binding;
  const isAssigned = kind !== "const" && (writes.length > 0 || hasEarlyUse || declarations.length > 1);
  const hasChangedStores =
    isAssigned &&
    (take(planDeadAssignments(binding, context), dropDeadStores) ||
      take(planRepeatedDeclarators(binding, context), (nodes) => dropRedundantStores(nodes, binding, context)) ||
      take(planFirstGuard(binding, context), dropGuard) ||
      take(planRedundantStores(binding, context), (nodes) => dropRedundantStores(nodes, binding, context)) ||
      take(planNeedlessStore(binding, context.facts), (store) => place(store, store.right, context)) ||
      take(planBlockUnwrapping(binding, context), (block) => context.editor.splice(block, [...block.body])) ||
      take(planPromotion(binding, context), (promotion) => promote(promotion, binding, context)));
  const declarator = declarations[0]?.parent;
  if (hasChangedStores || declarator?.type !== "VariableDeclarator" || !declarator.init) return hasChangedStores;
  return (
    take(planEnumLiteral(declarator.init, context), toEnumLiteral) ||
    take(planLeadingEffects(declarator, binding, context), (effects) => hoistEffects(effects, declarator, context)) ||
    take(planStoreFolding(declarator, binding, context), foldStores)
  );
}

/**
 * Whether another tool reads a declaration or a store of the variable. An annotation, too, needs its declaration
 * unchanged.
 */
function isReadByTools({ declarations, writes }: Binding, context: Context): boolean {
  if (declarations.some(({ parent }) => parent?.annotations !== undefined)) return true;
  return [...declarations, ...writes].some((target) => whyNotReplaced(target, undefined, context));
}

export function dropDeadStores(stores: readonly DeadStore[], context: RewriteContext): void {
  for (const { store, isInert } of stores) {
    if (isInert) dropEffect(store, context);
    else place(store, store.right, context);
  }
}

/** Removes a declarator, or an expression whose value is not used. */
export function dropEffect(node: Node, { editor }: RewriteContext): void {
  const parent = parentOf(node);
  if (node.type === "VariableDeclarator") editor.removeDeclaration(node);
  else if (parent.type === "ExpressionStatement") editor.removeDeclaration(parent);
  else editor.replace(node, build.voidZero(node.start));
}

function dropRedundantStores(stores: readonly Node[], binding: Binding, context: RewriteContext): void {
  for (const store of new Set(stores)) {
    if (!store.parent) continue;
    if (store.type === "VariableDeclarator") context.editor.removeDeclaration(store);
    else place(store, binding.createReference(store.start, "inherited"), context);
  }
}

/** Turns `App || (App = {})` or `App ||= {}` into `App = {}`, where nothing can have set the variable yet. */
function dropGuard(guard: NamespaceGuard | Store, context: RewriteContext): void {
  const { type, left, right } = guard;
  place(guard, type === "LogicalExpression" ? right : build.assign(left as Identifier, right), context);
}

/** Turns `var a = (f(), {})` into `f(); var a = {}`. */
function hoistEffects(effects: readonly Expression[], declarator: Declarator, { editor }: RewriteContext): void {
  const sequence = declarator.init as Expression;
  splitBefore(declarator, editor);
  editor.insertBefore(parentOf(declarator), effects.map(build.statement));
  editor.replace(sequence, lastOperandOf(sequence));
}

/** Turns `var a; … a = value;` into `… var a = value;`. */
function promote({ store, declarator }: Promotion, binding: Binding, { editor }: RewriteContext): void {
  const holder = parentOf(store);
  if (holder.type === "SequenceExpression" && holder.parent?.type === "ExpressionStatement") {
    editor.splice(holder.parent, holder.expressions.map(build.statement));
  }
  const old = parentOf(declarator) as Declaration;
  const isExported = withExport(old) !== old;
  const declaration = build.declaration(old.kind, [
    build.declarator(binding.createDeclaration(store.start), store.right),
  ]);
  const exported = build.make("ExportNamedDeclaration", store.start, { declaration, specifiers: [], attributes: [] });
  const made: Statement = isExported ? exported : declaration;
  const statement = statementAround(store);
  if (store.parent === statement) editor.replace(statement, made);
  else {
    editor.insertBefore(statement, [made]);
    editor.replace(store, binding.createReference(store.start, "follows-declaration"));
  }
  if (isExported && old.declarations.length === 1) editor.removeDeclaration(withExport(old));
  else editor.removeDeclaration(declarator);
}

/** Moves the constant stores that follow a literal into it: `var a = {}; a.b = 1;` becomes `var a = { b: 1 };`. */
function foldStores({ literal, entries, folded }: StoreFolding, context: RewriteContext): void {
  for (const { node, rest } of folded.toReversed()) {
    if (rest) context.editor.replace(node, rest);
    else dropEffect(node, context);
  }
  context.editor.replace(literal, literalOf(entries, literal.start));
}

/** Builds an object literal. Where a key comes twice, the later value wins, as the later store did. */
function literalOf(entries: readonly Entry[], at: number): Expression {
  const properties = [...new Map(entries.map((entry) => [entry.name, entry])).values()].map(({ name, value, at }) => {
    const isBare = /^(?:[A-Za-z_$][\w$]*|0|[1-9]\d{0,14})$/.test(name);
    return build.property(isBare ? build.name(name, at) : literalFor(name, at), literalFor(value, at));
  });
  return build.object(properties, at);
}

/** Replaces the function that TypeScript emits for an enum by the object that it builds. */
export function toEnumLiteral({ call, fn, entries }: EnumBlock, context: RewriteContext): Node {
  const literal = literalOf(entries, call.start);
  context.log.recordImmediate(fn, "expression", () => (place(call, literal, context), [statementAround(literal)]));
  return literal;
}
