import fs from "node:fs";
import path from "node:path";
import { causeOf, type Diagnostic, fileError, fileWarning, ProjectError } from "../project/diagnostic.js";
import { isWithin, realPathOf, statOf } from "../project/files/paths.js";
import type { Transaction } from "../project/files/transaction.js";
import type { Inputs } from "../project/input/inputs.js";
import { obstacleToWritingIn } from "../project/input/layout.js";
import { OptionError } from "../syntax/errors.js";

/** The destination of `--report-file`. It is checked before any file is rewritten, so that a bad path fails at once. */
export class ReportFile {
  readonly #path: string;
  /** Whether it is a device or a named pipe. Those are written to directly, since a rename would replace them. */
  readonly #isStream: boolean;

  constructor(
    private readonly typed: string,
    inputs: Inputs,
    private readonly cwd: string,
  ) {
    this.#path = realPathOf(path.resolve(cwd, typed));
    const stats = statOf(this.#path);
    this.#isStream = stats !== undefined && !stats.isFile();
    if (stats?.isDirectory()) throw new OptionError(`--report-file ${typed} is a folder. Give the path of a file.`);
    if (inputs.code.some(({ input, destination }) => this.#path === input.realPath || this.#path === destination)) {
      throw new OptionError(`--report-file would overwrite the code in ${typed}. Choose another path.`);
    }
    if (leavesOutputFolder(typed, inputs, cwd)) {
      const message = "A symbolic link leads this path out of the output folder.";
      throw new ProjectError([fileError(typed, "link-outside", message, "Remove it, or choose another path.")]);
    }
    const obstacle = this.#isStream ? undefined : obstacleToWritingIn(path.dirname(this.#path), cwd);
    if (obstacle) throw new ProjectError([obstacle]);
  }

  isAt(typed: string | undefined): boolean {
    return typed !== undefined && realPathOf(path.resolve(this.cwd, typed)) === this.#path;
  }

  keptAsBaseline(): Diagnostic {
    const message = "Not replaced, since this is the baseline and the run is over budget.";
    return fileWarning(this.typed, "baseline-kept", message, "To accept the new sizes, run with --no-baseline.");
  }

  write(report: string, transaction: Transaction): void {
    if (!this.#isStream) return transaction.write(this.#path, Buffer.from(report));
    try {
      fs.writeFileSync(this.#path, report);
    } catch (error) {
      throw new ProjectError([fileError(this.typed, "unwritable", `Cannot write the report: ${causeOf(error)}.`)]);
    }
  }
}

function leavesOutputFolder(typed: string, { target }: Inputs, cwd: string): boolean {
  if (target.kind !== "folder") return false;
  const [out, file] = [path.resolve(cwd, target.out), path.resolve(cwd, typed)];
  return isWithin(out, file) && !isWithin(realPathOf(out), realPathOf(file));
}
