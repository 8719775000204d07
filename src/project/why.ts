// Answers `why` for the files of a run, as they are before anything is rewritten.
import { environmentOf } from "../inliner/methods/plan.js";
import { linkDataOf, type ProgramText } from "../inliner/methods/program.js";
import { explainWhy } from "../inliner/methods/why.js";
import { Resolver } from "../modules/graph/resolver.js";
import { summariseMethods } from "../pipeline/summarise-methods.js";
import { SourceError } from "../syntax/errors.js";
import { relativePath } from "./files/paths.js";
import { readTextOrEmpty } from "./files/read.js";
import type { Inputs } from "./input/inputs.js";
import { decodeCode, readCode } from "./input/read-code.js";
import { isUnparsedFile } from "./input/unparsed.js";
import { BundleOrigins } from "./origins.js";
import type { RewriteSettings } from "./types.js";

const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)/g;

/** Without `entries`, each file is an entry. One that cannot be parsed is left out, and the run itself reports it. */
export function whyOf(
  inputs: Inputs,
  entries: readonly string[] | undefined,
  why: string | string[],
  { cwd, inline }: RewriteSettings,
): string {
  const paths = inputs.code.map(({ input }) => input.realPath);
  const resolver = new Resolver(new Map(paths.map((file) => [file, file])));
  const texts = inputs.code.map(({ input: { realPath: path }, bytes }): ProgramText => {
    const { code } = bytes ? decodeCode(Buffer.from(bytes)) : readCode(path);
    const targets = [...code.matchAll(SPECIFIER)].flatMap(([, specifier = ""]): ProgramText["targets"] => {
      const resolution = resolver.resolve({ path, isCommonJs: false }, specifier);
      return resolution.kind === "file" ? [[specifier, paths.indexOf(resolution.path)]] : [];
    });
    return { code, targets, isEntry: entries?.includes(path) ?? true };
  });
  const environment = environmentOf(inline.define, inputs.found.filter(isUnparsedFile).map(readTextOrEmpty));
  const summarised = linkDataOf(texts, environment).map((linkData, index) => {
    const [filename, code] = [relativePath(cwd, inputs.code[index]?.input.path ?? ""), texts[index]?.code ?? ""];
    const summarise = (text: string) => summariseMethods(text, { ...inline, filename, why }, linkData);
    const origins = new BundleOrigins(filename, code, { root: cwd });
    try {
      return { summary: summarise(code), origins };
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      return { summary: summarise(""), origins };
    }
  });
  return explainWhy(summarised, environment, { ...inline, why });
}
