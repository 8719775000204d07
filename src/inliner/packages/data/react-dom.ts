import type { PackageFacts } from "../types.js";

const typeOfElement = (key: string) => ({
  key: `react.${key}`,
  home: "react",
  reason: "It marks a kind of element. Only `react`, and code that imitates it, puts it into one.",
});

export const reactDom: PackageFacts = {
  name: "react-dom",
  versions: ["18.3", "19.0", "19.1", "19.2", "19.3"],
  files: ["cjs/react-dom-client.production.js", "cjs/react-dom.production.min.js"],
  properties: [
    {
      name: "tag",
      reason: "It is the kind of a fiber, a root, an update or an effect. None is made or changed by an application.",
    },
    {
      name: "isDehydrated",
      reason: "It is in the state of the root's fiber, to which an update adds only `element` and `cache`.",
    },
    {
      name: "dehydrated",
      isAlwaysSet: true,
      reason:
        "It is read from the state of a Suspense or Activity fiber, and each such state is a literal that has it.",
    },
    ...["flags", "subtreeFlags"].map((name) => ({
      name,
      isAlwaysSet: true,
      reason: "It is a word of bits that each fiber gets from its constructor, and is read from nothing else.",
    })),
    ...["log", "unstable_setDisableYieldValue"].map((name) => ({
      name,
      reason: "It is read from the exports of `scheduler`, and only the mock that React's own tests use has it.",
    })),
  ],
  symbols: [
    "activity",
    "consumer",
    "context",
    "forward_ref",
    "lazy",
    "legacy_hidden",
    "memo",
    "offscreen",
    "portal",
    "profiler",
    "provider",
    "strict_mode",
    "suspense",
    "suspense_list",
    "view_transition",
  ].map(typeOfElement),
};
