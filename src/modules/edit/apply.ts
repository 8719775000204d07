import type { Facts } from "../../analysis/facts.js";
import { hasModuleSyntax } from "../../analysis/source-type.js";
import type { Draft } from "../../draft.js";
import { styleOf } from "../../emit/style.js";
import { type RoundOptions } from "../../round.js";
import { firstEndingAfter } from "../../syntax/text/source-text.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { spliceFile, unmapped, type Edit } from "./edits.js";

/** Says whether there was anything to apply. */
export function apply(edits: Edit[], draft: Draft, facts: Facts, options: RoundOptions): boolean {
  if (edits.length === 0) return false;
  const parts = spliceFile(edits, facts, options);
  // A file that is a module only by what is in it must not turn into a script.
  if (facts.sourceType === "module" && !options.sourceType && !staysModule(facts, edits)) {
    const { newline } = styleOf(facts.source);
    parts.push(unmapped(`${draft.mapped.text.endsWith("\n") ? "" : newline}export {};${newline}`));
  }
  draft.revise(parts);
  return true;
}

function staysModule({ program }: Facts, edits: readonly Edit[]): boolean {
  const addsSyntax = ({ parts }: Edit) =>
    parts.some((part) => typeof part === "string" && /\b(?:import|export) /.test(part));
  // An edit at the start of a statement removes it, or its `export`.
  const cuts = edits.filter(({ start, end }) => end > start).sort((a, b) => a.start - b.start);
  const isCut = ({ start }: Node) => (cuts[firstEndingAfter(cuts, start)]?.start ?? Infinity) <= start;
  return edits.some(addsSyntax) || hasModuleSyntax({ ...program, body: program.body.filter((each) => !isCut(each)) });
}
