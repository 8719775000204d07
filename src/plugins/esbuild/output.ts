// The files of a finished esbuild build, whether they are on disk or were returned.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { BuildResult } from "esbuild";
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

  #returned(file: string) {
    return this.result.outputFiles?.find((each) => each.path === file);
  }
}
