/** Whether a file of this name holds code that can be rewritten. */
export function isCodeFile(filename: string): boolean {
  return /\.[cm]?js$/i.test(filename);
}

/** What the extension says about a file, if anything. */
export function sourceTypeOf(filename: string): "module" | "commonjs" | undefined {
  if (/\.mjs$/i.test(filename)) return "module";
  return /\.cjs$/i.test(filename) ? "commonjs" : undefined;
}
