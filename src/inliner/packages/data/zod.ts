import type { PackageFacts } from "../types.js";

export const zod: PackageFacts = {
  name: "zod",
  versions: ["4.6"],
  files: ["v4/"],
  needsNoUnusedMethod: {
    listings: {
      reason:
        "It lists shapes, masks and definitions, which are plain objects, and of an input only the enumerable keys. It takes prototypes to define its own members on them.",
    },
    keys: { reason: "Its proxy passes each key on as it is." },
  },
};
