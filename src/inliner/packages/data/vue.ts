import type { PackageFacts } from "../types.js";

export const vue: PackageFacts = {
  name: "@vue/runtime-core",
  versions: ["3.3", "3.4", "3.5"],
  files: ["dist/runtime-core.esm-bundler.js"],
  brands: ["__isSuspense", "__isTeleport", "__isKeepAlive", "__asyncLoader"].map((name) => ({
    name,
    reason: "It marks the definition of a component, which is code. One literal in the package has it.",
  })),
};
