// Gathers what the solver is told beyond the text: by the link, and by the facts about packages.
import type { Binding } from "../../analysis/binding.js";
import { mayLeadToPackage } from "../../analysis/module-entries.js";
import type { Context } from "../context.js";
import { constantImportsOf } from "../link.js";
import { ownPropertyAt } from "../packages/properties.js";
import { ALL_TOKENS, mentionsToken, tokensInText } from "../packages/token-summary.js";
import type { TextTokens, TokenSummary } from "../packages/token-summary.js";
import { Tokens } from "../packages/tokens.js";
import type { Premises } from "./solver/premises.js";

export function premisesFromLink({ facts, link }: Context): Premises {
  if (!link) return {};
  const passed = new Map(link.callers);
  const exported =
    passed.size > 0 ? facts.bindings.filter(({ isExported, declarations }) => isExported && declarations[0]) : [];
  const entryOf = <Known>(binding: Binding, known: Known | undefined): [Binding, Known][] =>
    known ? [[binding, known]] : [];
  return {
    imports: new Map(constantImportsOf(facts, link).flatMap(([binding, { values }]) => entryOf(binding, values))),
    callers: new Map(exported.flatMap((binding) => entryOf(binding, passed.get(binding.name)))),
  };
}

export function premisesFromFacts(context: Context): Premises {
  if (!context.wholeProgram?.usesFacts) return {};
  return {
    ...premisesAboutTokens(context),
    locationAt(node) {
      const use = ownPropertyAt(node, context);
      return use && { id: use.id, isAlwaysSet: use.fact.isAlwaysSet === true };
    },
  };
}

function premisesAboutTokens(context: Context): Premises {
  if (!mentionsToken(context.facts.source.text)) return {};
  const { makers, operands, brandReads, summary } = new Tokens(context);
  const elsewhere = tokensAround(context, summary);
  const isOwn = (key: string) => !elsewhere.some(({ keys }) => keys.includes(key));
  const isAtHome = (home: string) => [summary, ...elsewhere].some(({ homes }) => homes.includes(home));
  return {
    makers,
    operands: new Map(
      [...operands].flatMap(([node, { key, home }]) => (isOwn(key) && isAtHome(home) ? [[node, key]] : [])),
    ),
    missing: new Map([...brandReads].flatMap(([node, { name }]) => (isOwn(name) ? [[node, name]] : []))),
  };
}

/** The tokens that code outside this text may create. */
function tokensAround({ wholeProgram, link }: Context, { hasExports, specifiers }: TextTokens): TokenSummary[] {
  if (link?.tokens) return [link.tokens, wholeProgram?.tokensOutside ?? ALL_TOKENS];
  const plan = wholeProgram?.plan;
  const isClosed =
    plan?.kind === "alone" && !plan.environment.hasUnseenImports && !hasExports && !specifiers.some(mayLeadToPackage);
  return [isClosed ? tokensInText(plan.environment.unparsed.join()) : ALL_TOKENS];
}
