import type { PackageFacts } from "../types.js";

export const i18next: PackageFacts = {
  name: "i18next",
  versions: ["26.7"],
  files: ["dist/"],
  needsNoUnusedMethod: {
    listings: { reason: "It binds the methods of its own instance under the same names." },
    keys: {
      reason:
        "It joins a language and its options to the key of a cache of formatters, which is a plain object. Its proxy makes the path of a translation.",
    },
  },
};
