// What the name of a file says about the code in it.
export type Language = "js" | "jsx" | "ts" | "tsx";

export type SourceType = "module" | "commonjs" | "script";

/** How the pages of a site load a file: surely as a module, surely as a classic script, or maybe as either. */
export type PageLoad = "module" | "classic" | "unknown";

/** Whether a file of this name holds code that can be rewritten. Declaration files hold none. */
export function isCodeFile(filename: string): boolean {
  return /\.(?:[cm]?[jt]s|[jt]sx)$/i.test(filename) && !/\.d(?:\.[^./\\]+)?\.[cm]?ts$/i.test(filename);
}

/** A `.js` file counts as `js`. If it holds JSX, `parse` finds that out from the syntax error. */
export function languageOf(filename: string): Language {
  if (/\.[cm]?ts$/i.test(filename)) return "ts";
  return /\.tsx$/i.test(filename) ? "tsx" : /\.jsx$/i.test(filename) ? "jsx" : "js";
}

/** The kind of module that the extension demands, if any. `.cts` demands none, since it may use `import`. */
export function sourceTypeOf(filename: string): "module" | "commonjs" | undefined {
  if (/\.m[jt]s$/i.test(filename)) return "module";
  return /\.cjs$/i.test(filename) ? "commonjs" : undefined;
}

export function isTypeScriptFile(filename: string): boolean {
  return languageOf(filename).startsWith("ts");
}
