import { getOrInsert } from "../syntax/collections.js";
import type { SourceType } from "../syntax/language.js";
import type { SourceText } from "../syntax/text/source-text.js";
import type { Identifier, Node, Program } from "../syntax/tree/nodes.js";
import type { Dialect } from "../syntax/typescript/dialect.js";
import { Binding, type HiddenUse } from "./binding.js";
import type { ToolPatterns } from "./tool-patterns/tool-patterns.js";

/** What is known about a file as a whole. Edits keep it true. */
export interface Facts {
  source: SourceText;
  program: Program;
  sourceType: SourceType;
  /** Nothing says whether the file is a script or a module, and its tree would differ between them. */
  hasTwoParses: boolean;
  /** The file already has syntax from ES2015 or later, so the output may use `let` too. */
  hasLet: boolean;
  /** Another module may use the exports before this one has run. */
  mayRunEarly: boolean;
  /** The module may load a package. That could import it back, in a cycle that the project's graph does not show. */
  mayLoadPackage: boolean;
  hasMarkedCall: boolean;
  hasTopLevelAwait: boolean;
  /** The declared names that have an annotation. */
  annotated: Identifier[];
  /** The nesting depth of the input. */
  depth: number;
  /** Every declared binding, also those that have since lost their declarations. */
  bindings: Binding[];
  globals: Map<string, Binding>;
  /** The nodes that contain a direct `eval`, a `with` or an asm.js module, and the functions inside the last two. */
  dynamicNodes: Map<Node, HiddenUse>;
  toolPatterns: ToolPatterns;
  dialect: Dialect | undefined;
  /** The file has JSX elements. */
  hasElements: boolean;
  /** The names that compiled JSX elements may use without an identifier to show it, such as `React` and `h`. */
  factoryNames: string[];
  /** Whether the TypeScript compiler checks the file, as TypeScript or through JSDoc. */
  isChecked: boolean;
  /** Names that are in use with no binding to show it: in types and elements, or by a sloppy function in a block. */
  unboundNames: Set<string>;
  /** The names of the functions that sloppy code declares in blocks. */
  blockFunctionNames: Set<string>;
}

export function globalNamed({ globals, program }: Pick<Facts, "globals" | "program">, name: string): Binding {
  return getOrInsert(globals, name, () => new Binding(name, "global", program));
}
