import type { BuildOptions, BuildResult, Message, PartialMessage, PluginBuild } from "esbuild";
import { quoter } from "../../project/diagnostic.js";
import type { Warning } from "../../types.js";
import { printLine, type Logger } from "../build/reporter.js";
import { describeWarning, PLUGIN_NAME } from "../build/warnings.js";

export function toMessages(warnings: Warning[], file: string, code: string): PartialMessage[] {
  const quote = quoter(code);
  return warnings.map((warning) => {
    const { before, after } = quote(warning.position);
    const place = { file, line: warning.position.line, column: Buffer.byteLength(before), lineText: before + after };
    const location = { ...place, namespace: "", length: 0, suggestion: "" };
    return { text: describeWarning(warning), location };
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
