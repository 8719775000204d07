// Replaces the paths of the `define` option by their values.
import type { Binding } from "../../analysis/binding.js";
import { globalNamed } from "../../analysis/facts.js";
import * as build from "../../syntax/tree/build.js";
import type { Expression, Node } from "../../syntax/tree/nodes.js";
import { addCasts } from "../../syntax/typescript/dialect.js";
import type { Context } from "../context.js";
import { place } from "../editor/place.js";
import { asDefined } from "../editor/values.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { markedDeclaratorsOf, planSharing, planSubstitutions, planUsesOfGlobal } from "./plan.js";
import type { Define } from "./read.js";

export function defines(definitions: readonly Define[]): Rewrite {
  const withValues = definitions.filter((each): each is Required<Define> => each.value !== undefined);
  return { start: (context) => context.editor.overriding("define", () => applyDefines(withValues, context)) };
}

function applyDefines(defines: readonly Required<Define>[], context: RewriteContext): void {
  const { facts } = context;
  for (const substitution of planSubstitutions(defines, facts)) {
    const { define, reads } = substitution;
    const position = planSharing(substitution, facts);
    const shared = position && declareShared(define, position, context);
    for (const read of reads) {
      const value = shared?.createReference(read.start, "unproved") ?? valueOf(define, read.start, context);
      place(read, shared ? value : addCasts(value, context.types.castsForDefined(value)), context);
    }
  }
  for (const binding of defines.length > 0 ? [...facts.bindings] : []) {
    const define = defines.find(({ path }) => path.length === 1 && path[0] === binding.name);
    if (define) setMarkedVariable(binding, define, context);
  }
}

function valueOf({ value }: Required<Define>, at: number, context: Context): Expression {
  if ("path" in value) {
    const [root = "", ...names] = value.path;
    return names.reduce<Expression>(build.member, globalNamed(context.facts, root).createReference(at, "unproved"));
  }
  return asDefined(value.constant(at));
}

/** Declares a variable for an object that several reads must share, before the statement `position`. */
function declareShared(define: Required<Define>, position: Node, context: RewriteContext): Binding {
  const variable = context.editor.variable(`define_${define.path.join("_")}`);
  const value = valueOf(define, position.start, context);
  context.editor.insertBefore(position, [build.variable(variable.createDeclaration(position.start), value)]);
  return variable;
}

/** Gives a variable that is annotated with `@define` the value of the option. */
function setMarkedVariable(binding: Binding, define: Required<Define>, context: RewriteContext): void {
  const marked = markedDeclaratorsOf(binding);
  const [first] = marked;
  if (!first) return;
  const uses = planUsesOfGlobal(binding, marked, define);
  const defined = (at: Node) => valueOf(define, at.start, context);
  for (const declarator of marked) {
    if (declarator.init) context.editor.replace(declarator.init, defined(declarator));
    else context.editor.replace(declarator, build.declarator(declarator.id, defined(declarator)));
  }
  for (const use of uses) if (use.role) place(use, defined(first), context);
}
