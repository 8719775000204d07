import type { SourceText } from "../syntax/text/source-text.js";
import type { Identifier, Node, Program } from "../syntax/tree/nodes.js";
import type { Dialect } from "../syntax/typescript/dialect.js";
import type { SourceType } from "../types.js";
import { Binding, type Pin } from "./binding.js";
import type { Spellings } from "./spellings/spellings.js";

/** What is known about a file as a whole. Edits keep it true. */
export interface Facts {
  source: SourceText;
  program: Program;
  sourceType: SourceType;
  /** Nothing says whether the file is a script or a module, and its tree would differ between them. */
  hasTwoParses: boolean;
  hasLet: boolean;
  /** Another module may use the exports before this one has run. */
  mayRunEarly: boolean;
  /** A package may import its user back, which the project's own cycles do not show. */
  mayLoadPackage: boolean;
  hasMarkedCall: boolean;
  hasTopLevelAwait: boolean;
  /** The names that are declared behind an annotation. */
  annotated: Identifier[];
  /** How deeply the text was nested when it was read. */
  depth: number;
  /** Every declared binding, also those that have since lost their declarations. */
  bindings: Binding[];
  globals: Map<string, Binding>;
  /** The nodes around a direct `eval`, a `with` or an asm.js module, and the functions within the last two. */
  dynamicNodes: Map<Node, Pin>;
  spellings: Spellings;
  dialect: Dialect | undefined;
  /** The compiler checks it, as TypeScript or through JSDoc. */
  isChecked: boolean;
  /** Names that are in use with no binding to show it: in types and elements, or by a sloppy function in a block. */
  unboundNames: Set<string>;
  /** The last of those alone. */
  blockFunctionNames: Set<string>;
}

export function globalNamed({ globals, program }: Facts, name: string): Binding {
  let global = globals.get(name);
  if (!global) globals.set(name, (global = new Binding(name, "global", program)));
  return global;
}
