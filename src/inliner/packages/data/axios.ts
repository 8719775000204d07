import type { PackageFacts } from "../types.js";

export const axios: PackageFacts = {
  name: "axios",
  versions: ["1.22"],
  files: ["lib/", "dist/"],
  needsNoUnusedMethod: {
    listings: {
      reason:
        "It copies or binds members under the same names, and then reads the copies by name, or looks for indexes.",
    },
  },
};
