// What the environment of a program adds to it, in the terms of a unit that always lives.
import { compoundsIn, noSpellings, wordsIn } from "../names/spellings.js";
import type { Environment } from "../plan.js";
import { ANY_CLASS, LISTERS, type Unit } from "../summary/summary.js";

//   <button @click="door['on' + event]()">    <button @click="door[`${step}Hook`]()">
const PREFIX = /(?<![\w$])[\w$]{2,}?(?=["'`]\s*\+|\$\{)/g;
const SUFFIX = /(?:\+\s*["'`]|\})([A-Za-z_][\w$]+)/g;

export function unitOf({ unread, hasUnseenImports }: Environment): Unit {
  const text = unread.join("\n");
  const words = [...new Set(wordsIn(text))];
  return {
    ...noSpellings(),
    names: words,
    terms: compoundsIn(text),
    prefixes: text.match(PREFIX) ?? [],
    suffixes: [...text.matchAll(SUFFIX)].map(([, suffix = ""]) => suffix),
    mentions: [],
    conditions: hasUnseenImports ? ["shares"] : [],
    exposures: words.some((word) => LISTERS.has(word)) ? [{ subjects: ANY_CLASS, reason: "listed-prototype" }] : [],
  };
}
