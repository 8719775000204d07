import type { PackageFacts } from "../types.js";

const minors = (major: number, last: number) => Array.from({ length: last + 1 }, (_, minor) => `${major}.${minor}`);

export const reactRouter: PackageFacts = {
  name: "react-router",
  versions: [...minors(7, 18), ...minors(8, 5)],
  files: ["dist/development/", "dist/production/"],
  importsOnlyOwnBuild: {
    reason: "Each `import()` takes its path from the manifest of routes, which lists the entries of the same build.",
  },
};
