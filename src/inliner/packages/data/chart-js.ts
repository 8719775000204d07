import type { PackageFacts } from "../types.js";

export const chartJs: PackageFacts = {
  name: "chart.js",
  versions: ["4.6"],
  files: ["dist/"],
  needsNoUnusedMethod: {
    listings: { reason: "It lists the own keys of options, which are no prototypes, and reads prototypes by name." },
    keys: {
      reason:
        "Its proxies make names only to look up options, such as `hoverColor`, by a prefix that is a string in its code.",
    },
  },
};
