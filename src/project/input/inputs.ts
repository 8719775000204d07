// From what was asked for to a list of files with their destinations.
import path from "node:path";
import { OptionError } from "../../syntax/errors.js";
import { isCodeFile } from "../../syntax/language.js";
import { causeOf, fileError, isError, ProjectError } from "../diagnostic.js";
import { realPathOf, relativePath } from "../files/paths.js";
import { type Base, findFiles } from "./find.js";
import { type Layout, layOutDryRun, layOutInPlace, layOutMirror, type Placement } from "./layout.js";
import { MAX_FILE_BYTES, tooLarge } from "./read-code.js";

export const STANDARD_INPUT = "-";
const STANDARD_INPUT_NAME = "<stdin>";

/** Where rewritten code goes. */
export type Target =
  | { kind: "folder"; out: string; copy: boolean }
  | { kind: "in-place" | "nowhere" }
  /** The code of a single file is returned. With more files it goes nowhere, which is an error unless `isOptional`. */
  | { kind: "caller"; isOptional: boolean };

export interface InputOptions {
  cwd: string;
  paths: readonly string[];
  ignore: readonly string[];
  stdin?: AsyncIterable<Uint8Array | string> | undefined;
  target: Target;
  /** In a finished build only plain JavaScript is code. A `.ts` file there may be a piece of video. */
  isFinished: boolean;
}

export interface Inputs extends Pick<Layout, "diagnostics"> {
  target: Target;
  bases: Base[];
  /** The files to rewrite. */
  code: (Placement & { bytes?: Uint8Array })[];
  /** Files that are not code, and second names for files that are. */
  others: Placement[];
  /** The real paths of all files, also of those that are not to be copied. */
  found: string[];
}

export async function gatherInputs(options: InputOptions): Promise<Inputs> {
  const { cwd, paths, ignore, target } = options;
  if (paths.includes(STANDARD_INPUT)) return readStandardInput(options);

  const holdsCode = (file: string): boolean => (options.isFinished ? /\.[cm]?js$/i.test(file) : isCodeFile(file));
  const out = target.kind === "folder" ? realPathOf(path.resolve(cwd, target.out)) : undefined;
  const found = findFiles(paths, { cwd, ignore, out });
  const realPaths = found.files.map(({ realPath }) => realPath);
  if (target.kind === "folder" && !target.copy) found.files = found.files.filter((file) => holdsCode(file.path));
  const { placements, diagnostics } =
    out !== undefined
      ? layOutMirror(found, out, cwd)
      : target.kind === "in-place"
        ? layOutInPlace(found.files, cwd)
        : layOutDryRun(found.files);

  const single = found.folders.length === 0 && placements.length === 1 ? placements[0] : undefined;
  // A script such as `bin/serve` or `/dev/stdin` is code when it is named alone.
  const isCode = (each: Placement): boolean =>
    each.linkTo === undefined && (holdsCode(each.input.path) || (each === single && !path.extname(each.input.path)));
  const inputs: Inputs = {
    target,
    bases: found.bases,
    code: placements.filter(isCode),
    others: placements.filter((each) => !isCode(each)),
    found: realPaths,
    diagnostics: [...found.diagnostics, ...diagnostics],
  };
  if (target.kind !== "caller" || (single && isCode(single))) return inputs;
  if (single) {
    const name = relativePath(cwd, single.input.path);
    inputs.diagnostics.push(fileError(name, "not-code", "This is not a JavaScript file, going by its name."));
  }
  if (target.isOptional || inputs.diagnostics.some(isError)) return { ...inputs, target: { kind: "nowhere" } };
  throw new OptionError(
    "Only a single file can go to standard output. Pass --out <dir> to write a folder, --write to rewrite " +
      "in place, or --check or --diff to write nothing.",
  );
}

async function readStandardInput({ cwd, paths, target, stdin = process.stdin }: InputOptions): Promise<Inputs> {
  if (paths.length > 1) throw new OptionError("Standard input (-) cannot be combined with other paths.");
  if (target.kind === "folder" || target.kind === "in-place") {
    const flag = target.kind === "folder" ? "--out" : "--write";
    throw new OptionError(`${flag} needs the paths of files or folders. Standard input goes to standard output.`);
  }
  const bytes = await readAll(stdin);
  const name = STANDARD_INPUT_NAME;
  const file = path.join(cwd, name);
  const input = { path: file, realPath: file, name, isOutside: false, size: bytes.length, mode: 0 };
  return { target, bases: [], code: [{ input, destination: file, bytes }], others: [], found: [], diagnostics: [] };
}

async function readAll(stream: AsyncIterable<Uint8Array | string>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const each of stream) {
      const chunk = Buffer.from(each);
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_FILE_BYTES) break;
    }
  } catch (error) {
    throw new ProjectError([fileError(STANDARD_INPUT_NAME, "unreadable", `Cannot read it: ${causeOf(error)}.`)]);
  }
  if (size > MAX_FILE_BYTES) throw new ProjectError([tooLarge(STANDARD_INPUT_NAME)]);
  return Buffer.concat(chunks);
}
