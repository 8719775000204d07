// What all plugins do: inline what is marked in each module, while its comments are still there, and everything
// else in each finished chunk. Code that cannot be read is left to the bundler, and never fails a build.
import { createHash } from "node:crypto";
import { inline } from "../inline.js";
import { type InliningOptions, validatePluginOptions } from "../options.js";
import { causeOf, placeOf } from "../project/diagnostic.js";
import { packageVersion } from "../project/version.js";
import { SourceError } from "../syntax/errors.js";
import { isCodeFile } from "../syntax/language.js";
import type { InlineResult, SourceType, Warning } from "../types.js";
import { chainMaps } from "./maps.js";
import { NoinlineNames } from "./noinline.js";

export const PLUGIN_NAME = "inline-once";

export interface Outcome {
  /** Set where the code changed. */
  rewritten?: { code: string; map: string | undefined };
  warnings: Warning[];
}

export interface Chunk {
  code: string;
  filename: string;
  sourceType: SourceType | undefined;
  sourceMap: boolean;
  /** Whether the minifier that follows changes the names of functions anyway. */
  dropsNames: boolean;
  /** Whether its names are a minifier's, so that one such as `$e` is no marker. */
  hasMinifiedNames?: boolean;
}

export class Rewriter {
  /** Matches every module that `module` has work to do on. */
  readonly markers: RegExp;
  readonly noinline = new NoinlineNames();
  readonly #moduleWarnings = new Set<string>();

  constructor(private readonly options: InliningOptions) {
    validatePluginOptions(options);
    const { prefix, comment, label, define } = options;
    // A bad value is refused now, and not in the middle of the build.
    if (define) inline("", options);
    const words = ["__INLINE__", "@inline", "__NOINLINE__", "@noinline", prefix, comment, label, define && "@define"];
    const escape = (word: string): string => word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    this.markers = new RegExp(words.flatMap((word) => (word ? escape(word) : [])).join("|"));
  }

  /** Changes whenever the same chunk may be rewritten differently. `settings` are the bundler's that matter. */
  fingerprint(settings: unknown): string {
    const inputs = JSON.stringify([packageVersion(), this.options, settings]);
    return createHash("sha256").update(inputs).digest("hex").slice(0, 16);
  }

  module(code: string, id: string): Outcome {
    if (!this.markers.test(code)) return { warnings: [] };
    this.noinline.noteThoseIn(code);
    const filename = withoutQuery(id);
    if (!isCodeFile(filename)) return { warnings: [] };
    const outcome = attempt("The markers in this module were not read", () =>
      outcomeOf(code, inline(code, { ...this.options, filename, markedOnly: true, sourceMap: true })),
    );
    for (const { message } of outcome.warnings) this.#moduleWarnings.add(message);
    return outcome;
  }

  chunk({ code, filename, sourceType, sourceMap, dropsNames, hasMinifiedNames }: Chunk): Outcome {
    const { rewritten, warnings } = attempt("This chunk was left as it is", () => {
      const options = {
        ...this.options,
        keepNames: this.options.keepNames ?? !dropsNames,
        filename,
        sourceType,
        sourceMap,
      };
      if (hasMinifiedNames) Object.assign(options, { prefix: false, label: undefined });
      const marked = this.noinline.markIn(code, sourceType === "module");
      const input = marked?.toString() ?? code;
      const outcome = outcomeOf(input, inline(input, options));
      if (marked && outcome.rewritten?.map) {
        const markingMap = marked.generateMap({ source: filename, hires: "boundary", includeContent: true });
        outcome.rewritten.map = chainMaps(outcome.rewritten.map, markingMap.toString());
      }
      return outcome;
    });
    return { rewritten, warnings: warnings.filter(({ message }) => !this.#moduleWarnings.has(message)) };
  }
}

export function withoutQuery(id: string): string {
  return id.replace(/\?.*/s, "");
}

/** A warning as one text. With a `file` it starts with its place, which not every bundler shows. */
export function describeWarning({ code, message, hint, position }: Warning, file?: string): string {
  return [file && `${placeOf({ file, position })}:`, message, hint, `[${code}]`].filter(Boolean).join(" ");
}

function outcomeOf(input: string, { code, map, warnings }: InlineResult): Outcome {
  return code === input ? { warnings } : { rewritten: { code, map: map ? JSON.stringify(map) : undefined }, warnings };
}

function attempt(consequence: string, rewrite: () => Outcome): Outcome {
  try {
    return rewrite();
  } catch (error) {
    const { code, reason, line, column } =
      error instanceof SourceError ? error : { code: "unreadable", reason: causeOf(error), line: 1, column: 1 };
    return { warnings: [{ code, message: `${consequence}: ${reason}.`, position: { line, column } }] };
  }
}
