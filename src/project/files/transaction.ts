// All the writes of a run, done together at its end. Each file is first written beside its destination under a
// temporary name, and only once all are there are they renamed. So a full disk changes nothing, and a run that
// is killed leaves each destination either as it was or complete.
import fs from "node:fs";
import path from "node:path";
import { causeOf, errorCodeOf, fileError, ProjectError } from "../diagnostic.js";
import { relativePath, statOf } from "./paths.js";
import { withoutInterruption } from "./signals.js";
import { Spool } from "./spool.js";

const TEMPORARY_NAME = /^\.inline-once-(\d+)-\w+\.tmp$/;

export function isTemporaryName(name: string): boolean {
  return TEMPORARY_NAME.test(name);
}

/** Makes the file at the path that it is given. */
type Creator = ((file: string) => void) & { read?: () => Uint8Array };

export class Transaction {
  readonly #creators = new Map<string, Creator>();
  readonly #ranks = new Map<string, number>();
  readonly #removals = new Set<string>();
  readonly #spool = new Spool();
  readonly #knownFolders = new Set<string>();
  readonly #madeFolders: string[] = [];

  constructor(private readonly cwd: string) {}

  /** Of several calls for one destination, the last counts. */
  write(destination: string, bytes: Uint8Array, mode?: number): void {
    const read = this.#attempt(destination, () => this.#spool.hold(bytes));
    const create: Creator = (file) => {
      fs.writeFileSync(file, read(), { flag: "wx" });
      keepOwner(destination, file);
      if (mode !== undefined) fs.chmodSync(file, mode & 0o7777);
    };
    create.read = read;
    this.#creators.set(destination, create);
  }

  /** What `write` has been given for a destination. */
  written(destination: string): Uint8Array | undefined {
    return this.#creators.get(destination)?.read?.();
  }

  copy(destination: string, source: string): void {
    this.#creators.set(destination, (file) => fs.copyFileSync(source, file, fs.constants.COPYFILE_EXCL));
  }

  link(destination: string, target: string): void {
    this.#creators.set(destination, (file) => fs.symlinkSync(path.relative(path.dirname(file), target), file));
  }

  /** Leaves no file at `destination`, whether one is there already or was going to be. */
  remove(destination: string): void {
    this.#creators.delete(destination);
    this.#removals.add(destination);
  }

  /** Has a destination replaced before those of lower rank. Any other has the rank 0. */
  rank(destination: string, rank: number): void {
    this.#ranks.set(destination, rank);
  }

  async commit(): Promise<void> {
    if (this.#creators.size > 0) await withoutInterruption(() => this.#apply());
  }

  /** Frees what was held for writing. */
  close(): void {
    this.#spool.close();
  }

  #apply(): void {
    const staged = new Map<string, string>();
    const run = Math.random().toString(36).slice(2, 8);
    try {
      for (const [destination, create] of this.#creators) {
        const folder = path.dirname(destination);
        const temporary = path.join(folder, `.inline-once-${process.pid}-${run}${staged.size}.tmp`);
        staged.set(destination, temporary);
        this.#attempt(destination, () => {
          this.#prepareFolder(folder);
          create(temporary);
        });
      }
      const rankOf = (destination: string) => this.#ranks.get(destination) ?? 0;
      for (const [destination, temporary] of [...staged].sort(([a], [b]) => rankOf(b) - rankOf(a))) {
        this.#attempt(destination, () => fs.renameSync(temporary, destination));
      }
    } catch (error) {
      for (const temporary of staged.values()) ifPossible(() => fs.unlinkSync(temporary));
      for (const folder of this.#madeFolders.toReversed()) ifPossible(() => fs.rmdirSync(folder));
      throw error;
    }
    for (const file of this.#removals) {
      if (!this.#creators.has(file) && statOf(file)?.isFile()) this.#attempt(file, () => fs.unlinkSync(file));
    }
  }

  #prepareFolder(folder: string): void {
    if (this.#knownFolders.has(folder)) return;
    this.#knownFolders.add(folder);
    if (statOf(folder)) return sweepAfterKilledRuns(folder);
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
  if (stats) ifPossible(() => fs.chownSync(replacement, stats.uid, stats.gid));
}

function sweepAfterKilledRuns(folder: string): void {
  ifPossible(() => {
    for (const name of fs.readdirSync(folder)) {
      const pid = TEMPORARY_NAME.exec(name)?.[1];
      if (pid !== undefined && !isRunning(Number(pid))) fs.unlinkSync(path.join(folder, name));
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

/** For tidying up, whose failure must neither stop a run nor hide the error that did. */
function ifPossible(action: () => void): void {
  try {
    action();
  } catch {
    return;
  }
}
