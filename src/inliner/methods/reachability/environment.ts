// What the environment of a program adds to it, in the terms of a unit that always lives.
import { noMentions, wordsIn } from "../names/mentions.js";
import { spellUnparsedParts } from "../names/unparsed.js";
import type { Environment } from "../plan.js";
import { ANY_CLASS, LISTERS, type Unit } from "../summary/summary.js";

export function unitOf({ unread, hasUnseenImports }: Environment): Unit {
  const text = unread.join("\n");
  const words = [...new Set(wordsIn(text))];
  const unit: Unit = {
    ...noMentions(),
    names: words,
    mentions: [],
    conditions: hasUnseenImports ? ["shares"] : [],
    exposures: words.some((word) => LISTERS.has(word)) ? [{ subjects: ANY_CLASS, reason: "listed-prototype" }] : [],
  };
  spellUnparsedParts(text, unit);
  return unit;
}
