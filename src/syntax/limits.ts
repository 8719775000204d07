// The bounds on input and output, which docs/reasons.md lists for users.
/** The deepest tree that is read. Each term of a sum and each link of an `else if` chain is one level. */
export const MAX_INPUT_DEPTH = 10_000;

/** Inlining nests code no deeper than this, which is well within what engines and minifiers parse. */
export const MAX_OUTPUT_DEPTH = 300;

/** The largest marked function, in nodes, that is copied to several calls. It keeps nested markers from exploding. */
export const MAX_COPIED_SIZE = 2_000;

/** How many nodes the copies of marked functions may add to a file in one round. */
export const MAX_COPIED_TOTAL = 500_000;

/** The longest string or BigInt, in characters, that folding makes. */
export const MAX_FOLDED_LENGTH = 10_000;
