// Replaces each read of a member of a `const enum` by its value.
import { statementAround } from "../../syntax/tree/nodes.js";
import { toAmbient } from "../editor/keywords.js";
import { place } from "../editor/place.js";
import { subjectOfVariable } from "../log.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { planConstEnums, type EnumInlining } from "./plan.js";

export const constEnums: Rewrite = {
  start(context) {
    for (const inlining of planConstEnums(context)) inlineConstEnum(inlining, context);
  },
};

function inlineConstEnum({ declaration, binding, reads, becomesAmbient }: EnumInlining, context: RewriteContext): void {
  const sites = reads.slice(0, 1).map(({ access }) => statementAround(access));
  context.log.record(subjectOfVariable(binding.name, declaration.start), "members", [declaration, ...sites], () => {
    for (const { access, value } of reads) place(access, value, context);
    if (becomesAmbient) toAmbient(declaration, context.editor);
    return sites;
  });
}
