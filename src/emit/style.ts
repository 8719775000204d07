import type { SourceText } from "../syntax/text/source-text.js";

/** How a file is laid out, so that new code can look like the rest. */
export interface Style {
  newline: string;
  /** One level of indentation. */
  indent: string;
  semicolons: boolean;
}

const SAMPLE_LENGTH = 100_000;

export function styleOf({ text }: SourceText): Style {
  const sample = text.slice(0, SAMPLE_LENGTH);
  const [, outer = "", inner = "  "] = /^([ \t]*)(?![ \t]).*\{\r?\n([ \t]+)[^\s*]/m.exec(sample) ?? [];
  const count = (pattern: RegExp) => sample.match(pattern)?.length ?? 0;
  return {
    newline: /\r?\n/.exec(sample)?.[0] ?? "\n",
    indent: (inner.startsWith(outer) && inner.slice(outer.length)) || "  ",
    semicolons: count(/\);/g) >= count(/\)\r?\n(?![ \t]*[{.?:&|)])/g),
  };
}
