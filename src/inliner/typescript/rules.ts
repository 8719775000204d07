// The rules that typed code adds to the inliner's decisions. A rewrite asks these, and never whether a file is typed.
import type { Binding } from "../../analysis/binding.js";
import type { Call } from "../../analysis/calls.js";
import type { Definition } from "../../analysis/definitions.js";
import type { TextReplacement } from "../../syntax/text/source-text.js";
import type { Expression, FunctionNode, Identifier, Node } from "../../syntax/tree/nodes.js";
import type { Cast } from "../../syntax/typescript/dialect.js";
import type { Input, MatchedInputs } from "../calls/plan/inputs.js";
import type { ReasonCode } from "../reasons.js";
import type { Arms } from "./pruning.js";

export interface TypeRules {
  /** The compiler reports what is declared and not used. */
  reportsUnused: boolean;
  /** Dead code has to compile too, so a method stays if dead code or a type names it. */
  checksDeadCode: boolean;
  /** Names may be used where the tree does not show it: in types, or by elements. */
  hasUnseenUses: boolean;
  /** An object may lose members, and a function parameters. */
  allowsNewShapes: boolean;
  /** Why code with types or JSX in it cannot move to another scope, if it cannot. */
  whyTextMustStay(code: Node, site: Node): ReasonCode | undefined;
  mayCopy(fn: FunctionNode): boolean;
  mayMove(definition: Definition, value: Node, use: Identifier): boolean;
  /** Whether a value type-checks in the same way as the name that it would replace. */
  mayReplace(value: Node, use: Node): boolean;
  mayAlias(definition: Definition, value: Expression, original: Binding): boolean;
  /** Whether an argument may stand at several uses of its parameter. */
  mayRepeat(input: Input, fn: FunctionNode): boolean;
  /** Whether a branch with a constant test may be removed. `arms` is absent for a `switch`. */
  mayPrune(choice: Node, arms?: Arms): boolean;
  /**
   * Each `castsFor…` gives the casts with which a new value has the type of the old, or `undefined` if there are none.
   */
  castsForConstant(definition: Definition, value: Expression, uses: readonly Node[]): readonly Cast[] | undefined;
  castsForFolded(operation: Node, folded: Expression): readonly Cast[] | undefined;
  castsForEnumMember(access: Node, type: string, value: Expression): readonly Cast[] | undefined;
  castsForDefined(value: Expression): readonly Cast[];
  /** Plans the casts for an inlined call. Absent unless syntax alone shows that the program will still type-check. */
  typeCall(fn: FunctionNode, call: Call, matched: MatchedInputs): CallTypes | undefined;
}

/** What the types of a call require of the code that replaces it. */
export interface CallTypes {
  /** The casts for each returned value. */
  resultCasts: readonly Cast[];
  /** The casts for the `undefined` of a body without a result. */
  nothingCasts: readonly Cast[];
  /** What the type parameters are replaced with in the body. */
  replacements: readonly TextReplacement[];
  /** A variable may be declared apart from the code that gives it its value. */
  allowsLateValues: boolean;
  /** A `return` in the caller must be written `return undefined`. */
  returnsExplicitUndefined: boolean;
  /** A statement may be added at the end of the body. */
  allowsEnding(): boolean;
}

const NO_CASTS: readonly Cast[] = [];
const yes = () => true;

const UNTYPED_CALL: CallTypes = {
  resultCasts: NO_CASTS,
  nothingCasts: NO_CASTS,
  replacements: [],
  allowsLateValues: true,
  returnsExplicitUndefined: false,
  allowsEnding: yes,
};

export const UNTYPED: TypeRules = {
  reportsUnused: false,
  checksDeadCode: false,
  hasUnseenUses: false,
  allowsNewShapes: true,
  whyTextMustStay: () => undefined,
  mayCopy: yes,
  mayMove: yes,
  mayReplace: yes,
  mayAlias: yes,
  mayRepeat: yes,
  mayPrune: yes,
  castsForConstant: () => NO_CASTS,
  castsForFolded: () => NO_CASTS,
  castsForEnumMember: () => NO_CASTS,
  castsForDefined: () => NO_CASTS,
  typeCall: () => UNTYPED_CALL,
};
