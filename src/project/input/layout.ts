// Assigns each input file its destination, and finds clashes and unwritable folders before any work is done.
import fs from "node:fs";
import path from "node:path";
import { OptionError } from "../../syntax/errors.js";
import { isCodeFile } from "../../syntax/language.js";
import { causeOf, fileError, fileWarning, unlessThrown, type Diagnostic } from "../diagnostic.js";
import { foldersUpFrom, isWithin, realPathOf, relativePath, statOf } from "../files/paths.js";
import type { Found, InputFile } from "./find.js";

export interface Placement {
  input: InputFile;
  /** Absolute. */
  destination: string;
  /** Set if the input is a link to another input. It is the destination of that other input. */
  linkTo?: string;
}

export interface Layout {
  placements: Placement[];
  diagnostics: Diagnostic[];
}

/** Each real file stays where it is, and is listed once. */
export function layOutInPlace(files: InputFile[], cwd: string): Layout {
  const originals = originalsOf(files.filter((file) => !file.isOutside));
  const message = "Not rewritten: a symbolic link leads out of the input folder to this file.";
  return {
    placements: [...originals.values()].map((input) => ({ input, destination: input.realPath })),
    diagnostics: files
      .filter((file) => isCodeFile(file.path) && !originals.has(file.realPath))
      .map((file) => fileWarning(relativePath(cwd, file.path), "link-outside", message, "Name it to rewrite it.")),
  };
}

/** Each real file is listed once, and none is going to be written. */
export function layOutDryRun(files: InputFile[]): Layout {
  const placements = [...originalsOf(files).values()].map((input) => ({ input, destination: input.realPath }));
  return { placements, diagnostics: [] };
}

/**
 * Mirrors the files in the folder whose real path is `out`. `advice` is for the error that this would overwrite an
 * input.
 */
export function layOutMirror({ files, folders }: Found, out: string, cwd: string, advice: string): Layout {
  const outputOntoInput = (shown: string) => new OptionError(`--out would overwrite the input (${shown}). ${advice}`);
  const originals = originalsOf(files);
  const folderCheck = new FolderCheck(out, cwd);
  const byDestination = new Map<string, Placement>();
  const diagnostics: Diagnostic[] = [];
  const clash = (a: InputFile, b: InputFile, destination: string): void => {
    const message = `Both this and ${relativePath(cwd, a.path)} would be written to ${relativePath(cwd, destination)}.`;
    const hint = "Name the folder that holds both, so that their paths within it are kept.";
    diagnostics.push(fileError(relativePath(cwd, b.path), "same-output", message, hint));
  };

  if (folders.includes(out)) throw outputOntoInput(relativePath(cwd, out));
  for (const input of files) {
    const destination = folderCheck.resolve(input.name);
    if (originals.has(destination) || destination === input.path) throw outputOntoInput(relativePath(cwd, destination));
    const rival = byDestination.get(keyOf(destination))?.input;
    if (rival && rival.realPath !== input.realPath) clash(rival, input, destination);
    if (rival) continue;
    if (statOf(destination)?.isDirectory() && !isLink(destination)) {
      diagnostics.push(fileError(relativePath(cwd, destination), "unwritable", "Cannot write a file over a folder."));
    }
    byDestination.set(keyOf(destination), { input, destination });
  }

  for (const placement of byDestination.values()) {
    const { input, destination } = placement;
    for (const folder of foldersUpFrom(path.dirname(destination))) {
      const rival = byDestination.get(keyOf(folder))?.input;
      if (rival) clash(rival, input, folder);
    }
    // To Node, a link and its target are one module with one state. Two copies would be two.
    const original = originals.get(input.realPath) ?? input;
    const target = folderCheck.resolve(original.name);
    if (original.path !== input.path && target !== destination) placement.linkTo = target;
  }
  return { placements: [...byDestination.values()], diagnostics: [...folderCheck.diagnostics, ...diagnostics] };
}

/** For each real path, the input that represents it: the one reached without a link, else the first. */
function originalsOf(files: InputFile[]): Map<string, InputFile> {
  const originals = new Map<string, InputFile>();
  for (const file of files) {
    const known = originals.get(file.realPath);
    if (!known || (isDirect(file) && !isDirect(known))) originals.set(file.realPath, file);
  }
  return originals;
}

function isDirect({ realPath, name }: InputFile): boolean {
  return realPath.endsWith(path.sep + path.normalize(name));
}

function isLink(file: string): boolean {
  return unlessThrown(() => fs.lstatSync(file).isSymbolicLink()) ?? false;
}

function keyOf(destination: string): string {
  const ignoresCase = process.platform === "win32" || process.platform === "darwin";
  return ignoresCase ? destination.toLowerCase() : destination;
}

/** Why no file can be made in a folder that may not exist yet, if there is a reason. */
export function obstacleToWritingIn(folder: string, cwd: string): Diagnostic | undefined {
  const nearest = [...foldersUpFrom(folder)].find((each) => statOf(each) ?? isLink(each)) ?? folder;
  const refusal = (why: string): Diagnostic =>
    fileError(relativePath(cwd, nearest), "unwritable", `Cannot write in this folder: ${why}.`);
  try {
    if (!fs.statSync(nearest).isDirectory()) return refusal("it is a file");
    fs.accessSync(nearest, fs.constants.W_OK | fs.constants.X_OK);
    return undefined;
  } catch (error) {
    return refusal(causeOf(error));
  }
}

/** Resolves paths within the output folder, and checks each folder on the way once. */
class FolderCheck {
  readonly #realPaths = new Map<string, string>();
  readonly #obstacles = new Map<string | undefined, Diagnostic>();

  constructor(
    private readonly out: string,
    private readonly cwd: string,
  ) {
    this.#check(".");
  }

  get diagnostics(): Diagnostic[] {
    return [...this.#obstacles.values()];
  }

  /**
   * The real path of a destination. If the file itself is a link, that is not followed, since the write replaces it.
   */
  resolve(name: string): string {
    const folderName = path.dirname(name);
    return path.join(this.#realPaths.get(folderName) ?? this.#check(folderName), path.basename(name));
  }

  #check(folderName: string): string {
    const folder = path.join(this.out, folderName);
    const realPath = realPathOf(folder);
    const staysInside = isWithin(this.out, realPath);
    const obstacle = staysInside ? obstacleToWritingIn(realPath, this.cwd) : this.#leadsOutside(folder);
    if (obstacle) this.#obstacles.set(obstacle.file, obstacle);
    this.#realPaths.set(folderName, staysInside ? realPath : folder);
    return staysInside ? realPath : folder;
  }

  #leadsOutside(folder: string): Diagnostic {
    const link = [...foldersUpFrom(folder)].find(isLink) ?? folder;
    const message = "This symbolic link leads out of the output folder.";
    return fileError(relativePath(this.cwd, link), "link-outside", message, "Remove it, or choose another --out.");
  }
}
