// The rules that keep a TypeScript program type-checking, and its `.d.ts` the same, when code is moved or removed. The
// types of an inlined call are in calls.ts.
import { enclosingFunctionOf, type Binding } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import type { Definition } from "../../analysis/definitions.js";
import { isComponent, SUPPRESSION } from "../../analysis/dialect.js";
import type { Facts } from "../../analysis/facts.js";
import { timingOf } from "../../analysis/order.js";
import { holdsNeededUse } from "../../analysis/purity.js";
import {
  indexIn,
  isCallee,
  isClass,
  isFunction,
  isStatement,
  listAround,
  parentOf,
  statementAround,
  type Expression,
  type Identifier,
  type Node,
} from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import { castTo, isCast, type Cast } from "../../syntax/typescript/dialect.js";
import type { ReasonCode } from "../reasons.js";
import { declaredTypeOf, hasFixedType, typeOfParameter, widenedTypeOf, wouldMakeTestConstant } from "./expressions.js";
import { clashesWithCompilerName, isAnyNameShadowed, unseenUsesIn } from "./names.js";
import { isInferredFrom, isNarrowed, isNeverUnion, isTested, narrows, seesOtherNarrowing } from "./narrowing.js";

/** Why code with types or JSX in it cannot move to another scope, if it cannot. */
export function whyTextMustStay(code: Node, site: Node, facts: Facts): ReasonCode | undefined {
  const { dialect, source } = facts;
  if (!dialect) return undefined;
  if (facts.hasElements && isComponent(code)) return "component";
  const hasElements = facts.hasElements && some(code, ({ type }) => type === "JSXElement");
  const names = new Set(hasElements ? facts.factoryNames : []);
  for (const { name, kind } of bodyOf(code).free) if (kind === "global") names.add(name);
  if (dialect.isTyped) {
    // The names in types are listed by their offsets in the input, so an edited function has to wait for the next
    // round.
    if (code.editedAt !== undefined && isFunction(code)) return "types";
    if (source.commentsIn(code).some((comment) => SUPPRESSION.test(source.slice(comment)))) return "types";
    if (some(code, (node) => node.runsUnseenCode === true) || clashesWithCompilerName(code, site)) return "types";
    for (const { name } of unseenUsesIn(code, facts)) names.add(name);
    for (const name of code.unseenNames ?? []) names.delete(name);
  }
  return isAnyNameShadowed(names, code, site, facts) ? "types" : undefined;
}

/** Whether a value type-checks in the same way as the name that it would replace. */
export function mayReplaceTyped(value: Node, use: Node): boolean {
  return !wouldMakeTestConstant(value, use) && !isNamedInDeclarationFile(use) && !clashesWithCompilerName(value, use);
}

// A declaration file repeats these names as they are written:
//   export default LIMIT;    export class Box { [KEY] = 1; }
function isNamedInDeclarationFile(use: Node): boolean {
  const parent = parentOf(use);
  if (parent.type === "MethodDefinition" || parent.type === "PropertyDefinition") return parent.key === use;
  return parent.type === "ExportDefaultDeclaration";
}

export function mayMoveTyped({ binding, declaration }: Definition, value: Node, use: Identifier): boolean {
  if (declaredTypeOf(binding) || isClass(value) || use.casts || !mayReplaceTyped(value, use)) return false;
  if (isFunction(value))
    return staysOutOfDeclarations(use) && !seesOtherNarrowing(value, use) && !takesTypesFromUse(value);
  // A variable has its own type, which tests narrow, and which does not depend on the context of its use.
  if (!hasFixedType(value) || narrows(use) || isCallee(use)) return false;
  return followsAtOnce(use, statementAround(declaration));
}

/** Whether a use cannot show in the `.d.ts` file, where `typeof f` would turn into the function's signature. */
function staysOutOfDeclarations(use: Node): boolean {
  const statement = statementAround(use);
  if (statement.type === "ReturnStatement") return enclosingFunctionOf(use).signature?.returnType !== undefined;
  const isArgument = /^(?:CallExpression|NewExpression|JSXElement)$/.test(parentOf(use).type);
  if (!isArgument || statement.type !== "ExpressionStatement") return false;
  return enclosingFunctionOf(use) === enclosingFunctionOf(statement);
}

/**
 * Whether a function would be typed differently as an expression: it would get contextual types, and could no longer
 * assert.
 */
