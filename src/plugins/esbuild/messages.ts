import path from "node:path";
import type { BuildOptions, BuildResult, Message, PartialMessage, PluginBuild } from "esbuild";
import { quoter, type Problem } from "../../project/diagnostic.js";
import { readTextOrEmpty } from "../../project/files/read.js";
import { printLine, type Logger } from "../build/reporter.js";
import { PLUGIN_NAME, textOf } from "../build/warnings.js";

/** `file` is for the problems that name none. Paths are from `cwd`. */
export function toMessages(problems: Problem[], file: string, cwd: string): PartialMessage[] {
  return problems.map((problem) => {
    const { file: name = file, position } = problem;
    const { before = "", after = "" } = position ? quoter(readTextOrEmpty(path.resolve(cwd, name)))(position) : {};
    const place = {
      file: name,
      line: position?.line ?? 1,
      column: Buffer.byteLength(before),
      lineText: before + after,
    };
    return { text: textOf(problem), location: { ...place, namespace: "", length: 0, suggestion: "" } };
  });
}

/**
 * Prints warnings about finished files, and adds them to the result. Those that `onEnd` returns, esbuild prints only
 * for a `context`, and a plugin cannot tell that from a `build`.
 */
export async function addWarnings(build: PluginBuild, result: BuildResult, warnings: PartialMessage[]): Promise<void> {
  const blank = { id: "", pluginName: PLUGIN_NAME, text: "", location: null, notes: [], detail: undefined };
  const messages = warnings.map((warning) => ({ ...blank, ...warning }) as Message);
  result.warnings.push(...messages);
  const { logLevel, color = process.stderr.isTTY } = build.initialOptions;
  if (messages.length === 0 || logLevel === "error" || logLevel === "silent") return;
  const terminalWidth = process.stderr.columns;
  process.stderr.write(
    (await build.esbuild.formatMessages(messages, { kind: "warning", color, terminalWidth })).join(""),
  );
}

/**
 * esbuild takes only warnings and errors from a plugin, so other lines are written to standard error, if its log level
 * allows.
 */
export function loggerFor({ logLevel = "info", define = {} }: BuildOptions, warnings: PartialMessage[]): Logger {
  // tsup sets the level to "error" whatever its user wants.
  const isQuiet = ("TSUP_FORMAT" in define ? ["silent"] : ["warning", "error", "silent"]).includes(logLevel);
  return {
    info: (line) => void (isQuiet || printLine(line)),
    warn: (text) => void warnings.push({ text }),
  };
}
