import fs from "node:fs";
import path from "node:path";
import { unlessThrown } from "../diagnostic.js";

/** A path as it stands in messages and reports: relative, and the same on every system. */
export function relativePath(from: string, to: string): string {
  return path.relative(from, to).replaceAll(path.sep, "/") || ".";
}

/** Whether `inner` is `folder` or lies below it. Both are absolute and normalised. */
export function isWithin(folder: string, inner: string): boolean {
  return inner === folder || inner.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** Like `fs.statSync`, but returns nothing for a path that is missing or cannot be reached. */
export function statOf(file: string): fs.Stats | undefined {
  return unlessThrown(() => fs.statSync(file, { throwIfNoEntry: false }));
}

/** Resolves the symbolic links of a path whose last parts need not exist yet. */
export function realPathOf(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    const parent = path.dirname(file);
    return parent === file ? file : path.join(realPathOf(parent), path.basename(file));
  }
}

/** What a folder holds, in the order of the names. */
export function entriesOf(folder: string): fs.Dirent[] {
  return fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** A folder and all those above it, nearest first. */
export function* foldersUpFrom(folder: string): Generator<string> {
  for (let previous; folder !== previous; previous = folder, folder = path.dirname(folder)) yield folder;
}

/** A text that changes whenever the file does, also where an editor restores its modification time. */
export function stampOf(file: string, stats = statOf(file)): string {
  return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "absent";
}

export function hasContents(file: string, bytes: Uint8Array): boolean {
  return statOf(file)?.size === bytes.length && fs.readFileSync(file).equals(bytes);
}
