import type { Facts } from "../analysis/facts.js";
import type { PageLoad } from "../syntax/language.js";
import type { ModuleOrigins } from "../syntax/text/origins.js";
import type { Node } from "../syntax/tree/nodes.js";
import type { Policy } from "./cost/policy.js";
import type { LinkSettings } from "./link.js";
import type { MethodPlan } from "./methods/plan.js";
import type { TokenSummary } from "./packages/token-summary.js";
import type { TypeRules } from "./typescript/rules.js";

export interface InlinerSettings {
  policy: Policy;
  keepNames: boolean;
  prefix: string | false;
  comment: string | undefined;
  label: string | undefined;
  remove: boolean;
  markedOnly: boolean;
  /** The text is a bundler's finished chunk. */
  isChunk: boolean;
  /** The project's settings have JavaScript checked through its JSDoc. */
  checkJs: boolean;
  /** Set where a page may load the file. */
  pageLoad: PageLoad | undefined;
  /** Present where the user vouches that the program is whole. */
  wholeProgram: WholeProgramSettings | undefined;
  /** Present where the text is linked with other chunks. */
  link: LinkSettings | undefined;
  /** What the `define` option replaces. */
  definedPaths: readonly (readonly string[])[];
}

export interface WholeProgramSettings {
  keepMethods: readonly string[];
  /** Globs for the packages and files whose reflection needs no method that the program does not name. */
  trust: readonly string[];
  /** What would be removed stays, and reports when it runs. */
  audit: boolean;
  /** The facts about packages apply. */
  usesFacts: boolean;
  /** For a linked chunk, the tokens of packages that come from outside all chunks. */
  tokensOutside?: TokenSummary | undefined;
  plan: MethodPlan;
}

/** All that a decision may depend on. */
export interface Context extends InlinerSettings {
  facts: Facts;
  types: TypeRules;
  /** The source file and package of each offset in this round's text. */
  origins: ModuleOrigins;
  /** The cached size in nodes of each caller that a plan has looked at, including the bodies inlined into it since. */
  callerSizes: Map<Node, number>;
}
