// Files are replaced one rename at a time, so a kill can part a file from its source map. In place, the next run could
// not mend that, since the input is gone. So the renames are listed in a journal first, and the next run completes them.
import fs from "node:fs";
import path from "node:path";
import { stampOf, statOf } from "./paths.js";

export interface Rename {
  temporary: string;
  /** In the same folder as `temporary`. */
  destination: string;
}

/** The path of the temporary file from the journal's folder, the name of the destination, and the stamp of that. */
type Entry = [temporary: string, name: string, stamp: string];

const TEMPORARY_NAME = /^\.inline-once-(\d+)-\w+\.tmp$/;
const JOURNAL_END = "_journal.tmp";

/** `id` is made of letters and digits. */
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
    return [path.relative(path.dirname(journal), temporary), path.basename(destination), stampOf(destination)];
  });
  fs.writeFileSync(journal, JSON.stringify(entries), { flag: "wx" });
}

/** Does the renames that are left, except onto a file that has been edited or built again since. */
export function completeJournal(journal: string): void {
  const pending = entriesOf(journal).flatMap(([relative, name, stamp]) => {
    const temporary = path.resolve(path.dirname(journal), relative);
    if (makerOf(path.basename(temporary)) === undefined || !statOf(temporary)) return [];
    const destination = path.join(path.dirname(temporary), path.basename(name));
    return { temporary, destination, isUnchanged: stampOf(destination) === stamp };
  });
  for (const { temporary, destination, isUnchanged } of pending) {
    if (isUnchanged) fs.renameSync(temporary, destination);
    else fs.unlinkSync(temporary);
  }
  fs.rmSync(journal, { force: true });
}

/** A journal that was cut short is from a run that had renamed nothing. */
function entriesOf(journal: string): Entry[] {
  try {
    return JSON.parse(fs.readFileSync(journal, "utf8")) as Entry[];
  } catch {
    return [];
  }
}
