// The text that pins are written in, and how it is taken out again. None of this needs a parser.
import MagicString from "magic-string";
import { chainEdits, type Edited } from "../maps.js";
import { STAND_IN } from "./surroundings.js";

export const PIN = "/* @__NOINLINE__ inline-once */";
/** In backticks an annotation is only text. The comment is still one, and so stays with its call. */
export const disarm = (annotation: string): string => `@__NOINLINE__ \`inline-once ${annotation}\``;
/** It makes another tag of `@inline`. */
export const TAG_SUFFIX = "-of-a-type-by-inline-once";
const PIN_OR_DISARMED = new RegExp([PIN.replaceAll("*", "\\*"), TAG_SUFFIX, disarm("([@#]\\w+)")].join("|"), "g");

export function unpin(edited: Edited, filename: string): Edited {
  const text = new MagicString(edited.code);
  text.replace(PIN_OR_DISARMED, (_, annotation?: string) => annotation ?? "").replace(STAND_IN, "");
  return chainEdits(edited, editOf(text, filename, edited.map !== undefined));
}

export function editOf(text: MagicString, source: string, hasMap = false): Edited {
  const map = hasMap ? text.generateMap({ source, hires: "boundary", includeContent: true }).toString() : undefined;
  return { code: text.toString(), map };
}
