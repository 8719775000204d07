// The files of a finished esbuild build, whether they are on disk or were returned.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { BuildResult, Metafile, OutputFile } from "esbuild";
import { relativePath } from "../../project/files/paths.js";

/** The path that esbuild gives its one output file where neither `outfile` nor `outdir` is set. */
export const STANDARD_OUTPUT = "<stdout>";

export class BuildOutput {
  /** The absolute paths of the files, as esbuild named them. */
  readonly paths: string[];
  /** The paths on disk that `rename` has moved files to. */
  readonly renamedFiles: string[] = [];
  /** The files that esbuild has returned instead of writing them, by their old paths and their new ones. */
  readonly #returned: Map<string, OutputFile>;

  constructor(
    private readonly result: BuildResult,
    private readonly cwd: string,
  ) {
    const written = Object.keys(this.listing).map((name) => path.resolve(cwd, name));
    this.paths = result.outputFiles?.map((file) => file.path) ?? written;
    this.#returned = new Map(result.outputFiles?.map((file) => [file.path, file]));
  }

  /** The metafile's entries for the files, by their paths relative to the working directory. */
  get listing(): Metafile["outputs"] {
    return this.result.metafile?.outputs ?? {};
  }

  /** The key of a file in `listing`. */
  nameOf(file: string): string {
    return file === STANDARD_OUTPUT ? (Object.keys(this.listing)[0] ?? file) : relativePath(this.cwd, file);
  }

  /** Whether all of a file is one input, as under the loaders `file` and `copy`. */
  isCopy(file: string): boolean {
    const { inputs = {}, bytes } = this.listing[this.nameOf(file)] ?? {};
    return Object.values(inputs).some(({ bytesInOutput }) => bytesInOutput === bytes);
  }

  read(file: string): string {
    return this.#returned.get(file)?.text ?? fs.readFileSync(file, "utf8");
  }

  replace(file: string, text: string): void {
    const contents = Buffer.from(text);
    const returned = this.#returned.get(file);
    if (returned)
      Object.assign(returned, { contents, hash: createHash("sha256").update(contents).digest("base64url") });
    else fs.writeFileSync(file, contents);
    const entry = this.listing[this.nameOf(file)];
    if (entry) entry.bytes = contents.length;
  }

  /**
   * Applies `edit` to the path and the text of each of `files`, and to the metafile. It must keep the length of a text.
   */
  rename(files: readonly string[], edit: (text: string) => string): void {
    for (const file of files) {
      const [text, renamed] = [this.read(file), edit(file)];
      if (edit(text) !== text) this.replace(file, edit(text));
      if (renamed === file) continue;
      const returned = this.#returned.get(file);
      if (returned) {
        returned.path = renamed;
        this.#returned.set(renamed, returned);
      } else {
        fs.mkdirSync(path.dirname(renamed), { recursive: true });
        fs.renameSync(file, renamed);
        this.renamedFiles.push(renamed);
        if (fs.readdirSync(path.dirname(file)).length === 0) fs.rmdirSync(path.dirname(file));
      }
    }
    const { metafile } = this.result;
    if (metafile) metafile.outputs = JSON.parse(edit(JSON.stringify(metafile.outputs))) as Metafile["outputs"];
  }

  /** Removes the files from the disk, since a failed build must leave nothing that could be deployed. */
  discard(): void {
    for (const file of this.result.outputFiles ? [] : this.paths) fs.rmSync(file, { force: true });
  }

  /** Removes files of an earlier build, unless this one has them too. */
  removeUnlessWritten(files: readonly string[]): void {
    const written = new Set([...this.paths, ...this.renamedFiles]);
    for (const file of files) if (!written.has(file)) fs.rmSync(file, { force: true });
  }
}
