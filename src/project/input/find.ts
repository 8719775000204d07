// From the paths that the user typed to the list of files they mean.
import type fs from "node:fs";
import path from "node:path";
import { picomatch } from "../../syntax/lazy-packages.js";
import { causeOf, fileError, fileWarning, type Diagnostic } from "../diagnostic.js";
import { isJournalName, makerOf } from "../files/journal.js";
import { entriesOf, isWithin, realPathOf, relativePath, stampOf, statOf } from "../files/paths.js";

export interface InputFile {
  /** Absolute, as it was reached. */
  path: string;
  /** Absolute, with symbolic links resolved. */
  realPath: string;
  /** Its path within the output folder. */
  name: string;
  /** Whether a link in a walked folder led out of that folder to it. */
  isOutside: boolean;
  /** The real path of the folder whose walk found it. A file that was named has none. */
  walkedFrom?: string;
  size: number;
  mode: number;
  /** Its size and times when it was found, by which a later change is noticed. */
  stamp: string;
}

export interface Base {
  folder: string;
  /** Whether all that is below it has been walked. */
  isWalked: boolean;
}

export interface Found {
  files: InputFile[];
  /** The real paths of the folders that were named. */
  folders: string[];
  /** For each typed path, its real folder: the folder itself, a file's folder, or the part before a glob's wildcard. */
  bases: Base[];
  /** The journals that killed runs have left in the walked folders. */
  journals: string[];
  diagnostics: Diagnostic[];
}

export interface FindOptions {
  cwd: string;
  ignore: readonly string[];
  /** The real path of the output folder, which is never walked. */
  out?: string | undefined;
}

/** A folder to walk, and which of its files are wanted. */
interface Root {
  path: string;
  realPath: string;
  maxDepth: number;
  wants: (name: string) => boolean;
}

export function isNeverWalked(name: string): boolean {
  return name === "node_modules" || name === ".git" || makerOf(name) !== undefined;
}

export function findFiles(paths: readonly string[], options: FindOptions): Found {
  const finder = new Finder(options);
  for (const typed of paths) finder.add(typed);
  return finder.found;
}

class Finder {
  readonly found: Found = { files: [], folders: [], bases: [], journals: [], diagnostics: [] };
  readonly #isIgnored: (file: string, name: string) => boolean;

  constructor(private readonly options: FindOptions) {
    this.#isIgnored = ignoreMatcher(options);
  }

  add(typed: string): void {
    const file = path.resolve(this.options.cwd, typed);
    const stats = typed === "" ? undefined : statOf(file);
    if (!stats) return this.#addGlob(typed);
    const realPath = realPathOf(file);
    if (stats.isDirectory()) {
      this.found.folders.push(realPath);
      this.found.bases.push({ folder: realPath, isWalked: true });
      return this.#walk({ path: file, realPath, maxDepth: Infinity, wants: () => true }, "", [realPath]);
    }
    const name = path.basename(file);
    if (this.#isIgnored(file, name)) return;
    this.found.bases.push({ folder: path.dirname(realPath), isWalked: false });
    this.found.files.push({ path: file, realPath, name, isOutside: false, ...stateOf(file, stats) });
  }

  /** A glob is a walk of the folder in front of its first wildcard. */
  #addGlob(typed: string): void {
    const { base, glob, isGlob } = picomatch().scan(typed.replaceAll(path.sep, "/"), { unescape: true });
    const folder = path.resolve(this.options.cwd, base);
    const countBefore = this.found.files.length;
    if (isGlob && statOf(folder)?.isDirectory()) {
      const realPath = realPathOf(folder);
      this.found.bases.push({ folder: realPath, isWalked: glob.includes("**") });
      const maxDepth = glob.includes("**") ? Infinity : glob.split("/").length;
      this.#walk({ path: folder, realPath, maxDepth, wants: picomatch()(glob) }, "", [realPath]);
    }
    if (this.found.files.length > countBefore) return;
    const message = isGlob ? "No file matches this pattern." : "No such file or folder.";
    this.found.diagnostics.push(fileError(typed, "missing-path", message));
  }

  /** `trail` holds the real paths of this folder and of those walked to reach it, by which loops of links are found. */
  #walk(root: Root, folderName: string, trail: readonly [string, ...string[]]): void {
    for (const entry of this.#list(path.join(root.path, folderName))) {
      const name = path.posix.join(folderName, entry.name);
      const file = path.join(root.path, name);
      if (isJournalName(entry.name)) this.found.journals.push(path.join(trail[0], entry.name));
      if (isNeverWalked(entry.name) || this.#isIgnored(file, name)) continue;
      const realPath = entry.isSymbolicLink() ? realPathOf(file) : path.join(trail[0], entry.name);
      const stats = statOf(file);
      if (stats?.isDirectory()) {
        const isLoop = trail.some((open) => isWithin(realPath, open));
        if (isLoop || realPath === this.options.out || trail.length >= root.maxDepth) continue;
        this.#walk(root, name, [realPath, ...trail]);
      } else if (!root.wants(name)) {
        continue;
      } else if (stats?.isFile()) {
        const isOutside = !isWithin(root.realPath, realPath);
        const walkedFrom = root.realPath;
        this.found.files.push({ path: file, realPath, name, isOutside, walkedFrom, ...stateOf(file, stats) });
      } else if (!stats) {
        const shown = relativePath(this.options.cwd, file);
        this.found.diagnostics.push(
          entry.isSymbolicLink()
            ? fileWarning(shown, "broken-link", "Skipped: this symbolic link leads nowhere.")
            : fileError(shown, "unreadable", "Cannot read this file.", "Check its name and permissions, or ignore it."),
        );
      }
    }
  }

  #list(folder: string): fs.Dirent[] {
    try {
      return entriesOf(folder);
    } catch (error) {
      const shown = relativePath(this.options.cwd, folder);
      this.found.diagnostics.push(fileError(shown, "unreadable", `Cannot read this folder: ${causeOf(error)}.`));
      return [];
    }
  }
}

function stateOf(file: string, stats: fs.Stats): Pick<InputFile, "size" | "mode" | "stamp"> {
  return { size: stats.size, mode: stats.mode, stamp: stampOf(file, stats) };
}

// People write `*.min.js`, `vendor/`, `vendor/**` and `./src/vendor/*.js`, and each should work. So a pattern is
// tried against a file's own name, its path within the input folder, its path from the working directory, and
// its absolute path.
export function ignoreMatcher({ cwd, ignore }: FindOptions): (file: string, name: string) => boolean {
  const patterns = ignore.map((each) => each.replaceAll(path.sep, "/").replace(/\/+$/, "")).filter(Boolean);
  if (patterns.length === 0) return () => false;
  const matches = picomatch()(
    patterns.flatMap((pattern) => [pattern, `${pattern}/**`]),
    { dot: true, nonegate: true },
  );
  const matchesAbsolute = picomatch()(patterns.filter(path.isAbsolute), { dot: true });
  return (file, name) =>
    [path.basename(file), name, relativePath(cwd, file)].some((form) => matches(form)) ||
    matchesAbsolute(file.replaceAll(path.sep, "/"));
}
