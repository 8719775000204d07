// Substitutes the arguments of a call into the body that replaces it, or binds them to variables.
import type * as acorn from "acorn";
import type { Binding } from "../../../analysis/binding.js";
import { resultsOf } from "../../../analysis/body.js";
import { sideEffectsOf } from "../../../analysis/purity.js";
import * as build from "../../../syntax/tree/build.js";
import type { Expression } from "../../../syntax/tree/nodes.js";
import { addCasts } from "../../../syntax/typescript/dialect.js";
import { place, unnamed } from "../../editor/place.js";
import { castArgument, copyFor } from "../../editor/values.js";
import type { RewriteContext } from "../../rewrite.js";
import type { ArgumentPlan } from "../plan/arguments.js";
import type { BoundCall } from "../plan/call-site.js";
import type { Unpacking } from "../plan/inputs.js";

/** What has to run before the body: an expression for its effects, or a variable or pattern with its value. */
export type Prelude = { effect: Expression } | { target: acorn.Pattern; value: Expression };

/** Substitutes arguments in the body, which is still in its function. Gives what is left to run before the body. */
export function bindInputs(bound: BoundCall, context: RewriteContext): Prelude[] {
  const { matched, argumentPlans } = bound;
  for (const { value, cast, strategy, parameter } of argumentPlans)
    if (cast && strategy !== "drop") castArgument(value, cast, parameter);
  const prelude: Prelude[] = [];
  const holders = new Map<ArgumentPlan, Binding>();
  // A default value may itself be a read of an earlier parameter and be replaced below, so only its parent is
  // remembered.
  const defaults = matched.unpackings.map(({ fallback }) => fallback?.parent as acorn.AssignmentPattern | undefined);
  for (const [use, value] of matched.known) place(use, copyFor(use, value, context), context);
  for (const plan of argumentPlans) {
    const { strategy, value, parameter, uses, aliases } = plan;
    if (strategy === "drop") prelude.push(...sideEffectsOf(value).map((effect) => ({ effect })));
    else if (strategy === "temporary") {
      const holder = parameter?.binding ?? context.editor.variable(plan.name);
      holders.set(plan, holder);
      for (const alias of aliases) place(alias, holder.createReference(alias.start, "inherited"), context);
      prelude.push({
        target: parameter ?? holder.createDeclaration(value.start),
        value: unnamed(value, parameter, context),
      });
    } else for (const use of uses) place(use, strategy === "copy" ? copyFor(use, value, context) : value, context);
  }
  matched.unpackings.forEach((unpacking, index) => {
    const read = (plan: ArgumentPlan) => {
      const holder = holders.get(plan);
      if (holder) return holder.createReference(unpacking.target.start, "follows-declaration");
      return plan.strategy === "copy" ? copyFor(plan.value, plan.value, context) : plan.value;
    };
    prelude.push(unpack({ ...unpacking, fallback: defaults[index]?.right }, read));
  });
  castResults(bound, context);
  return prelude;
}

function castResults({ fn, types }: BoundCall, { editor, facts }: RewriteContext): void {
  facts.source.replaceText(types.replacements);
  for (const value of types.resultCasts.length > 0 ? resultsOf(fn) : []) editor.cast(value, types.resultCasts, fn);
}

/** `void 0`, as the result of a body that returns no value. */
export function undefinedResultOf({ call, types }: BoundCall): Expression {
  return addCasts(build.voidZero(call.start), types.nothingCasts);
}

/** Binds a parameter with a pattern or a default value. `readArgument` gives an expression for its argument. */
function unpack({ target, input, fallback }: Unpacking, readArgument: (plan: ArgumentPlan) => Expression): Prelude {
  if (!input) return { target, value: fallback as Expression };
  const read = () => readArgument(input as ArgumentPlan);
  if (!fallback) return { target, value: read() };
  const isMissing = build.binary(read(), "===", build.voidZero(target.start));
  if (!input.parameter) return { target, value: build.conditional(isMissing, fallback, read()) };
  return { effect: build.logical(isMissing, "&&", build.assign(read() as acorn.Pattern, fallback)) };
}
