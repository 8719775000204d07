// The cast that gives the value of an opened call the type that the call had.
import { hostOf } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { callOf, isValueUsed, type Call } from "../../analysis/calls.js";
import { canComplete } from "../../analysis/flow.js";
import { narrows } from "../../analysis/narrowing.js";
import { isCast } from "../../syntax/dialect.js";
import { isFunction, parentOf, type FunctionNode, type Node } from "../../syntax/tree.js";
import { some } from "../../syntax/walk.js";
import { hasFixedType, needsContextualTypes, widenedTypeOf } from "./expressions.js";
import { Speller } from "./speller.js";

export interface ResultTyping {
  /** The type that each returned value is cast to. Absent where the value is unused, or has that type anyway. */
  result: string | undefined;
  /** The same for the `undefined` of a body that gives no value. */
  nothing: string | undefined;
}

export function resultTyping(fn: FunctionNode, call: Call["node"], speller: Speller): ResultTyping | undefined {
  const declared = fn.signature?.returnType;
  const values =
    fn.body.type === "BlockStatement" ? bodyOf(fn).returns.flatMap(({ argument }) => argument ?? []) : [fn.body];
  const keepsSignature =
    declared !== undefined &&
    values.length > 0 &&
    isValueUsed(call) &&
    !fn.signature?.typeParameterList &&
    declared.kind !== "TSTypePredicate";
  if (fn.isNeeded && !keepsSignature) return undefined;
  if (!isValueUsed(call)) return { result: undefined, nothing: undefined };
  if (isCast(call.callee) && !isFunction(call.callee)) {
    return call.callee.casts?.at(-1)?.keyword === "as" && isAny(call.callee) && !values.some(needsContextualTypes)
      ? { result: "any", nothing: "any" }
      : undefined;
  }
  if (declared?.kind === "TSTypePredicate") return { result: "boolean", nothing: "never" };
  const isInferred = !speller.isExact && (!declared || speller.respellingsIn(declared).length > 0);
  if (isInferred && values.some(needsContextualTypes)) return undefined;
  if (isInferred && values.length > 0)
    return hasDeclaredDestination(call) ? { result: "any", nothing: "any" } : undefined;
  if (declared) {
    const result = speller.spell(declared);
    return {
      result,
      nothing:
        values.length === 0
          ? result
          : canComplete(fn.body) && !/\b(?:void|undefined|any|unknown)\b/.test(result)
            ? "never"
            : `unknown as ${result}`,
    };
  }
  const [first] = values;
  if (!first) return { result: undefined, nothing: "void" };
  if (fn.body.type === "BlockStatement" && (canComplete(fn.body) || values.length < bodyOf(fn).returns.length))
    return undefined;
  const widened = widenedTypeOf(first);
  if (widened && values.every((value) => widenedTypeOf(value) === widened))
    return { result: widened, nothing: undefined };
  const isChecked = (value: Node) =>
    some(value, (node) => node.type === "ObjectExpression" || node.type === "ArrayExpression" || isFunction(node));
  const fits =
    values.length === 1 &&
    (hasSameTypeAnywhere(first, fn) || (hasDeclaredDestination(call, true) && !isChecked(first)));
  return fits ? { result: undefined, nothing: undefined } : undefined;
}

function isAny({ casts }: Node): boolean {
  const type = casts?.at(-1)?.type;
  return typeof type === "object" && type.kind === "TSAnyKeyword";
}

/** Whether the value goes where a type is written, so that an `any` does not spread from there. */
function hasDeclaredDestination(call: Node, mayNarrow = false): boolean {
  const parent = parentOf(call);
  if (parent.type === "VariableDeclarator")
    return (
      parent.id.declaredType !== undefined &&
      (parent.id.declaredType.kind !== "TSUnionType" || (mayNarrow && isNeverRead(parent.id)))
    );
  const host = hostOf(call);
  const isResult = parent.type === "ReturnStatement" || (parent === host && isFunction(host));
  return isResult && host.signature?.returnType !== undefined && host.signature.returnType.kind !== "TSNeverKeyword";
}

function isNeverRead(id: Node): boolean {
  return id.type === "Identifier" && id.binding?.reads.length === 0;
}

// An inferred result is widened, knows nothing of where it goes, and may make the function a type predicate:
//   const one = () => 1; one() === 2;    const isText = (value: unknown) => typeof value === "string";
function hasSameTypeAnywhere(value: Node, fn: FunctionNode): boolean {
  const testsParameter = (node: Node) => node.type === "Identifier" && node.binding?.scope === fn && narrows(node);
  const guardsParameter =
    value.type === "CallExpression" &&
    value.arguments.some((each) => each.type === "Identifier" && each.binding?.scope === fn);
  const mayBePredicate = fn.params.length > 0 && (guardsParameter || some(value, testsParameter));
  if (isCast(value)) return true;
  return hasFixedType(value) && !(mayBePredicate && mayBeTested(fn));
}

function mayBeTested(fn: FunctionNode): boolean {
  const holder = fn.type === "FunctionDeclaration" ? fn : parentOf(fn);
  const uses = "id" in holder && holder.id?.type === "Identifier" ? [...(holder.id.binding?.reads ?? [])] : [fn];
  return (
    uses.length === 0 ||
    uses.some(
      (use) =>
        !/^(?:Call|New|Array|Member|Binary)Expression$|^TemplateLiteral$|^Property$/.test(
          callOf(use)?.node.parent?.type ?? "",
        ),
    )
  );
}
