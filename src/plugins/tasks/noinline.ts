// Most bundlers drop a `@__NOINLINE__` comment before the chunk is finished. So the names that such comments mark
// are noted module by module, and pinned in the chunk. A namesake that is pinned by mistake only stays too.

const MARKED_DECLARATION =
  /(?:[@#]__NOINLINE__|@noinline\b)(?:[^]*?\*\/|.*)\s*(?:(?:export|default|async)\s+)*(?:function\b[\s*]*|(?:class|const|let|var)\s+)([\p{ID_Continue}$]+)/gu;

export function noinlineNamesIn(module: string): string[] {
  return [...module.matchAll(MARKED_DECLARATION)].map(([, name = ""]) => withoutSuffix(name));
}

/** Takes off what a bundler adds to a name that two modules declare: `$1` or `2`. */
export function withoutSuffix(name: string): string {
  return name.replace(/\$?\d+$/, "");
}
