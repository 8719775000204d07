// Puts the values of the `define` option in place.
import { enclosingFunctionOf, type Binding } from "../../analysis/binding.js";
import { isAnnotated, isLoopVariable } from "../../analysis/definitions.js";
import { globalNamed } from "../../analysis/facts.js";
import { standsAfter } from "../../analysis/initialization.js";
import * as build from "../../syntax/tree/build.js";
import {
  isDirective,
  parentOf,
  type Declarator,
  type Expression,
  type Identifier,
  type Node,
} from "../../syntax/tree/nodes.js";
import { walk } from "../../syntax/tree/walk.js";
import { addCasts } from "../../syntax/typescript/dialect.js";
import type { Context } from "../context.js";
import { place } from "../editor/place.js";
import { isDeclaredAround } from "../names.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { readsOf, type Define } from "./plan.js";

export function defines(definitions: readonly Define[]): Rewrite {
  return { start: (context) => applyDefines(definitions, context) };
}

function applyDefines(defines: readonly Define[], context: RewriteContext): void {
  const { facts } = context;
  const sites = defines.map((define) => ({ define, reads: readsOf(define.path, facts) }));
  const replaced = new Set<Node>();
  for (const { define, reads } of sites) {
    // A longer path has taken the reads that are part of it.
    const free = reads.filter((read) => !isPartOf(read, replaced) && !isHidden(define, read));
    const shared = free.length > 1 ? share(define, context) : undefined;
    for (const read of free) {
      replaced.add(read);
      place(read, shared?.mention(read.start) ?? typed(valueOf(define, read.start, context), context), context);
    }
  }
  for (const binding of defines.length > 0 ? [...facts.bindings] : []) {
    const define = defines.find(({ path }) => path.length === 1 && path[0] === binding.name);
    if (define) setMarkedVariable(binding, define, context);
  }
}

function typed(value: Expression, { types }: Context): Expression {
  return addCasts(value, types.castsForDefined(value));
}

function isPartOf(node: Node, replaced: Set<Node>): boolean {
  let at = node;
  while (at.parent?.type === "MemberExpression" && at.parent.object === at) at = at.parent;
  return at !== node && replaced.has(at);
}

function isHidden({ value }: Define, read: Node): boolean {
  return "path" in value && isDeclaredAround(read, value.path[0] as string);
}

function valueOf({ value }: Define, at: number, context: Context): Expression {
  if ("path" in value) {
    const [root = "", ...names] = value.path;
    return names.reduce<Expression>(build.member, globalNamed(context.facts, root).mention(at));
  }
  const constant = value.constant();
  walk(constant, (node) => {
    node.start = node.end = at;
    return true;
  });
  return constant;
}

/** All reads of an object get the same one, except in a classic script, where a variable for it would be a global. */
function share(define: Define, context: RewriteContext): Binding | undefined {
  const { program, sourceType } = context.facts;
  const first = program.body.find((each) => !isDirective(each) && each.type !== "ImportDeclaration");
  if (!first || sourceType === "script" || !("isObject" in define.value && define.value.isObject)) return undefined;
  const variable = context.editor.variable(`define_${define.path.join("_")}`);
  const declarator = build.declarator(variable.mention(first.start), valueOf(define, first.start, context));
  context.editor.insertBefore(first, [build.declaration("var", [declarator])]);
  return variable;
}

function setMarkedVariable(binding: Binding, define: Define, context: RewriteContext): void {
  const marked = binding.declarations.filter(isMarkedForDefine);
  const defined = (at: Node) => valueOf(define, at.start, context);
  for (const id of marked) {
    const declaration = parentOf(id) as Declarator;
    if (declaration.init) context.editor.replace(declaration.init, defined(declaration));
    else context.editor.replace(declaration, build.declarator(id, defined(declaration)));
  }
  const [first] = marked;
  if (!first || marked.length < binding.declarations.length) return;
  // The annotation vouches that no other script writes the variable, and that no function reads it early.
  const isPrimitive = "isObject" in define.value && !define.value.isObject;
  if (binding.pin !== "script-global" || binding.writes.length > 0 || !isPrimitive) return;
  const isLate = (use: Identifier) => use.isSet || marked.some((id) => standsAfter(parentOf(id), use));
  for (const use of [...binding.reads])
    if (isLate(use) || enclosingFunctionOf(use) !== binding.scope) place(use, defined(first), context);
}

function isMarkedForDefine(id: Identifier): boolean {
  const declaration = parentOf(id);
  if (declaration.type !== "VariableDeclarator" || declaration.id !== id || isLoopVariable(declaration)) return false;
  return isAnnotated({ declaration, value: declaration.init ?? undefined }, "define");
}
