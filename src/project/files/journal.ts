// Files are replaced one rename at a time, so a kill can part a file from its source map. In place, the next run could
// not mend that, since the input is gone. So the renames are listed in a journal first, and the next run completes
// them.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { unlessThrown } from "../diagnostic.js";
import { statOf } from "./paths.js";

export interface Rename {
  temporary: string;
  /** In the same folder as `temporary`. */
  destination: string;
}

/** The temporary file's path from the journal, the destination's name, and its digests before and after the rename. */
type Entry = [temporary: string, name: string, before: string, after: string];

const TEMPORARY_NAME = /^\.inline-once-(\d+)-\w+\.tmp$/;
const JOURNAL_END = "_journal.tmp";

/** The path for a temporary file in a folder. `id` is made of letters and digits. */
export function temporaryPath(folder: string, id: string): string {
  return path.join(folder, `.inline-once-${process.pid}-${id}.tmp`);
}

/** For the name of a temporary file or journal, the ID of the process that made it. */
export function makerOf(name: string): number | undefined {
  const pid = TEMPORARY_NAME.exec(name)?.[1];
  return pid === undefined ? undefined : Number(pid);
}

export function isJournalName(name: string): boolean {
  return name.endsWith(JOURNAL_END) && makerOf(name) !== undefined;
}

export function journalPath(folder: string, id: string): string {
  return temporaryPath(folder, id).replace(/\.tmp$/, JOURNAL_END);
}

export function writeJournal(journal: string, renames: readonly Rename[]): void {
  const entries = renames.map(({ temporary, destination }): Entry => {
    const relative = path.relative(path.dirname(journal), temporary);
    return [relative, path.basename(destination), digestOf(destination), digestOf(temporary)];
  });
  fs.writeFileSync(journal, JSON.stringify(entries), { flag: "wx" });
}

/**
 * Does the renames that are left, except onto a file that has been edited since, or in a folder that was built again.
 */
export function completeJournal(journal: string): void {
  // A journal that was cut short is from a run that had renamed nothing.
  const entries = unlessThrown(() => JSON.parse(fs.readFileSync(journal, "utf8")) as Entry[]) ?? [];
  const renames = entries.flatMap(([relative, name, before, after]) => {
    const temporary = path.resolve(path.dirname(journal), relative);
    if (makerOf(path.basename(temporary)) === undefined) return [];
    const destination = path.join(path.dirname(temporary), path.basename(name));
    const isDone = !statOf(temporary);
    return { temporary, destination, isDone, isAsLeft: digestOf(destination) === (isDone ? after : before) };
  });
  const wasRebuilt = renames.some(({ isDone, isAsLeft }) => isDone && !isAsLeft);
  for (const { temporary, destination, isAsLeft } of renames.filter(({ isDone }) => !isDone)) {
    if (isAsLeft && !wasRebuilt) fs.renameSync(temporary, destination);
    else fs.unlinkSync(temporary);
  }
  fs.rmSync(journal, { force: true });
}

/** Files are told apart by content, since times change when a folder is copied or restored from a cache. */
function digestOf(file: string): string {
  return statOf(file)?.isFile() ? createHash("sha1").update(fs.readFileSync(file)).digest("base64") : "absent";
}
