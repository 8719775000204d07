// How types change the decisions across files: one set of rules for plain JavaScript, one for JavaScript that is
// checked through JSDoc, and one for TypeScript. Other code asks these rules, and never whether a file is typed.
import { onlyCalls } from "../../analysis/calls.js";
import type { Facts } from "../../analysis/facts.js";
import { hasModuleSyntax } from "../../analysis/source-type.js";
import { constantOf, type Constant } from "../../analysis/values.js";
import type { RoundOptions } from "../../pipeline/round.js";
import { sourceTypeOf } from "../../syntax/language.js";
import type { SourceText } from "../../syntax/text/source-text.js";
import { isFunction, isModuleSyntax, type Node, type Program } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import type { ImportCandidate, Load, Typing } from "./summary.js";

export interface ModuleTypeRules {
  /** TypeScript compiles the file, and so decides its kind of module and its extension. */
  isCompiled: boolean;
  /**
   * The compiler drops an import or a re-export that it takes to be for types alone, and its module's effects with it.
   */
  elidesImports: boolean;
  /** The compiler reports what is declared and not used. */
  reportsUnused: boolean;
  /**
   * An export that stays may be written in another way. With types it may not, since the declaration file would change.
   */
  allowsRewrittenExports: boolean;
  /** The keyword that declares an imported value which had no variable, such as a default export. */
  keyword: "const" | "var";
  /** Whether every tool that reads the file takes it for an ES module. */
  isReadAsModule(program: Program, options: Pick<RoundOptions, "filename" | "sourceType">): boolean;
  /**
   * Whether an unused export may go. `value` is absent where it is unknown; `reads` are those in the export's own file.
   */
  mayDropExport(value: Node | undefined, reads: readonly Node[]): boolean;
  /** Whether a module may be imported only for what it tells the compiler. */
  mayDeclareTypes(text: string): boolean;
  /** Whether a type in some code may name another file by a relative path. */
  mayNameModule(text: string): boolean;
  /** The annotation with which a folded constant has the type of the expression that it was. Absent where none does. */
  annotationForFolded(given: Node, constant: Constant): string | undefined;
  /** Whether this file may take a candidate from an exporter with the given `typing`. */
  accepts(candidate: ImportCandidate, typing: Typing): boolean;
  /** The files that are loaded by text which has no nodes, such as `import("./a")` in a type. */
  loadsInTypes(source: SourceText): LoadInType[];
}

interface LoadInType {
  at: number;
  /** Absent where it is computed. */
  specifier: string | undefined;
  how: Load["how"];
}

export function typingOf({ source, isChecked }: Facts): Typing {
  return source.isTyped ? "typescript" : isChecked ? "jsdoc" : "none";
}

export function moduleRulesOf(file: Facts | { typing: Typing }): ModuleTypeRules {
  return RULES["typing" in file ? file.typing : typingOf(file)];
}

const UNTYPED: ModuleTypeRules = {
  isCompiled: false,
  elidesImports: false,
  reportsUnused: false,
  allowsRewrittenExports: true,
  keyword: "var",
  isReadAsModule: (program, { sourceType }) => sourceType !== undefined || hasModuleSyntax(program),
  mayDropExport: () => true,
  mayDeclareTypes: () => false,
  mayNameModule: () => false,
  annotationForFolded: () => "",
  // JavaScript cannot hold types:
  //   export const nameOf = (person: { name: string }) => person.name;
  accepts: ({ hasTypes }) => !hasTypes,
  loadsInTypes: () => [],
};

const JSDOC: ModuleTypeRules = {
  ...UNTYPED,
  reportsUnused: true,
  allowsRewrittenExports: false,
  keyword: "const",
  // The compiler ignores our `sourceType` option, and a top-level `await` does not make a module for it.
  isReadAsModule: ({ body }, { filename }) => sourceTypeOf(filename) === "module" || body.some(isModuleSyntax),
  mayDropExport: (value, reads) => value !== undefined && isUnseenByTypes(value, reads),
  // `DAY * 7` has the type `number`, but its folded value has a literal type, and JavaScript has no annotation to widen
  // that.
  annotationForFolded: () => undefined,
  // Code from an unchecked file would come to be checked, and may fail.
  accepts: ({ hasTypes }, typing) => !hasTypes && typing !== "none",
  loadsInTypes: loadsInJsDoc,
};

const TYPESCRIPT: ModuleTypeRules = {
  ...JSDOC,
  isCompiled: true,
  elidesImports: true,
  //   declare global { interface Window { context: Shop } }
  mayDeclareTypes: (text) => /\bdeclare\s+(?:global|module)\b|\/\/\/\s*<reference/.test(text),
  mayNameModule: (text) => /\bimport\s*\(/.test(text),
  annotationForFolded: (given, { value }) =>
    given.type === "BinaryExpression" && !some(given, ({ casts }) => casts !== undefined)
      ? `: ${typeof value}`
      : undefined,
  accepts: (_, typing) => typing === "typescript",
  loadsInTypes: (source) => [...loadsInCode(source), ...loadsInJsDoc(source)],
};

const RULES: Record<Typing, ModuleTypeRules> = { none: UNTYPED, jsdoc: JSDOC, typescript: TYPESCRIPT };

// A declaration file names an export that no module imports, where a type is inferred from it:
//   export class Token {}  export const next = () => new Token();    elsewhere: export const first = next();
function isUnseenByTypes(value: Node, reads: readonly Node[]): boolean {
  return isFunction(value) ? reads.every(onlyCalls) : constantOf(value) !== undefined;
}

// Types, namespaces and decorators are no part of the tree:
//   import legacy = require("./legacy");    let shape: import("./shapes").Square;
const LOAD_IN_TEXT = /(?<![\w$.])(import|require)\s*\(\s*(?:(["'])([^"'\\\n]*)\2\s*[,)])?/g;

// Matches the relative specifier by which a JSDoc comment takes a type from another file:
//   /** @type {import("./shapes.js").Square} */    /** @import { Square } from "./shapes.js" */
const LOAD_IN_JSDOC = /(?:\bimport\s*\(|@import\s[^"'@]*\bfrom)\s*(["'])(\.[^"'\\\n]*)\1/g;

function loadsInCode(source: SourceText): LoadInType[] {
  return [...source.text.matchAll(LOAD_IN_TEXT)]
    .filter(({ index }) => !source.commentAt(index))
    .map(({ index, 1: keyword, 3: specifier }) => ({
      at: index,
      specifier,
      how: keyword === "import" ? "later" : "lazy",
    }));
}

function loadsInJsDoc(source: SourceText): LoadInType[] {
  return [...source.text.matchAll(LOAD_IN_JSDOC)]
    .filter(({ index }) => source.commentAt(index))
    .map(({ index, 2: specifier }) => ({ at: index, specifier, how: "later" }));
}
