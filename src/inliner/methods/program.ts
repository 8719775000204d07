// A program of several texts: what each must know of the others to be summarised, and the plans that the summaries
// give. No tree is needed here, so a bundler's main thread can do it without loading the inliner.
import path from "node:path";
import { identifiersIn } from "./names/words.js";
import type { Environment, MethodPlan } from "./plan.js";
import type { SummarisedText } from "./reachability/hierarchy.js";
import { Marking } from "./reachability/mark.js";
import { obstaclesIn } from "./reachability/obstacles.js";
import type { LinkData } from "./summary/summary.js";
import { trustFor, type TrustOptions } from "./trust.js";
import { warningsFor, type ProgramWarning } from "./warning.js";

export type { LinkData, SummarisedText };
export type ProgramText = Omit<LinkData, "shared"> & { code: string };

/** The name of a chunk may have spaces, as in `"./My Page.js"`. */
const QUOTED_PATH = /["'`]([^"'`\n]{3,500})(?=["'`])/g;

/** A bundler's chunks name each other exactly. `filename` is from the folder of the output, with forward slashes. */
export function textsOfChunks(
  chunks: readonly { code: string; filename: string; isEntry: boolean }[],
  publicPath = "",
): ProgramText[] {
  const indexes = new Map(chunks.map(({ filename }, index) => [filename, index]));
  const prefix = publicPath.replace(/\/?$/, "/");
  const indexOf = (specifier: string, importer: string) => {
    if (publicPath && specifier.startsWith(prefix)) return indexes.get(specifier.slice(prefix.length));
    return specifier.startsWith(".") ? indexes.get(path.posix.join(importer, "..", specifier)) : undefined;
  };
  return chunks.map(({ code, filename, isEntry }) => {
    const quoted = chunks.length > 1 ? [...code.matchAll(QUOTED_PATH)].map(([, word = ""]) => word) : [];
    const targets = [...new Set(quoted)].flatMap((specifier): ProgramText["targets"] => {
      const index = indexOf(specifier.replace(/\?.*/, ""), filename);
      return index === undefined ? [] : [[specifier, index]];
    });
    return { code, targets, isEntry };
  });
}

const MEMBER = /\.[A-Za-z_$][\w$]*/g;

export function linkDataOf(texts: readonly ProgramText[], { unparsed }: Environment): LinkData[] {
  const vocabularies = [...texts.map(({ code }) => code), ...unparsed].map(vocabularyOf);
  const counts = new Map<string, number>();
  for (const words of vocabularies) for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return texts.map(({ isEntry, isLoadedUnseen, targets }, index) => {
    const own = vocabularies[index] as Set<string>;
    const isShared = (word: string) => (counts.get(word) ?? 0) > (own.has(word) ? 1 : 0);
    const words = [...own].filter((word) => !word.startsWith("."));
    return { isEntry, isLoadedUnseen, targets, shared: words.flatMap((word) => [word, `.${word}`]).filter(isShared) };
  });
}

export function vocabularyOf(text: string): Set<string> {
  return new Set(identifiersIn(text).concat(text.match(MEMBER) ?? []));
}

export interface ProgramPlan {
  /** One for each text. */
  plans: MethodPlan[];
  warnings: ProgramWarning[];
}

export function planMethods(
  texts: readonly SummarisedText[],
  environment: Environment,
  options: TrustOptions,
): ProgramPlan {
  const marking = new Marking(texts, environment, trustFor(options));
  const plans = marking.verdicts().map((verdicts, index) => {
    const names = texts[index]?.summary.units.flatMap(({ method }) => method?.name ?? []) ?? [];
    return { kind: "marked", names, verdicts } as const;
  });
  return { plans, warnings: warningsFor(obstaclesIn(marking, texts, environment), texts) };
}
