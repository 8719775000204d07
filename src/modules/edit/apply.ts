import type { Facts } from "../../analysis/facts.js";
import { styleOf } from "../../emit/style.js";
import type { Draft } from "../../pipeline/draft.js";
import type { RoundOptions } from "../../pipeline/round.js";
import { spanAt } from "../../syntax/text/source-text.js";
import { moduleRulesOf } from "../summary/type-rules.js";
import { spliceFile, unmapped, type Edit } from "./edits.js";

/** Applies text edits to a draft. Says whether there were any. */
export function apply(edits: Edit[], draft: Draft, facts: Facts, options: RoundOptions): boolean {
  if (edits.length === 0) return false;
  const parts = spliceFile(edits, facts, options);
  // A file that is a module only by its syntax must not turn into a script when its last `import` or `export` goes.
  if (facts.sourceType === "module" && !staysModule(facts, edits, options)) {
    const { newline } = styleOf(facts.source);
    parts.push(unmapped(`${draft.mapped.text.endsWith("\n") ? "" : newline}export {};${newline}`));
  }
  draft.revise(parts);
  return true;
}

function staysModule(facts: Facts, edits: readonly Edit[], options: RoundOptions): boolean {
  const { program } = facts;
  const addsSyntax = ({ parts }: Edit) =>
    parts.some((part) => typeof part === "string" && /\b(?:import|export) /.test(part));
  // An edit at the start of a statement removes it, or its `export`.
  const cuts = edits.filter(({ start, end }) => end > start).sort((a, b) => a.start - b.start);
  const rest = { ...program, body: program.body.filter((each) => !spanAt(cuts, each.start)) };
  return edits.some(addsSyntax) || moduleRulesOf(facts).isReadAsModule(rest, options);
}
