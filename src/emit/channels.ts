// Shows each text that is made from a tree to whoever subscribes. Tests do, to check that it parses to that tree.
import { channel } from "node:diagnostics_channel";
import type { SourceText } from "../syntax/text/source-text.js";
import type { Program } from "../syntax/tree/nodes.js";
import type { Piece, Snippet } from "./pieces.js";

export interface Printed {
  filename: string;
  isModule: boolean;
  program: Program;
  source: SourceText;
  parts: readonly (Piece | Snippet)[];
}

const CHANNELS = { printed: channel("inline-once:printed"), spliced: channel("inline-once:spliced") };

/** A text is `printed` from a tree that has been edited, or `spliced` from the text of one that has not. */
export function publish(event: keyof typeof CHANNELS, message: Printed): void {
  CHANNELS[event].publish(message);
}
