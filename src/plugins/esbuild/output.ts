// The files of a finished esbuild build, whether they are on disk or were returned.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { BuildResult, Metafile } from "esbuild";
import { relativePath } from "../../project/files/paths.js";

/** The path of the one file of a build that names no place for it. */
export const STANDARD_OUTPUT = "<stdout>";

export class BuildOutput {
  /** Absolute. */
  readonly paths: string[];

  constructor(
    private readonly result: BuildResult,
    private readonly cwd: string,
  ) {
    const written = Object.keys(result.metafile?.outputs ?? {}).map((name) => path.resolve(cwd, name));
    this.paths = result.outputFiles?.map((file) => file.path) ?? written;
  }

  /** By their paths from the working directory. */
  get listing(): Metafile["outputs"] {
    return this.result.metafile?.outputs ?? {};
  }

  read(file: string): string {
    return this.#returned(file)?.text ?? fs.readFileSync(file, "utf8");
  }

  replace(file: string, text: string): void {
    const contents = Buffer.from(text);
    const returned = this.#returned(file);
    if (returned)
      Object.assign(returned, { contents, hash: createHash("sha256").update(contents).digest("base64url") });
    else fs.writeFileSync(file, contents);
    const outputs = this.result.metafile?.outputs ?? {};
    const entry = file === STANDARD_OUTPUT ? Object.values(outputs)[0] : outputs[relativePath(this.cwd, file)];
    if (entry) entry.bytes = contents.length;
  }

  /** Renames files, in the texts of `files` and in the metafile too. `edit` must keep the length of a text. */
  rename(files: readonly string[], edit: (text: string) => string): void {
    for (const file of files) {
      const [text, renamed] = [this.read(file), edit(file)];
      if (edit(text) !== text) this.replace(file, edit(text));
      if (renamed === file) continue;
      const returned = this.#returned(file);
      if (returned) returned.path = renamed;
      else {
        fs.mkdirSync(path.dirname(renamed), { recursive: true });
        fs.renameSync(file, renamed);
      }
    }
    const { metafile } = this.result;
    if (metafile) metafile.outputs = JSON.parse(edit(JSON.stringify(metafile.outputs))) as Metafile["outputs"];
  }

  #returned(file: string) {
    return this.result.outputFiles?.find((each) => each.path === file);
  }
}
