// V8 takes its flags for a whole process, so they may only be set in one that runs nothing but the inliner.

const NODE_20_FLAGS = [
  // The inliner is many small functions. Optimising them into one another takes as long as they take to run.
  "--max-inlined-bytecode-size-cumulative=100",
  // The inliner keeps meeting new kinds of node, and V8 discards optimised code that counted on the kinds seen so far.
  "--max-valid-polymorphic-map-count=2",
  "--no-turbo-inline-array-builtins",
  "--no-allocation-site-pretenuring",
  // These get code out of the interpreter and through the optimiser sooner.
  "--always-sparkplug",
  "--no-reset-ticks-on-ic-update",
  "--no-turbo-loop-peeling",
  // The young generation has its full size at once.
  "--semi-space-growth-factor=16",
];

/** They were measured on Node 20, so other versions get none. */
export const V8_FLAGS = process.versions.node.startsWith("20.") ? NODE_20_FLAGS : [];