function takesTypesFromUse(fn: Node): boolean {
  if (!isFunction(fn) || fn.signature?.returnType?.kind === "TSTypePredicate") return true;
  return !fn.params.every(typeOfParameter) || (fn.type !== "ArrowFunctionExpression" && bodyOf(fn).thisUses.length > 0);
}

/**
 * Whether a use directly follows the declaration, with no test in between that could narrow what the value references.
 */
function followsAtOnce(use: Node, declaration: Node): boolean {
  let at = use;
  for (; !isStatement(at) || at.parent?.type === "ExportNamedDeclaration"; at = parentOf(at)) {
    if (timingOf(at) !== "always") return false;
  }
  const list = listAround(declaration);
  return at === declaration || (list !== undefined && list[indexIn(list, declaration) + 1] === at);
}

/** The casts that give each copy of a constant the type that its variable had. Absent where none do. */
export function castsForConstant(
  { binding, declaration, value: given }: Definition,
  value: Expression,
  uses: readonly Node[],
  facts: Facts,
): Cast[] | undefined {
  if (!uses.every((use) => mayReplaceTyped(value, use))) return undefined;
  const declared = declaredTypeOf(binding);
  const widened = widenedTypeOf({ ...value, casts: undefined });
  if (!given || !widened || holdsNeededUse(declaration)) return undefined;
  const { reads } = binding;
  const staysLiteral = !declared && !given.casts && binding.kind === "const" && value === given;
  if (reads.some(staysLiteral ? isComparedWithTypeof : isNarrowedKey)) return undefined;
  if (declared)
    return isNeverUnion(declared) || declared.kind === "TSBooleanKeyword"
      ? [castTo(facts.source.sliceWithReplacements(declared))]
      : undefined;
  if (given.casts) return value === given && !isNarrowed(binding) ? [] : undefined;
  if (!staysLiteral && binding.kind === "const" && reads.some(isEvaluatedInTemplate)) return undefined;
  if (!staysLiteral)
    return given.type === "Literal" || given.type === "BinaryExpression" ? [castTo(widened)] : undefined;
  if (widened !== "boolean" || !reads.some(isTested)) return [];
  // A literal `false` in a test makes code unreachable, and a constant does not. A cast prevents that, but is never
  // widened.
  return reads.some(isInferredFrom) ? undefined : [castTo(String(value.type === "Literal" && value.value))];
}

// Only a literal narrows in a `typeof` test, so inlining the constant would give `input` a narrower type:
//   const TEXT = "string";  if (typeof input === TEXT) return input;
function isComparedWithTypeof(use: Node): boolean {
  const parent = parentOf(use);
  const isTypeof = (node: Node) => node.type === "UnaryExpression" && node.operator === "typeof";
  if (parent.parent?.type === "SwitchStatement") return isTypeof(parent.parent.discriminant);
  return parent.type === "BinaryExpression" && [parent.left, parent.right].some(isTypeof);
}

// The compiler evaluates a template of constants, but not one of casts:
//   const STEM = "a" + "b";  export const name = `${STEM}`; // declared as "ab"
function isEvaluatedInTemplate(use: Node): boolean {
  return use.parent?.type === "TemplateLiteral";
}

// An element access is narrowed if its key is a name or a literal, but not if it is a cast:
//   const key: string = "id";  if (row[key]) row[key].trim();
function isNarrowedKey(use: Node): boolean {
  const parent = parentOf(use);
  return parent.type === "MemberExpression" && parent.property === use && narrows(parent);
}

/**
 * Whether an alias may be replaced by its original. The compiler narrows the two separately, so neither may be
 * narrowed.
 */
export function mayAliasTyped({ binding }: Definition, value: Expression, original: Binding): boolean {
  if (binding.kind !== "const" || isCast(value) || declaredTypeOf(binding)) return false;
  const mayReplace = (use: Node) => !statementAround(use).type.startsWith("Export") && mayReplaceTyped(value, use);
  return !isNarrowed(binding) && !isNarrowed(original) && binding.reads.every(mayReplace);
}

export function castsForFolded(operation: Node, folded: Expression): Cast[] | undefined {
  const type = operation.type === "BinaryExpression" && !holdsNeededUse(operation) ? widenedTypeOf(folded) : undefined;
  return type === undefined ? undefined : [castTo(type)];
}
