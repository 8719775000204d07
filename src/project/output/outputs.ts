// Turns each input and each rewrite into the writes of a transaction.
import fs from "node:fs";
import { append } from "../../syntax/collections.js";
import { fileError, type Diagnostic } from "../diagnostic.js";
import { hasContents, statOf } from "../files/paths.js";
import type { Transaction } from "../files/transaction.js";
import type { Inputs } from "../input/inputs.js";
import type { MapOutput, RewriteTask, RewrittenFile } from "../task.js";

export class Outputs {
  #returned: (() => Uint8Array) | undefined;
  /** The real paths of the files that are copied. */
  readonly #copied = new Set<string>();
  /** By the real path of a map among the inputs, the files of code that name it as theirs. */
  readonly #mapUsers = new Map<string, RewriteTask[]>();
  /** By the destination of a map, the name of the file of code that it was made for. */
  readonly #mapOwners = new Map<string, string>();

  constructor(
    private readonly inputs: Inputs,
    private readonly transaction: Transaction,
  ) {
    const { target, code, others } = inputs;
    // A file that stays as it is counts too, since its constants may have been copied to others.
    for (const { input } of target.kind === "in-place" ? code : []) {
      transaction.requireUnchanged(input.realPath, input.stamp);
    }
    for (const { input, destination, linkTo } of target.kind === "folder" ? others : []) {
      this.#copied.add(input.realPath);
      if (linkTo === undefined) transaction.copy(destination, input.realPath);
      else transaction.link(destination, linkTo);
    }
  }

  /** The code of the one file, where the target is the caller. */
  returned(): Uint8Array | undefined {
    return this.#returned?.();
  }

  add(task: RewriteTask, { code, map, inputMap }: RewrittenFile): void {
    const { source, bytes, destination, mode, depth } = task;
    const { kind } = this.inputs.target;
    const contents = () => code ?? bytes ?? fs.readFileSync(source);
    if (kind === "caller") this.#returned = contents;
    if (kind === "caller" || kind === "nowhere") return;

    if (code) this.transaction.write(destination, code, mode);
    else if (kind === "folder") this.transaction.copy(destination, source);
    // Importers are written first: a new one works with the old modules, but an old one may need a removed export.
    if (depth) this.transaction.rank(destination, depth);
    if (inputMap) append(this.#mapUsers, inputMap.file, task);
    if (map && !this.#isLeftOut(map, task, inputMap?.isHidden)) this.#writeMap(map, task);
    // The map of an earlier run goes with the code that it was made for.
    const oldMap = `${destination}.map`;
    if (kind === "folder" && statOf(oldMap) && statOf(destination) && !hasContents(destination, contents())) {
      this.transaction.remove(oldMap);
    }
  }

  /** Errors for the maps that several files share, where those files are no longer alike. */
  sharedMapErrors(): Diagnostic[] {
    const codeOf = ({ destination }: RewriteTask) => Buffer.from(this.transaction.written(destination) ?? []);
    return [...this.#mapUsers.values()]
      .flatMap((users) => {
        const [first, ...others] = users.sort((a, b) => (a.name < b.name ? -1 : 1));
        const rival = first && others.find((other) => !codeOf(other).equals(codeOf(first)));
        if (!first || !rival) return [];
        const message = `This names the same source map as ${first.name}, and one map cannot fit both.`;
        return fileError(
          rival.name,
          "shared-source-map",
          message,
          "Correct its sourceMappingURL comment, or remove it.",
        );
      })
      .sort((a, b) => (String(a.file) < String(b.file) ? -1 : 1));
  }

  /**
   * A map holds sources. Without a flag it is not published if it was ignored, or if neither a path nor a comment names
   * it.
   */
  #isLeftOut({ source }: MapOutput, { settings }: RewriteTask, isHidden = false): boolean {
    if (this.inputs.target.kind !== "folder" || settings.maps || source === undefined) return false;
    return !this.#copied.has(source) && (isHidden || this.inputs.isIgnored(source));
  }

  /** Of the files that share a map, the first by name writes it, whichever is done first. */
  #writeMap({ destination, bytes, mode, stamp }: MapOutput, { name }: RewriteTask): void {
    if ((this.#mapOwners.get(destination) ?? name) < name) return;
    this.#mapOwners.set(destination, name);
    this.transaction.write(destination, bytes, mode);
    if (this.inputs.target.kind === "in-place") this.transaction.requireUnchanged(destination, stamp);
  }
}
