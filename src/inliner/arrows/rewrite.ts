// Turns the functions of a chunk that are only called into arrows.
import * as build from "../../syntax/tree/build.js";
import type { Identifier } from "../../syntax/tree/nodes.js";
import { toArrow } from "../editor/keywords.js";
import type { Rewrite } from "../rewrite.js";
import { planArrows } from "./plan.js";

export const arrows: Rewrite = {
  afterDrain(context) {
    const { editor } = context;
    for (const fn of planArrows(context)) {
      const name = fn.id as Identifier;
      editor.replace(fn, build.variable(name, toArrow(fn, editor)));
      // The change of kind tells nothing new about the function's calls, so they need not go back on the worklist.
      if (name.binding) editor.narrowed.delete(name.binding);
    }
  },
};
