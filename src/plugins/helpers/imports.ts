// A build that is split has its CommonJS helpers in one chunk, from which the others import them. The inliner knows a
// helper by its shape, so each importer is given a copy for as long as it is being rewritten.
import path from "node:path";

/** What the names of a copy start with. */
export const COPY = "__INLINE_ONCE_COPY_";

/** A bundler's helper that a chunk exports. */
export interface ExportedHelper {
  value: string;
  /** The declarations that `value` needs, each after its own. All their names start with `COPY`. */
  dependencies: string[];
}

export interface ImportedName {
  /** The file of the other chunk, from the folder of the output. */
  from: string;
  exported: string;
  local: string;
  /** Where its specifier stands. */
  start: number;
  end: number;
}

/**
 * A bundler puts the imports first, and writes them in few ways. A helper that is imported in another way just gets no
 * copy.
 */
const IMPORT_OR_TRIVIA =
  /\s+|\/\/.*|\/\*[^]*?\*\/|import\s*(?:(?:[\w$]+\s*,\s*)?\{([\w$\s,]*)\}\s*from\s*|[\w$*\s,]+from\s*)?(["'])([^"'\\]*)\2;/dgy;
const SPECIFIER = /([\w$]+)(?:\s+as\s+([\w$]+))?/g;

/** The names that a chunk imports from other chunks, and where its imports end. */
export function leadingImportsOf(code: string, filename: string): { names: ImportedName[]; end: number } {
  const names: ImportedName[] = [];
  let end = 0;
  for (const { 0: text, 1: list = "", 3: source, index, indices } of code.matchAll(IMPORT_OR_TRIVIA)) {
    if (source !== undefined) end = index + text.length;
    if (!source?.startsWith(".")) continue;
    const from = path.posix.join(path.posix.dirname(filename), source);
    for (const { 0: specifier, 1: exported = "", 2: local = exported, index: offset } of list.matchAll(SPECIFIER)) {
      const start = (indices?.[1]?.[0] ?? 0) + offset;
      names.push({ from, exported, local, start, end: start + specifier.length });
    }
  }
  return { names, end };
}
