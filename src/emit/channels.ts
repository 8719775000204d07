// Shows each text that is made from a tree to whoever subscribes. The verifier in test/verifier/ does.
import { channel } from "node:diagnostics_channel";
import type { Facts } from "../analysis/facts.js";
import type { Piece, Snippet } from "./pieces.js";

interface Emitted {
  filename: string;
  facts: Facts;
  parts: readonly (Piece | Snippet)[];
}

interface Events {
  /** A text has been printed from an edited tree. `analyseAfresh` reads a text with the options that made `facts`. */
  printed: Emitted & { analyseAfresh: (text: string) => Facts };
  /** A text has been cut and joined from the text of an unedited tree. */
  spliced: Emitted;
}

const CHANNELS = { printed: channel("inline-once:printed"), spliced: channel("inline-once:spliced") };

export function publish<Event extends keyof Events>(event: Event, message: Events[Event]): void {
  CHANNELS[event].publish(message);
}
