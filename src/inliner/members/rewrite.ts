// Removes the properties of a function that nothing can read.
import { isFunction } from "../../syntax/tree/nodes.js";
import { place } from "../editor/place.js";
import type { Rewrite } from "../rewrite.js";
import { unreadProperties } from "./plan.js";

export const members: Rewrite = {
  definition({ binding, code, mustStay, onlyUse }, context) {
    if (!code || !isFunction(code) || mustStay || onlyUse || context.markedOnly || !context.types.allowsNewShapes)
      return undefined;
    const assignments = unreadProperties(binding, code, context);
    for (const assignment of assignments) place(assignment, assignment.right, context);
    return assignments.length > 0 || undefined;
  },
};
