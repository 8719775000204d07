import { arrows } from "./arrows/rewrite.js";
import { calls } from "./calls/rewrite.js";
import { cleanup } from "./cleanup/rewrite.js";
import { constEnums } from "./const-enums/rewrite.js";
import { constants } from "./constants/rewrite.js";
import type { Context } from "./context.js";
import { drops } from "./defines/drop.js";
import type { Define } from "./defines/read.js";
import { defines } from "./defines/rewrite.js";
import { duplicates } from "./duplicates/rewrite.js";
import { folding } from "./folding/rewrite.js";
import { helpers } from "./helpers/rewrite.js";
import { members } from "./members/rewrite.js";
import { methods } from "./methods/rewrite.js";
import { moves } from "./moves/rewrite.js";
import { parameters } from "./parameters/rewrite.js";
import { privateMethods } from "./private-methods/rewrite.js";
import { propagation } from "./propagation/rewrite.js";
import type { Rewrite } from "./rewrite.js";
import { stubs } from "./stubs/rewrite.js";
import { unused } from "./unused/rewrite.js";
import { wrappers } from "./wrappers/rewrite.js";

/** The rewrites, in the order in which they are tried. Those that keep state are created anew for each file. */
export function rewritesFor(definitions: readonly Define[], { markedOnly, types }: Context): Rewrite[] {
  // These give objects and functions new shapes, which no marker asks for and which types would have to follow.
  const reshaping = (...rewrites: Rewrite[]) => (!markedOnly && types.allowsNewShapes ? rewrites : []);
  return [
    drops(definitions),
    methods(),
    defines(definitions),
    ...reshaping(wrappers()),
    stubs,
    ...reshaping(helpers()),
    folding,
    unused,
    constants,
    constEnums,
    ...reshaping(members),
    calls(),
    moves,
    ...reshaping(privateMethods(), duplicates(), parameters),
    propagation(),
    ...reshaping(arrows),
    cleanup,
  ];
}
