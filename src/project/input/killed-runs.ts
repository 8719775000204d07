// Before files are read, a run in place completes the renames of any that was killed in the same folders.
import fs from "node:fs";
import path from "node:path";
import { fileError, ProjectError, unlessThrown } from "../diagnostic.js";
import { completeJournal, isJournalName } from "../files/journal.js";
import { foldersUpFrom, isWithin, relativePath } from "../files/paths.js";
import { findFiles, type FindOptions, type Found } from "./find.js";

/** A run that writes elsewhere must not touch its inputs, so it refuses those that a kill has left half replaced. */
export function findFilesToWrite(paths: readonly string[], options: FindOptions): Found {
  const found = findFiles(paths, options);
  const journals = journalsFor(found, options.cwd);
  if (journals.length === 0) return found;
  if (options.out !== undefined) {
    const message = "A run with --write was killed while it replaced the files in this folder.";
    const folder = relativePath(options.cwd, path.dirname(journals[0] ?? ""));
    throw new ProjectError([fileError(folder, "killed-run", message, "Repeat that run first.")]);
  }
  journals.forEach(completeJournal);
  return findFiles(paths, options);
}

/** The killed run may have been given a folder above those of this one. */
function journalsFor({ journals, bases }: Found, cwd: string): string[] {
  const above = (base: string) => [...foldersUpFrom(base)].filter((folder) => folder === base || isWithin(cwd, folder));
  const folders = new Set(bases.flatMap(({ folder }) => above(folder)));
  return [...new Set([...journals, ...[...folders].flatMap(journalsIn)])];
}

function journalsIn(folder: string): string[] {
  const names = unlessThrown(() => fs.readdirSync(folder)) ?? [];
  return names.filter(isJournalName).map((name) => path.join(folder, name));
}
