// Turns the members of an object into variables (scalar replacement).
import type { Property } from "acorn";
import type { Binding, Proof } from "../../../analysis/binding.js";
import { isValueUsed } from "../../../analysis/calls.js";
import { namerOf, variableScopeOf } from "../../../analysis/declarations.js";
import type { Definition } from "../../../analysis/definitions.js";
import { sideEffectsOf } from "../../../analysis/purity.js";
import * as build from "../../../syntax/tree/build.js";
import {
  isAnonymous,
  isCallee,
  isFunction,
  parentOf,
  type Declaration,
  type Declarator,
  type Expression,
  type FunctionNode,
  type Node,
  type NodeOf,
  type Statement,
} from "../../../syntax/tree/nodes.js";
import { isolate, splitBefore } from "../../editor/declarations.js";
import { toFunction } from "../../editor/keywords.js";
import { place, unnamed } from "../../editor/place.js";
import { copyFor } from "../../editor/values.js";
import { literalFor } from "../../literals.js";
import type { RewriteContext } from "../../rewrite.js";
import { enumKeyOf } from "../plan/enums.js";
import type { Access, Member } from "../plan/object-uses.js";
import { isOnlyStoredTo, isOnlyTakenToCall, statementOf, type Split } from "../plan/split.js";
import { dropEffect } from "./normalize.js";

/** Turns `const { a } = value` into `const object = value; const { a } = object`. Gives the definition of `object`. */
export function nameValueOf(declarator: Declarator, { editor }: RewriteContext): Definition {
  const value = declarator.init as Expression;
  const binding = editor.variable("object");
  const declaration = build.declarator(binding.createDeclaration(value.start), value);
  const { kind } = parentOf(declarator) as Declaration;
  splitBefore(declarator, editor);
  editor.swap(value, binding.createReference(value.start, "follows-declaration"));
  editor.insertBefore(statementOf(declarator), [build.declaration(kind === "var" ? kind : "const", [declaration])]);
  return { binding, declaration, value };
}

/** Splits an object. Gives the resulting statements, for the report. */
export function applySplit({ uses, leaving, known }: Split, object: Definition, context: RewriteContext): Node[] {
  const { binding, declaration } = object;
  const { editor } = context;
  // Copy the known values first, since the edits below may replace the originals.
  const copies = known.map(({ access, value }) => ({ access, value: copyFor(access, value, context) }));
  for (const argument of uses.wrapperArguments) editor.replace(argument, build.voidZero(argument.start));
  for (const alias of uses.aliases)
    if (alias.parent) editor.replace(alias, binding.createReference(alias.start, "inherited"));
  for (const call of uses.freezes) dropEffect(call, context);
  for (const { writes } of leaving) for (const write of writes) detachEnumKey(write, context);
  for (const { access, value } of copies) replaceAccess(access, value, context);

  const variables = new Map<Member, Binding>();
  for (const member of leaving) {
    if (!isOnlyStoredTo(member)) variables.set(member, editor.variable(nameFor(member, binding, context)));
  }
  // A declared function is hoisted, but the variables for its members are not:
  //   log(run.count);  function run() {}  run.count = 1;
  const proof = declaration.type === "FunctionDeclaration" ? "unproved" : "inherited";
  for (const [member, variable] of variables) redirect(member, variable, proof, context);
  for (const member of leaving) if (!variables.has(member)) dropStores(member, context);
  takePatternsApart(variables, proof, context);
  if (leaving.length === 0) return [statementOf(declaration)];

  const isEmptied = uses.shape.properties.length === leaving.flatMap(({ properties }) => properties).length;
  const isObjectRemoved = isEmptied && binding.reads.length === 0 && !uses.shape.fn;
  if (declaration.type === "VariableDeclarator") (isObjectRemoved ? isolate : splitBefore)(declaration, editor);
  const statements = leaving.flatMap((member) => declare(member, variables.get(member), object, context));
  if (isObjectRemoved && statements.length === 0) editor.removeDeclaration(declaration);
  else if (isObjectRemoved) editor.splice(statementOf(declaration), statements);
  else {
    editor.insertBefore(statementOf(declaration), statements);
    for (const { properties } of leaving) for (const property of properties) editor.removeItem(property);
  }
  return isObjectRemoved ? statements : [...statements, statementOf(declaration)];
}

/**
 * The name for a member's variable, such as `box$size`. It must not start with the prefix that marks a function for
 * inlining.
 */
