// Most bundlers drop a `@__NOINLINE__` comment before the chunk is finished. So the names that such comments mark are
// collected from each module, and every declaration of such a name stays in the chunk. One too many costs only bytes.

const MARKED_DECLARATION =
  /(?:[@#]__NOINLINE__|@noinline\b)(?:[^]*?\*\/|.*)\s*(?:(?:export|default|async)\s+)*(?:function\b[\s*]*|(?:class|const|let|var)\s+)([\p{ID_Continue}$]+)/gu;

export function noinlineNamesIn(module: string): string[] {
  return [...module.matchAll(MARKED_DECLARATION)].map(([, name = ""]) => withoutSuffix(name));
}

const MARKER = /(?:[@#]__NOINLINE__|@noinline\b)(?:(?<=\/\/.*).*|[^]*?\*\/)\s*/g;
const METHOD = /^(?:(?:[a-z]+\s+)*\*?\s*["']?([\w$]+)["']?\s*[(<]|[\w$]+\.prototype\.([\w$]+))/;
const CLASS = /^(?:(?:export|default|abstract)\s+)*(?:(?:const|let|var)\s+[\w$]+\s*=\s*)?class\b/;

/**
 * The names of the marked methods. Without a parse the end of a marked class is not known, so all methods after its
 * start count.
 */
export function noinlineMethodsIn(module: string): string[] {
  return [...module.matchAll(MARKER)].flatMap(({ 0: marker, index }) => {
    const rest = module.slice(index + marker.length);
    if (CLASS.test(rest)) return rest.match(/(?<![\w$.])[\w$]+(?=["']?\s*[(<])/g) ?? [];
    const [, declared, assigned] = METHOD.exec(rest) ?? [];
    return declared ?? assigned ?? [];
  });
}

/** Takes off what a bundler adds to a name that two modules declare: `$1` or `2`. */
export function withoutSuffix(name: string): string {
  return name.replace(/\$?\d+$/, "");
}
