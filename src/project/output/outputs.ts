// What each input and each rewrite means for the files on disk.
import fs from "node:fs";
import { realPathOf } from "../files/paths.js";
import type { Transaction } from "../files/transaction.js";
import type { Inputs, Target } from "../input/inputs.js";
import type { RewriteTask, RewrittenFile } from "../task.js";

export class Outputs {
  readonly #target: Target;
  #returned: (() => Uint8Array) | undefined;
  /** The destination of each map among the inputs that is not named after a file of code, by its real path. */
  readonly #strayMaps = new Map<string, string>();

  constructor(
    { target, code, others }: Inputs,
    private readonly transaction: Transaction,
  ) {
    this.#target = target;
    for (const { input, destination, linkTo } of others) {
      if (input.realPath.endsWith(".map")) this.#strayMaps.set(input.realPath, destination);
      if (target.kind !== "folder") continue;
      if (linkTo === undefined) transaction.copy(destination, input.realPath);
      else transaction.link(destination, linkTo);
    }
    for (const { input } of code) this.#strayMaps.delete(`${input.realPath}.map`);
  }

  /** The code of the one file, where the target is the caller. */
  returned(): Uint8Array | undefined {
    return this.#returned?.();
  }

  add(
    { source, bytes, destination, mode, depth }: RewriteTask,
    { code, map, mapDestination, staleMap }: RewrittenFile,
  ): void {
    const [target, transaction] = [this.#target, this.transaction];
    if (target.kind === "nowhere") return;
    if (target.kind === "caller") {
      this.#returned = () => code ?? bytes ?? fs.readFileSync(source);
      return;
    }
    if (code) {
      transaction.write(destination, code, mode);
      // A new importer works with the old modules below it, but an old one may need an export that has gone.
      if (depth) transaction.rank(destination, depth);
      transaction.remove(`${destination}.map`);
      const strayMap = staleMap && this.#strayMaps.get(realPathOf(staleMap));
      if (strayMap) transaction.remove(strayMap);
    } else if (target.kind === "folder") {
      transaction.copy(destination, source);
    }
    if (map) transaction.write(mapDestination ?? `${destination}.map`, map);
  }
}