function nameFor(member: Member, object: Binding, { prefix }: RewriteContext): string {
  const name = `${object.name}$${member.name.replace(/[^\w$]/g, "_")}`;
  return prefix && name.startsWith(prefix) ? `$${name}` : name;
}

/** `Size[Size.Small = 0] = "Small"` becomes `Size.Small = 0, Size[0] = "Small"`. */
function detachEnumKey(write: Access, { editor }: RewriteContext): void {
  const name = enumKeyOf(write);
  if (name === undefined) return;
  const key = write.property as Expression;
  const store = parentOf(write) as Expression;
  editor.swap(key, literalFor(name, key.start));
  editor.replace(store, build.sequence([key], store));
}

function replaceAccess(access: Access, value: Expression, context: RewriteContext): void {
  const { parent } = access;
  const [first, , more] = parent?.type === "SequenceExpression" && isCallee(parent) ? parent.expressions : [];
  // The comma in `(0, tools.cut)()` only kept the object from being `this`, so it goes with the access.
  place(first?.type === "Literal" && !more ? parentOf(access) : access, value, context);
}

/** Replaces each read, call and write of a member by its variable. */
function redirect(member: Member, variable: Binding, proof: Proof, context: RewriteContext): void {
  const { editor } = context;
  for (const { parent } of member.writes) {
    const value = parent?.type === "AssignmentExpression" || parent?.type === "AssignmentPattern" ? parent.right : null;
    // A store to a property gives a function no name, but a store to a variable would.
    if (!value || !isAnonymous(value) || namerOf(value)) continue;
    if (isFunction(value) && isOnlyTakenToCall(value, member) && !isValueUsed(parentOf(value))) continue;
    const unnamedValue = unnamed(value, undefined, context);
    if (unnamedValue !== value) editor.replace(value, unnamedValue);
  }
  for (const write of member.writes) editor.replace(write, variable.createReference(write.start, proof));
  for (const access of [...member.reads, ...member.calls]) {
    const name = variable.createReference(access.start, proof);
    const fields = { callee: name, arguments: [], optional: false };
    replaceAccess(access, member.isAccessor ? build.make("CallExpression", access.start, fields) : name, context);
  }
}

function dropStores({ writes }: Member, context: RewriteContext): void {
  for (const write of writes) {
    const store = parentOf(write) as NodeOf<"AssignmentExpression">;
    place(store, store.right, context);
  }
}

/** `const { size, unit = "px" } = box` becomes a declarator for each. */
function takePatternsApart(variables: ReadonlyMap<Member, Binding>, proof: Proof, { editor }: RewriteContext): void {
  const sources = new Map<Node, Binding>();
  for (const [{ patterns }, variable] of variables) for (const property of patterns) sources.set(property, variable);
  for (const pattern of new Set([...sources.keys()].map(parentOf))) {
    const declarators = (pattern as NodeOf<"ObjectPattern">).properties.map((property) => {
      const { value: target, start } = property as Extract<typeof property, { type: "Property" }>;
      const read = () => (sources.get(property) as Binding).createReference(start, proof);
      if (target.type !== "AssignmentPattern") return build.declarator(target, read());
      const isMissing = build.binary(read(), "===", build.voidZero(start));
      return build.declarator(target.left, build.conditional(isMissing, target.right, read()));
    });
    const declaration = isolate(parentOf(pattern) as Declarator, editor);
    editor.replace(declaration, build.declaration(declaration.kind, declarators));
  }
}

/** The declaration of a member's variable, or for a member that is never read, the effects of its value. */
function declare(
  member: Member,
  variable: Binding | undefined,
  object: Definition,
  context: RewriteContext,
): Statement[] {
  const { binding, declaration } = object;
  const [property] = member.properties;
  if (!variable)
    return property && !isFunction(property.value) ? sideEffectsOf(property.value).map(build.statement) : [];
  const isHoisted = binding.kind === "var" || (!property && binding.scope === variableScopeOf(declaration));
  const kind: Declaration["kind"] = isHoisted ? "var" : property && member.writes.length === 0 ? "const" : "let";
  const at = property?.start ?? (member.writes[0] ?? member.reads[0] ?? declaration).start;
  return [
    build.declaration(kind, [build.declarator(variable.createDeclaration(at), property && valueOf(property, context))]),
  ];
}

function valueOf({ value, method, kind }: Property, { editor }: RewriteContext): Expression {
  return method || kind !== "init" ? toFunction(value as FunctionNode, editor) : value;
}
