// Merges functions that are only called and differ in nothing but their local names.
import { proofOf, type Binding } from "../../analysis/binding.js";
import { holdsFunction, type NamedFunction } from "../../analysis/call-sites.js";
import { append } from "../../syntax/collections.js";
import { statementAround, type Node, type Statement } from "../../syntax/tree/nodes.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { fingerprintOf } from "./fingerprint.js";
import { Outlines } from "./outlines.js";
import { findCandidates, keyOf, planMerge, type Copy, type Merge } from "./plan.js";

/**
 * Runs at the start, before other rewrites treat the copies differently, and again for functions that they have made
 * alike.
 */
export function duplicates(): Rewrite {
  const outlines = new Outlines();
  const merge = (changed: readonly Binding[], isEarly: boolean, context: RewriteContext) =>
    mergeAll(findCandidates(outlines.groupsWith(changed), isEarly, context), context);
  return {
    start: (context) => merge(context.facts.bindings.filter(holdsFunction), true, context),
    afterDrain: (context, changed) => merge(changed, false, context),
  };
}

/**
 * With how many earlier functions of the same fingerprint each one is tried. Many remain only where none is in scope at
 * the others.
 */
const MAX_TRIES = 16;

function mergeAll(functions: readonly NamedFunction[], context: RewriteContext): void {
  const pending = new Set(functions);
  const candidates = new Map<Node, NamedFunction>([...pending].map((each) => [each.value, each]));
  const copies = new Map<string, Copy[]>();
  for (const definition of pending) {
    pending.delete(definition);
    const fingerprint = isDeclared(definition)
      ? fingerprintOf(definition.value, definition.binding, context)
      : undefined;
    if (!fingerprint) continue;
    const copy = { ...definition, fingerprint, editedAt: definition.value.editedAt };
    const key = keyOf(copy);
    for (const other of copies.get(key)?.slice(-MAX_TRIES) ?? []) {
      const merge =
        isDeclared(copy) && isCurrent(other) && other.value !== copy.value
          ? planMerge(other, copy, context)
          : undefined;
      if (!merge) continue;
      // The functions around an edit have changed, and may now be alike too.
      for (const place of [...merge.dropped.binding.reads, merge.dropped.declaration, merge.kept.declaration]) {
        for (let at = place.parent; at; at = at.parent) {
          const around = candidates.get(at);
          if (around) pending.add(around);
        }
      }
      applyMerge(merge, context);
    }
    if (isDeclared(copy)) append(copies, key, copy);
  }
}

function isDeclared({ binding }: NamedFunction): boolean {
  return binding.declarations.length > 0;
}

function isCurrent(copy: Copy): boolean {
  return isDeclared(copy) && copy.editedAt === copy.value.editedAt;
}

function applyMerge({ kept, dropped, position }: Merge, { editor, log }: RewriteContext): void {
  // A variable that is initialised at every call of the kept function may not be at the calls of the dropped one.
  for (const [index, use] of kept.fingerprint.free.entries())
    if (!dropped.fingerprint.free[index]?.isInitialized) editor.withdrawProof(use);
  log.recordFor(dropped, "merged", () => {
    const sites = dropped.binding.reads.slice(0, 1).map(statementAround);
    editor.removeDeclaration(dropped.declaration);
    for (const use of [...dropped.binding.reads])
      editor.replace(use, kept.binding.createReference(use.start, proofOf(use)));
    if (position) {
      editor.moveCommentsInto(kept.value, editor.extract(kept.value));
      editor.insertBefore(position, [kept.value as Statement]);
      kept.editedAt = kept.value.editedAt;
    }
    return sites;
  });
}
