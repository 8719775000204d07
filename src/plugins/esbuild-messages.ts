import type { PartialMessage } from "esbuild";
import { quoter } from "../project/diagnostic.js";
import type { Warning } from "../types.js";
import { describeWarning } from "./rewriter.js";

export function toMessages(warnings: Warning[], file: string, code: string): PartialMessage[] {
  const quote = quoter(code);
  return warnings.map((warning) => {
    const { before, after } = quote(warning.position);
    const location = { file, line: warning.position.line, column: Buffer.byteLength(before), lineText: before + after };
    return { text: describeWarning(warning), location };
  });
}
