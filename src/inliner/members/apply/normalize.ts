// Rewrites the ways in which an object is built up, such as `App || (App = {})` and later stores, into a declaration
// with a literal.
import type { Binding } from "../../../analysis/binding.js";
import * as build from "../../../syntax/tree/build.js";
import {
  lastOperandOf,
  parentOf,
  statementAround,
  withExport,
  type Declaration,
  type Declarator,
  type Expression,
  type FunctionNode,
  type Identifier,
  type Node,
  type Statement,
} from "../../../syntax/tree/nodes.js";
import { splitBefore } from "../../editor/declarations.js";
import { place } from "../../editor/place.js";
import { literalFor } from "../../literals.js";
import { subjectOfImmediate } from "../../log.js";
import type { RewriteContext } from "../../rewrite.js";
import type { NamespaceGuard, Promotion, Store } from "../plan/assignments.js";
import type { Entry, StoreFolding } from "../plan/enums.js";
import type { Normalization } from "../plan/normalize.js";
import type { DeadStore } from "../plan/stores.js";

export function applyNormalization(step: Normalization, binding: Binding, context: RewriteContext): void {
  switch (step.kind) {
    case "drop-dead-stores":
      return dropDeadStores(step.stores, context);
    case "drop-redundant-stores":
      return dropRedundantStores(step.stores, binding, context);
    case "drop-guard":
      return dropGuard(step.guard, context);
    case "drop-needless-store":
      return place(step.store, step.store.right, context);
    case "unwrap-block":
      return context.editor.splice(step.block, [...step.block.body]);
    case "promote":
      return promote(step.promotion, binding, context);
    case "enum-literal":
      return void toEnumLiteral(step.call, step.entries, context);
    case "hoist-effects":
      return hoistEffects(step.effects, step.declarator, context);
    case "fold-stores":
      return foldStores(step.folding, context);
  }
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
  const kind = old.kind;
  const isExported = withExport(old) !== old;
  const declaration = build.declaration(kind, [build.declarator(binding.createDeclaration(store.start), store.right)]);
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
export function toEnumLiteral(call: Node, entries: readonly Entry[], context: RewriteContext): Node {
  const literal = literalOf(entries, call.start);
  const subject = subjectOfImmediate((call as Node & { callee: FunctionNode }).callee);
  context.log.record(
    subject,
    "expression",
    () => [statementAround(call)],
    () => (place(call, literal, context), [statementAround(literal)]),
  );
  return literal;
}
