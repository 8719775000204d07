// Finds the reads of a module's exports that run before any store, and whose value is therefore known.
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import { definitionOf, isConstant } from "../../../analysis/definitions.js";
import { hasOnlyKnownReferences } from "../../../analysis/flow/uses.js";
import { isInteropMark, isObjectMember } from "../../../analysis/inherited.js";
import { contains, isEmptyObject, parentOf, propertyName } from "../../../syntax/tree/nodes.js";
import type { Expression, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { whyNotRemoved, whyNotReplaced } from "../../gate.js";
import type { Steps } from "./steps.js";
import { canStandAt, type ExportsReferences } from "./stores.js";

export interface EarlyReads {
  /** What `exports` is at first: `{}`, or a variable. */
  first: Expression;
  reads: Node[];
}

// The read in the test gets the first value, since it runs before any store:
//   if (module.exports) module.exports = classNames; else window.classNames = classNames;
export function earlyReadsOfExports(
  references: ExportsReferences,
  steps: Steps,
  context: Context,
): EarlyReads | undefined {
  const { first, writes } = references;
  if (writes.length === 0) return undefined;
  const precedes = (read: Node, write: Node) =>
    steps.isFinishedBefore(read, write) || contains(steps.startingWith(read) ?? read, write);
  const isEarly = (read: Node) => writes.every((write) => precedes(read, write));
  const reads = references.reads.filter(
    (read) => isEarly(read) && canStandAt(read, first, context) && !whyNotReplaced(read, undefined, context),
  );
  return reads.length > 0 ? { first, reads } : undefined;
}

type Fallback = NodeOf<"LogicalExpression">;

// TypeScript starts a module with its helpers, each behind a test for a member that does not exist yet:
//   var __importDefault = (exports && exports.__importDefault) || function (mod) {…};
export function takenFallbacks(exports: Binding, steps: Steps, context: Context): Fallback[] {
  if (!isEmptyObject(definitionOf(exports)?.value) || !isConstant(exports) || !hasOnlyKnownReferences(exports))
    return [];
  const fallbacks = exports.reads.flatMap((read) => fallbackAfter(read, context) ?? []);
  if (fallbacks.length === 0) return [];
  const tests = new Set<Node | null | undefined>(fallbacks.map(({ left }) => left));
  const others = exports.reads.filter(({ parent }) => !tests.has(parent) && !tests.has(parent?.parent));
  return fallbacks.filter((fallback) => others.every((read) => steps.isFinishedBefore(fallback, read)));
}

/** The whole `(object && object.name) || value`, given its first `object`. */
function fallbackAfter(object: NodeOf<"Identifier">, context: Context): Fallback | undefined {
  const test = parentOf(object);
  if (test.type !== "LogicalExpression" || test.operator !== "&&" || test.left !== object) return undefined;
  const [member, fallback] = [test.right, parentOf(test)];
  if (fallback.type !== "LogicalExpression" || fallback.operator !== "||" || fallback.left !== test) return;
  if (member.type !== "MemberExpression" || bindingOf(member.object) !== object.binding) return undefined;
  const name = object.isInitialized ? propertyName(member) : undefined;
  if (name === undefined || !isInteropMark(name) || isObjectMember(name, context.facts)) return undefined;
  return (whyNotReplaced(fallback, fallback.right, context) ?? whyNotRemoved(test, context)) ? undefined : fallback;
}
