// Most bundlers drop a `@__NOINLINE__` comment before the chunk is finished. So the names that such comments mark
// are noted module by module, and marked again in the chunk. A namesake that is marked by mistake only stays too.
import { parse } from "acorn";
import { simple } from "acorn-walk";
import MagicString from "magic-string";

const MARKED_DECLARATION =
  /(?:[@#]__NOINLINE__|@noinline\b)(?:[^]*?\*\/|.*)\s*(?:(?:export|default|async)\s+)*(?:function\b[\s*]*|(?:class|const|let|var)\s+)([\p{ID_Continue}$]+)/gu;

/** What a bundler adds to a name that two modules declare: `$1` or `2`. */
const SUFFIX = /\$?\d+$/;

export class NoinlineNames {
  readonly #names = new Set<string>();

  add(name: string): void {
    this.#names.add(name.replace(SUFFIX, ""));
  }

  noteThoseIn(module: string): void {
    for (const [, name = ""] of module.matchAll(MARKED_DECLARATION)) this.add(name);
  }

  /** Gives nothing where there is nothing to mark. */
  markIn(chunk: string, isModule: boolean): MagicString | undefined {
    if (![...this.#names].some((name) => chunk.includes(name))) return undefined;
    const marked = new MagicString(chunk);
    const mark = ({ start, id }: { start: number; id?: { type: string; name?: string } | null }): void => {
      if (id?.name && this.#names.has(id.name.replace(SUFFIX, ""))) marked.prependRight(start, "/* @__NOINLINE__ */ ");
    };
    const program = parse(chunk, { ecmaVersion: "latest", sourceType: isModule ? "module" : "commonjs" });
    simple(program, { FunctionDeclaration: mark, ClassDeclaration: mark, VariableDeclarator: mark });
    return marked.hasChanged() ? marked : undefined;
  }
}
