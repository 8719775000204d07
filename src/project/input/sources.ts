// Tells a project's sources from its builds. Minifying in place cannot be undone, so it is for builds only.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { getOrInsert } from "../../syntax/collections.js";
import { foldersUpFrom, relativePath, statOf } from "../files/paths.js";
import { isPackageRoot } from "../files/read.js";
import type { Base } from "./find.js";

const BUILD_FOLDER = /^[._]?(?:dist|build|out|output|bundles?|release|target)(?:$|[-_.])|^(?:_site|\.next|\.nuxt)$/i;
const SOURCE_FOLDER = /^(?:src|sources?|app|pages|components|scripts|tests?|specs?|__tests__)$/i;

/** Those of `files`, which are real paths, that are sources. `bases` are the folders in which they were found. */
export function sourcesAmong(files: readonly string[], bases: readonly Base[], cwd: string): string[] {
  const searched = new Set(bases.flatMap(({ folder, isWalked }) => (isWalked ? folder : [])));
  const projects = new Map<string, string | undefined>();
  const tracked = new Map<string, Set<string>>();
  return files.filter((file) => {
    const project = getOrInsert(projects, path.dirname(file), () => projectAround(path.dirname(file)));
    const folders = relativePath(project ?? cwd, file)
      .split("/")
      .slice(0, -1);
    // The first folder with a telling name decides: dist/src is a build, and src/build is not.
    const isBuild = (name: string) => BUILD_FOLDER.test(name);
    const telling = folders.find((name, depth) => isBuild(name) || (depth === 0 && SOURCE_FOLDER.test(name)));
    if (telling !== undefined) return !isBuild(telling);
    if (project === undefined) return false;
    const isWholeProjectNamed = [...foldersUpFrom(project)].some((folder) => searched.has(folder));
    if (folders.length === 0 || isWholeProjectNamed) return true;
    return getOrInsert(tracked, project, () => trackedFiles(project)).has(file);
  });
}

/** The nearest root of a package or repository. A build may hold a copy of package.json, which does not count. */
function projectAround(folder: string): string | undefined {
  const isRepository = (each: string) => statOf(path.join(each, ".git")) !== undefined;
  const roots = [...foldersUpFrom(folder)].filter((each) => isRepository(each) || isPackageRoot(each));
  return roots.find((root, index) => {
    const outer = roots[index + 1];
    const [first = ""] = outer && !isRepository(root) ? relativePath(outer, root).split("/") : [];
    return path.basename(root) !== "dist" && !BUILD_FOLDER.test(first);
  });
}

/** The files that git tracks. There are none without git, or outside a repository. */
function trackedFiles(project: string): Set<string> {
  const { stdout } = spawnSync("git", ["ls-files", "-z"], { cwd: project, encoding: "utf8", maxBuffer: Infinity });
  return new Set((stdout ?? "").split("\0").map((name) => path.join(project, name)));
}
