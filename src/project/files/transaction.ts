// All the writes of a run, done together at its end. Each file is first written beside its destination under a
// temporary name, and only once all are there are they renamed. So a full disk changes nothing, and a run that
// is killed leaves each destination either as it was or complete.
import fs from "node:fs";
import path from "node:path";
import { causeOf, errorCodeOf, fileError, ProjectError, unlessThrown } from "../diagnostic.js";
import { isJournalName, journalPath, makerOf, temporaryPath, writeJournal, type Rename } from "./journal.js";
import { relativePath, stampOf, statOf } from "./paths.js";
import { withoutInterruption } from "./signals.js";
import { Spool } from "./spool.js";

interface Contents {
  /** Makes the file at the given path. */
  create: (file: string) => void;
  /** Absent for a copy or a link. */
  read?: () => Uint8Array;
}

export class Transaction {
  // These three are keyed by destination.
  readonly #contents = new Map<string, Contents>();
  readonly #ranks = new Map<string, number>();
  readonly #stamps = new Map<string, string>();
  readonly #removals = new Set<string>();
  readonly #spool = new Spool();
  readonly #knownFolders = new Set<string>();
  readonly #madeFolders: string[] = [];

  /** With a `journalFolder`, the next run can complete the renames of one that was killed. */
  constructor(
    private readonly cwd: string,
    private readonly journalFolder?: string,
  ) {}

  /** Of several calls for one destination, the last counts. Without a `mode`, a file that is replaced keeps its own. */
  write(destination: string, bytes: Uint8Array, mode?: number): void {
    const read = this.#attempt(destination, () => this.#spool.hold(bytes));
    const create = (file: string): void => {
      const wanted = mode ?? statOf(destination)?.mode;
      fs.writeFileSync(file, read(), { flag: "wx", mode: wanted === undefined ? undefined : 0o600 });
      keepOwner(destination, file);
      if (wanted !== undefined) fs.chmodSync(file, wanted & 0o7777);
    };
    this.#contents.set(destination, { create, read });
  }

  /** The bytes that `write` has been given for a destination. */
  written(destination: string): Uint8Array | undefined {
    return this.#contents.get(destination)?.read?.();
  }

  /** The destinations that `write` has been given, sorted. */
  destinations(): string[] {
    return [...this.#contents].flatMap(([destination, { read }]) => (read ? destination : [])).sort();
  }

  copy(destination: string, source: string): void {
    this.#contents.set(destination, { create: (file) => fs.copyFileSync(source, file, fs.constants.COPYFILE_EXCL) });
  }

  link(destination: string, target: string): void {
    const create = (file: string) => fs.symlinkSync(path.relative(path.dirname(file), target), file);
    this.#contents.set(destination, { create });
  }

  /** Deletes a file, unless the transaction replaces it. */
  remove(file: string): void {
    this.#removals.add(file);
  }

  /** Makes the commit fail if a file no longer has the stamp that it had before it was read. The first call counts. */
  requireUnchanged(file: string, stamp: string): void {
    if (!this.#stamps.has(file)) this.#stamps.set(file, stamp);
  }

  /** Has a destination replaced before those of lower rank. The default rank is 0. */
  rank(destination: string, rank: number): void {
    this.#ranks.set(destination, rank);
  }

  async commit(): Promise<void> {
    if (this.#contents.size > 0) await withoutInterruption(() => this.#apply());
  }

  /** Frees what was held for writing. */
  close(): void {
    this.#spool.close();
  }

  #apply(): void {
    const run = Math.random().toString(36).slice(2, 8);
    const rankOf = (destination: string) => this.#ranks.get(destination) ?? 0;
    const renames = [...this.#contents.keys()]
      .sort((a, b) => rankOf(b) - rankOf(a) || (a < b ? -1 : 1))
      .map((destination, index) => ({ destination, temporary: temporaryPath(path.dirname(destination), run + index) }));
    const journal = this.journalFolder && renames.length > 1 ? journalPath(this.journalFolder, run) : undefined;
    let done = 0;
    try {
      for (const rename of renames) this.#stage(rename);
      this.#refuseChangedFiles();
      if (journal) {
        this.#attempt(journal, () => writeJournal(journal, renames));
        // Hashing for the journal takes time, in which a file may be saved.
        this.#refuseChangedFiles();
      }
      for (const { temporary, destination } of renames) {
        this.#attempt(destination, () => fs.renameSync(temporary, destination));
        done++;
      }
    } catch (error) {
      const nextRunCompletes = journal !== undefined && done > 0;
      if (!nextRunCompletes) this.#discard([...(journal ? [journal] : []), ...renames.map((each) => each.temporary)]);
      throw error;
    }
    if (journal) unlessThrown(() => fs.unlinkSync(journal));
    for (const file of this.#removals) {
      if (!this.#contents.has(file) && statOf(file)?.isFile()) this.#attempt(file, () => fs.unlinkSync(file));
    }
  }

  #stage({ temporary, destination }: Rename): void {
    this.#attempt(destination, () => {
      this.#prepareFolder(path.dirname(destination));
      this.#contents.get(destination)?.create(temporary);
    });
  }

  /** A failure to tidy up must not hide the error that stopped the run. */
  #discard(temporaries: readonly string[]): void {
    for (const file of temporaries) unlessThrown(() => fs.unlinkSync(file));
    for (const folder of this.#madeFolders.toReversed()) unlessThrown(() => fs.rmdirSync(folder));
  }

  #refuseChangedFiles(): void {
    const changed = [...this.#stamps].flatMap(([file, stamp]) => (stampOf(file) === stamp ? [] : file)).sort();
    if (changed.length === 0) return;
    const message = "This file has changed since it was read, so nothing was written.";
    throw new ProjectError(
      changed.map((file) => fileError(relativePath(this.cwd, file), "changed", message, "Run again.")),
    );
  }

  #prepareFolder(folder: string): void {
    if (this.#knownFolders.has(folder)) return;
    this.#knownFolders.add(folder);
    if (statOf(folder)) return removeLeftoversOfKilledRuns(folder);
    this.#prepareFolder(path.dirname(folder));
    try {
      fs.mkdirSync(folder);
      this.#madeFolders.push(folder);
    } catch (error) {
      const wasMadeByAnotherRun = errorCodeOf(error) === "EEXIST";
      if (!wasMadeByAnotherRun) throw error;
    }
  }

  #attempt<T>(destination: string, action: () => T): T {
    try {
      return action();
    } catch (error) {
      const message = `Cannot write this file: ${causeOf(error)}.`;
      throw new ProjectError([fileError(relativePath(this.cwd, destination), "unwritable", message)]);
    }
  }
}

// Run as root, as in a container, a new file would otherwise take a source file away from its owner.
function keepOwner(replaced: string, replacement: string): void {
  const stats = process.getuid?.() === 0 ? statOf(replaced) : undefined;
  if (stats) unlessThrown(() => fs.chownSync(replacement, stats.uid, stats.gid));
}

function removeLeftoversOfKilledRuns(folder: string): void {
  unlessThrown(() => {
    for (const name of fs.readdirSync(folder)) {
      const pid = makerOf(name);
      if (pid !== undefined && !isJournalName(name) && !isRunning(pid)) fs.unlinkSync(path.join(folder, name));
    }
  });
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCodeOf(error) === "EPERM";
  }
}
