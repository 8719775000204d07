// A function whose signature may change, with all of its calls.
import { bodyOf } from "../../analysis/body.js";
import { calleesOf, type NamedFunction } from "../../analysis/call-sites.js";
import { callOf, type Argument } from "../../analysis/calls.js";
import { isAnnotated } from "../../analysis/definitions.js";
import { hasToolDirective } from "../../analysis/strictness.js";
import { isSpread, parentOf, propertyName } from "../../syntax/tree/nodes.js";
import type { Expression, Identifier, Node } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import type { Context } from "../context.js";
import { readerOfPlace, whyNotEdited } from "../gate.js";
import { isKeptCall, isMarked, isMarkedCall } from "../markers.js";

export interface CallSite {
  node: Node;
  /** The call's own list, which edits keep up to date. Absent for `.apply` and for a tagged template. */
  list: readonly Argument[] | undefined;
  /** Where in the list the first parameter's argument stands. */
  offset: number;
}

export interface Callee extends NamedFunction {
  uses: readonly Identifier[];
  sites: CallSite[];
}

export function calleeOf(definition: NamedFunction, context: Context): Callee | undefined {
  const { binding, value } = definition;
  const uses = binding.writes.length === 0 ? calleesOf(definition) : undefined;
  if (!uses?.length || isAnnotated(definition, "noinline") || isMarked(definition, context)) return undefined;
  return { binding, declaration: definition.declaration, value, uses, sites: uses.map(callSiteOf) };
}

/** Whether an annotation, a directive or another tool speaks of the function or of a call as it is written. */
export function hasFixedSignature({ value, uses, sites }: Callee, context: Context): boolean {
  if (uses.some((use) => readerOfPlace(use, context)) || hasToolDirective(value)) return true;
  const isFixed = (node: Node) => isKeptCall(node) || isMarkedCall(node) || whyNotEdited(node, context) !== undefined;
  return isFixed(value) || sites.some(({ node }) => isFixed(node));
}

function callSiteOf(use: Identifier): CallSite {
  const parent = parentOf(use);
  const node = callOf(use)?.node;
  if (node === parent) return { node, list: node.arguments, offset: 0 };
  const isCall = parent.type === "MemberExpression" && propertyName(parent) === "call";
  return { node: node ?? parent, list: isCall ? node?.arguments : undefined, offset: 1 };
}

/** Whether it is plain to see what a call passes to a parameter, or that it passes nothing. */
export function showsArgument({ list, offset }: CallSite, index: number): boolean {
  const spread = list?.findIndex(isSpread);
  return spread !== undefined && (spread < 0 || spread > offset + index);
}

/** The argument for a parameter. It only counts where `showsArgument` holds. */
export function argumentAt({ list, offset }: CallSite, index: number): Expression | undefined {
  return list?.[offset + index] as Expression | undefined;
}

// `arguments` shows every argument, and a name that is declared again is one variable or two as the list is simple or
// not:
//   function count(unused) { return arguments.length; }    function f(a, get = () => a) { var a = 2; }
export function hasFixedParameters({ value }: Callee): boolean {
  const isRedeclared = (node: Node) =>
    node.type === "Identifier" &&
    node.role === "declare" &&
    (node.binding?.hiddenUse !== undefined || node.binding?.declarations.length !== 1);
  return bodyOf(value).argumentsBinding !== undefined || value.params.some((each) => some(each, isRedeclared));
}
