import type { BuildOptions, PartialMessage } from "esbuild";
import { quoter } from "../../project/diagnostic.js";
import type { Warning } from "../../types.js";
import type { Logger } from "../build/reporter.js";
import { describeWarning, PLUGIN_NAME } from "../build/warnings.js";

export function toMessages(warnings: Warning[], file: string, code: string): PartialMessage[] {
  const quote = quoter(code);
  return warnings.map((warning) => {
    const { before, after } = quote(warning.position);
    const location = { file, line: warning.position.line, column: Buffer.byteLength(before), lineText: before + after };
    return { text: describeWarning(warning), location };
  });
}

/** esbuild takes only warnings and errors from a plugin, so other lines go where its own do, and obey its log level. */
export function loggerFor({ logLevel = "info" }: BuildOptions, warnings: PartialMessage[]): Logger {
  const isQuiet = ["warning", "error", "silent"].includes(logLevel);
  return {
    info: (line) => void (isQuiet || process.stderr.write(`[${PLUGIN_NAME}] ${line}\n`)),
    warn: (text) => void warnings.push({ text }),
  };
}
