// Records the facts that a file's own text cannot show, and that only the project around it knows.
import type { Binding } from "./binding.js";
import type { Facts } from "./facts.js";

/** Records whether an import cycle lets other modules use the exports before this module has run. */
export function assumeRunsEarly(facts: Facts, mayRunEarly: boolean): void {
  facts.mayRunEarly = mayRunEarly;
}

/** Records that the module behind an import may not have run yet, so none of its uses counts as initialised. */
export function assumeUninitialized(imported: Binding): void {
  // The prover skips a binding that has no early use left, and so proves none of these uses.
  imported.hasEarlyUse = false;
}

/** Lets rewrites remove the last use of an import in TypeScript, where the import itself is removed afterwards. */
export function assumeRemovable(imported: Binding): void {
  imported.whenUnused = undefined;
}

/** Records that an import never changes, and which helper of a bundler or compiler it is, if any. */
export function assumeConstant(imported: Binding, shape: { kind: string } | undefined): void {
  imported.constantImport = { shape };
}
