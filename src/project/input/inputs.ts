// Turns the paths that the user gave, and the target, into a list of files with their destinations.
import path from "node:path";
import { OptionError } from "../../syntax/errors.js";
import { isCodeFile } from "../../syntax/language.js";
import { causeOf, fileError, isError, ProjectError, type Diagnostic } from "../diagnostic.js";
import { realPathOf, relativePath } from "../files/paths.js";
import { findNearbyFiles, type SiteFile } from "../site/nearby-files.js";
import { findFiles, ignoreMatcher, type Base } from "./find.js";
import { findFilesToWrite } from "./killed-runs.js";
import { layOutDryRun, layOutInPlace, layOutMirror, type Layout, type Placement } from "./layout.js";
import { MAX_FILE_BYTES, tooLarge } from "./read-code.js";
import { withoutPrivateFiles } from "./secrets.js";

export const STANDARD_INPUT = "-";
const STANDARD_INPUT_NAME = "<stdin>";

/** Where rewritten code goes. */
export type Target =
  | { kind: "folder"; out: string; copy: boolean }
  | { kind: "in-place" | "nowhere" }
  /**
   * The code of a single file is returned to the caller. Several files are an error, or with `isOptional` a dry run.
   */
  | { kind: "caller"; isOptional: boolean };

export interface InputOptions {
  cwd: string;
  paths: readonly string[];
  ignore: readonly string[];
  stdin?: AsyncIterable<Uint8Array | string> | undefined;
  target: Target;
  /**
   * The inputs are a finished build, in which only plain JavaScript is code: a `.ts` file there may be a video segment.
   */
  isFinished: boolean;
}

export interface Inputs extends Pick<Layout, "diagnostics"> {
  target: Target;
  bases: Base[];
  /** The files to rewrite. */
  code: (Placement & { bytes?: Uint8Array })[];
  /** Files that are not code, and links to files of code that are inputs under another name. */
  others: Placement[];
  /** The real paths of all files, also of those that are not to be copied. */
  found: string[];
  /** Whether `ignore` matches the file at a real path. */
  isIgnored: (file: string) => boolean;
  /**
   * The files around the inputs that may refer to them, such as pages. They are only searched for on the first call.
   */
  nearbyFiles: () => SiteFile[];
}

export async function gatherInputs(options: InputOptions): Promise<Inputs> {
  const { cwd, paths, ignore, target } = options;
  if (paths.includes(STANDARD_INPUT)) return readStandardInput(options);

  const holdsCode = (file: string): boolean => (options.isFinished ? /\.[cm]?js$/i.test(file) : isCodeFile(file));
  const out = target.kind === "folder" ? realPathOf(path.resolve(cwd, target.out)) : undefined;
  const isWriting = target.kind === "folder" || target.kind === "in-place";
  let found = (isWriting ? findFilesToWrite : findFiles)(paths, { cwd, ignore, out });
  const realPaths = found.files.map(({ realPath }) => realPath);
  if (target.kind === "folder" && !target.copy) found.files = found.files.filter((file) => holdsCode(file.path));
  if (target.kind === "folder") found = withoutPrivateFiles(found, cwd);
  const { bases } = found;
  const findSources = async (): Promise<string[]> => {
    const code = found.files.flatMap((file) => (holdsCode(file.path) && !file.isOutside ? file.realPath : []));
    return (await import("./sources.js")).sourcesAmong(code, bases, cwd);
  };
  // Source files among a finished build must not be minified in place, and no message may suggest that.
  const sources = options.isFinished && target.kind !== "nowhere" ? await findSources() : [];
  const orWrite = sources.length > 0 ? "" : " --write rewrites in place.";
  if (target.kind === "in-place" && sources.length > 0) throw new ProjectError([wouldMinifySources(sources, cwd)]);
  const { placements, diagnostics } =
    out !== undefined
      ? layOutMirror(found, out, cwd, `Choose another folder.${orWrite}`)
      : target.kind === "in-place"
        ? layOutInPlace(found.files, cwd)
        : layOutDryRun(found.files);

  const matchesIgnore = ignoreMatcher({ cwd, ignore });
  let nearbyFiles: SiteFile[] | undefined;
  const single = found.folders.length === 0 && placements.length === 1 ? placements[0] : undefined;
  // A script such as `bin/serve` or `/dev/stdin` is code when it is named alone.
  const isCode = (each: Placement): boolean =>
    each.linkTo === undefined && (holdsCode(each.input.path) || (each === single && !path.extname(each.input.path)));
  const inputs: Inputs = {
    target,
    bases,
    code: placements.filter(isCode),
    others: placements.filter((each) => !isCode(each)),
    found: realPaths,
    isIgnored: (file) =>
      ignore.length > 0 && bases.some(({ folder }) => matchesIgnore(file, relativePath(folder, file))),
    nearbyFiles: () => (nearbyFiles ??= findNearbyFiles(bases, cwd)),
    diagnostics: [...found.diagnostics, ...diagnostics],
  };
  if (target.kind !== "caller" || (single && isCode(single))) return inputs;
  if (single) {
    const name = relativePath(cwd, single.input.path);
    inputs.diagnostics.push(fileError(name, "not-code", "This is not a JavaScript file, going by its name."));
  }
  if (target.isOptional || inputs.diagnostics.some(isError)) return { ...inputs, target: { kind: "nowhere" } };
  throw new OptionError(
    "Only a single file can go to standard output. Pass --out <dir> to write a folder, or --check or --diff to " +
      `write nothing.${orWrite}`,
  );
}

function wouldMinifySources([first = "", ...others]: string[], cwd: string): Diagnostic {
  const subject = others.length > 0 ? `This and ${others.length} more look like sources` : "This looks like a source";
  const message = `${subject} of the project, and minifying in place cannot be undone.`;
  const hint = "Name the folder of the finished build, or pass --out <dir> to write a minified copy.";
  return fileError(relativePath(cwd, first), "minifies-sources", message, hint);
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
  const input = { path: file, realPath: file, name, isOutside: false, size: bytes.length, mode: 0, stamp: "" };
  const nothingElse = { bases: [], others: [], found: [], isIgnored: () => false, nearbyFiles: () => [] };
  return { target, code: [{ input, destination: file, bytes }], diagnostics: [], ...nothingElse };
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
