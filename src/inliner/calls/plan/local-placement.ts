// Decides where the variables of an inlined body are declared. Each call had its own, and the caller must behave as if
// it still did.
import { enclosingFunctionOf, type Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { hasReturn } from "../../../analysis/control-flow.js";
import { declarerOf, variableScopeOf } from "../../../analysis/declarations.js";
import { isInLoop } from "../../../analysis/definitions.js";
import { isAssignedBeforeUse } from "../../../analysis/flow/initialization.js";
import { dominates } from "../../../analysis/flow/timeline.js";
import { isAtScriptTop } from "../../../analysis/source-type.js";
import { contains, indexIn, isFunction, listAround, parentOf, statementAround } from "../../../syntax/tree/nodes.js";
import type { Declaration, Declarator, Node } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { hasFixedName, mustKeepName, wouldShadow } from "../../names.js";
import type { ReasonCode } from "../../reasons.js";
import { capturedLocalsOf, capturesExtraLocal, type BoundCall } from "./call-site.js";

export interface LocalPlacement {
  /** The body gets a block of its own, so that its variables stay inside. */
  hasOwnBlock: boolean;
  /** New variables are `let` and `const`, not `var`. */
  usesLet: boolean;
  /** The `var` declarations that become `let`. */
  lowered: Set<Declaration>;
  /** The `var`s that must be set to `undefined` first, since they could hold a value from an earlier iteration. */
  reset: Binding[];
  /** Function declarations stay as they are, rather than becoming variables. */
  hoistsFunctions: boolean;
}

/** `isNested` says that the body will stand inside a new block or branch. */
export function planLocalPlacement(bound: BoundCall, isNested: boolean, context: Context): LocalPlacement | ReasonCode {
  const { fn, call, locals } = bound;
  const { facts } = context;
  const captured = capturedLocalsOf(bound);
  const [inLoop, isGlobal] = [isInLoop(call), isAtScriptTop(call, facts)];
  const topLevel = locals.filter(({ scope }) => scope === fn || scope === fn.body);
  // A captured variable lives as long as any closure of the scope that it is in.
  const confinesExtraLocal = bound.extraLocals > 0 && (isGlobal || capturesExtraLocal(bound));
  const hasOwnBlock = facts.hasLet && (confinesExtraLocal || topLevel.some((local) => isGlobal || captured.has(local)));
  const lowered = new Set<Declaration>();
  for (const local of topLevel) {
    if (!isGlobal && !captured.has(local)) continue;
    if (facts.hasLet && confineToBlock(local, lowered)) continue;
    if (isGlobal) return "new-global";
    // Each call has its own variables, but a `var` moved into a loop is shared by all iterations:
    //   function getter(n) { return function () { return n; }; }  for (;;) all.push(getter(i++));
    if (inLoop) return "captured-in-loop";
  }
  if (confinesExtraLocal && !facts.hasLet && (isGlobal || inLoop)) return isGlobal ? "new-global" : "captured-in-loop";
  const vars = topLevel.filter((local) => local.kind === "var" && !lowered.has(declarationOf(local) as Declaration));
  const statement = statementAround(call);
  const regionOf = (local: Binding) =>
    hasOwnBlock && !vars.includes(local) && !isRedeclared(local) ? statement : variableScopeOf(call);
  const clashes = (local: Binding) =>
    wouldShadow(local, call, regionOf(local), context) || hidesFromDefaults(local, fn, context);
  if (topLevel.some(clashes)) return "name-clash";
  const prefersVar = vars.length > 0 && !locals.some((local) => local.isLexical);
  return {
    hasOwnBlock,
    usesLet: hasOwnBlock || (facts.hasLet && !prefersVar),
    lowered,
    reset: inLoop ? vars.filter((local) => captured.has(local) || !isAssignedBeforeUse(local)) : [],
    hoistsFunctions: !hasOwnBlock && !isNested && isAlwaysReached(statement),
  };
}

// A parameter that a `var` declares again becomes a `var` itself, which reaches beyond the block:
//   function run(done) { var done = done || noop; }
function isRedeclared({ declarations }: Binding): boolean {
  return declarations.length > 1;
}

// A default value does not see what the body declares, but will once both stand in one scope:
//   function run(use = helper) { function helper() {} log(use, helper); }
function hidesFromDefaults(local: Binding, fn: Node, context: Context): boolean {
  const isFixedNamesake = (other: Binding) => other.name === local.name && mustKeepName(other, context);
  return hasFixedName(local, context) && bodyOf(fn).free.some(isFixedNamesake);
}

function declarationOf({ declarations: [identifier] }: Binding): Node | null | undefined {
  return identifier && declarerOf(identifier)?.parent;
}

/**
 * Says whether a local is scoped to a block, or can be without other change. For a `var` it adds the declaration to
 * `lowered`.
 */
function confineToBlock(local: Binding, lowered: Set<Declaration>): boolean {
  if (local.kind !== "var") return local.declarations.length === 1;
  const declaration = declarationOf(local);
  if (declaration?.type !== "VariableDeclaration") return false;
  const block = parentOf(declaration);
  const isUsedOnlyInBlock = (binding: Binding | undefined) =>
    binding?.declarations.length === 1 && !binding.hasEarlyUse && binding.uses.every((use) => contains(block, use));
  // Below the top of the body, `let` would be a new variable each time round the body's own loops.
  if (block !== local.scope && (block.type !== "BlockStatement" || isInLoop(declaration) || hasReturn(block)))
    return false;
  if (!declaration.declarations.every(({ id }) => id.type === "Identifier" && isUsedOnlyInBlock(id.binding)))
    return false;
  if (!declaration.declarations.every(isUsedOnlyAfter) && followsReturn(declaration)) return false;
  lowered.add(declaration);
  return true;
}

function isUsedOnlyAfter(declarator: Declarator): boolean {
  const { id } = declarator;
  return id.type === "Identifier" && (id.binding?.uses ?? []).every((use) => dominates(declarator, use));
}

/**
 * Whether a `return` comes before a statement. The statement may then move into a branch, where a `let` is out of scope
 * for the functions before it.
 */
function followsReturn(statement: Node): boolean {
  const list = listAround(statement) ?? [];
  return list.slice(0, indexIn(list, statement)).some(hasReturn);
}

const MAX_STATEMENTS_BEFORE = 200;

// A function declaration creates its closure when the caller starts, whether or not the call is reached:
//   function run(skip) { if (skip) return; withHelper(); }
function isAlwaysReached(statement: Node): boolean {
  const list = listAround(statement);
  const caller = enclosingFunctionOf(statement);
  if (!list || statement.parent !== variableScopeOf(statement)) return false;
  if (!isFunction(caller)) return true;
  const index = indexIn(list, statement);
  return index <= MAX_STATEMENTS_BEFORE && !followsReturn(statement);
}

/** Whether a variable may get its value after its declaration. An early read or a `const` write must still throw. */
export function mayBeAssignedLate({ kind, hasEarlyUse, writes }: Binding): boolean {
  return kind === "var" || (!hasEarlyUse && (kind === "let" || (kind === "const" && writes.length === 0)));
}
