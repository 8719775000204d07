// Finds the file for a specifier by the rules of one tool. enhanced-resolve is plain JavaScript, so every install has
// it.
import fs from "node:fs";
import enhancedResolve, { type ResolveOptionsOptionalFS } from "enhanced-resolve";

/** Gives the real path, or nothing where there is no such file. */
export type FileFinder = (folder: string, specifier: string) => string | undefined;

const CONDITIONS = ["import", "require", "node"];

/** As a bundler or TypeScript finds files: `./a` and `./a.js` may both mean `a.ts`. */
export const BUNDLER_RULES: ResolveOptionsOptionalFS = {
  conditionNames: CONDITIONS,
  extensions: [".js", ".mjs", ".cjs", ".jsx", ".ts", ".tsx", ".mts", ".cts", ".json", ".vue", ".svelte"],
  extensionAlias: {
    ".js": [".js", ".ts", ".tsx", ".jsx"],
    ".jsx": [".jsx", ".tsx"],
    ".mjs": [".mjs", ".mts"],
    ".cjs": [".cjs", ".cts"],
  },
};

/** As Node's `require` does. Where Node's `import` finds a file at all, it finds the same. */
export const NODE_RULES: ResolveOptionsOptionalFS = {
  conditionNames: CONDITIONS,
  extensions: [".js", ".json", ".node"],
};

/** The finder remembers what it has seen of the file system, so each run makes its own. */
export function fileFinder(rules: ResolveOptionsOptionalFS): FileFinder {
  const fileSystem = new enhancedResolve.CachedInputFileSystem(fs, Infinity);
  const resolve = enhancedResolve.create.sync({ ...rules, fileSystem });
  return (folder, specifier) => {
    // To Node, `.` and `..` name a folder. enhanced-resolve would first try a file of the folder's name.
    const request = specifier.replace(/(?:^|\/)\.\.?$/, "$&/");
    try {
      // In the result, a `#` that is part of a path is escaped as `\0#`.
      return (resolve(folder, request) || undefined)?.replaceAll("\0#", "#");
    } catch {
      return undefined;
    }
  };
}
