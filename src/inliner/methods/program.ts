// A program of several texts: what each must know of the others to be summarised, and the plans that the summaries
// give. No tree is needed here, so a bundler's main thread can do it without loading the inliner.
import path from "node:path";
import type { ModuleOrigins } from "../../syntax/text/origins.js";
import { identifiersIn } from "./names/words.js";
import type { Environment, MethodPlan } from "./plan.js";
import type { Text } from "./reachability/hierarchy.js";
import { Marking } from "./reachability/mark.js";
import { obstaclesIn } from "./reachability/obstacles.js";
import { locateOutside } from "./summary/locate.js";
import type { ImportTarget, LinkContext, MethodSummary } from "./summary/summary.js";
import { trustFor, type TrustOptions } from "./trust.js";
import { warningsFor, type ProgramWarning } from "./warning.js";

export interface ProgramText {
  code: string;
  /** Code outside the program may use what it exports. */
  isEntry: boolean;
  /** A computed import of the program may load it. */
  isLoadedUnseen?: boolean | undefined;
  /** Where its specifiers lead, as far as that is not plain from the specifier. */
  targets: [specifier: string, target: ImportTarget][];
}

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

/** The same as `LinkContext`, as plain data. */
export interface LinkData extends Omit<ProgramText, "code"> {
  /** Those of its words that another text has too, and with a dot in front, those that another has as a member. */
  shared: string[];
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

export function linkContextOf({ targets, shared, ...text }: LinkData): LinkContext {
  const words = new Set(shared);
  return { ...text, locate: locatorOf(targets), isShared: (word) => words.has(word) };
}

function locatorOf(targets: ProgramText["targets"]): LinkContext["locate"] {
  const known = new Map(targets);
  return (specifier) => known.get(specifier) ?? locateOutside(specifier);
}

export interface ProgramPlan {
  /** One for each text. */
  plans: MethodPlan[];
  warnings: ProgramWarning[];
}

export interface SummarisedText extends Pick<ProgramText, "targets"> {
  summary: MethodSummary;
  origins: ModuleOrigins;
}

export function textsToMark(summarised: readonly SummarisedText[]): Text[] {
  return summarised.map(({ summary, targets, origins }) => ({ summary, origins, locate: locatorOf(targets) }));
}

export function planMethods(
  summarised: readonly SummarisedText[],
  environment: Environment,
  options: TrustOptions,
): ProgramPlan {
  const texts = textsToMark(summarised);
  const marking = new Marking(texts, environment, trustFor(options));
  const plans = marking.verdicts().map((verdicts, index) => {
    const names = texts[index]?.summary.units.flatMap(({ method }) => method?.name ?? []) ?? [];
    return { kind: "marked", names, verdicts } as const;
  });
  return { plans, warnings: warningsFor(obstaclesIn(marking, texts, environment), texts) };
}
