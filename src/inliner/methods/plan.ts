// What a text is told about the whole program that it is, or is a part of. All of it is plain data, for any thread.
import type { ReasonCode } from "../reasons.js";

/**
 * A method with `one-call` has one definition, and nothing reaches it but one call. A live declaration has no verdict.
 */
export type Verdict = "unused" | "one-call" | ReasonCode | undefined;

/** What belongs to a program besides its texts of code. */
export interface Environment {
  /** Text that may reach a method and is not read as code: a page, a component, a banner, the code of a worker. */
  unparsed: readonly string[];
  /** The methods whose `@noinline` a bundler may have dropped. */
  noinline: readonly string[];
  /**
   * It gets values from outside by other ways than `import` and `require`, such as the globals of a bundler's
   * externals.
   */
  hasUnseenImports: boolean;
}

// The values of `define` are put in after the methods are marked:
//   cart[ACTION]();    --define ACTION='"refund"'
export function environmentOf(define: Record<string, string> = {}, unparsed: readonly string[] = []): Environment {
  return { unparsed: [...Object.values(define), ...unparsed], noinline: [], hasUnseenImports: false };
}

export type MethodPlan =
  /** The text is all of the code, and is marked as it is rewritten. The exports of an entry lead outside. */
  | { kind: "alone"; isEntry: boolean; environment: Environment }
  /** It has been marked along with others. It holds for a text whose methods have these names, in this order. */
  | { kind: "marked"; names: readonly string[]; verdicts: readonly Verdict[] }
  /** The program is not whole after all. */
  | { kind: "kept"; reason: ReasonCode };

/** For one text of several, while the others are not known. */
export const UNDECIDED: MethodPlan = { kind: "marked", names: [], verdicts: [] };
