// Decides which wrappers are opened where they first run, and whether a module needs a function of its own there.
import { type Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";

import { variableScopeOf } from "../../../analysis/declarations.js";
import { modeOf } from "../../../analysis/strictness.js";
import { type Node } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { whyNotReplaced } from "../../gate.js";
import { isHiddenAt, wouldHide } from "../../names.js";
import { whyNotMovable } from "../../portability.js";
import type { Helpers } from "../helpers/recognise.js";
import { Timeline, type FirstRun, type Opener, type Region } from "./timeline.js";
import { canBeUnwrapped, type LazyWrapper, type Wrapper } from "./wrapper.js";

/** The `firstRuns` of the result are to be opened. */
export function planOpenings(
  region: Region,
  wrappers: ReadonlyMap<Binding, LazyWrapper>,
  helpers: Helpers,
  context: Context,
): Timeline {
  const refused = new Set<Wrapper>();
  const opener: Opener = {
    helpers,
    wrappers,
    mayOpen: (run) => !refused.has(run.wrapper) && canBeUnwrapped(run.wrapper, context) && canMove(run, context),
    mayOpenWithin: ({ wrapper }) => !wrapper.mayLeave && !hasClashingLocal(wrapper, region, region.body[0], context),
  };
  for (;;) {
    const timeline = new Timeline(region, context, opener);
    const count = refused.size;
    for (const wrapper of timeline.reentered) if (mayBeCalledAfterFailure(wrapper)) refused.add(wrapper);
    if (refused.size === count) return timeline;
  }
}

// Some helpers run a module again once it has thrown, and it may have seen to that itself:
//   setTimeout(() => require_flaky()); throw new Error();
function mayBeCalledAfterFailure(wrapper: Wrapper): boolean {
  return "remembersFailure" in wrapper && wrapper.remembersFailure;
}

// The caller may come to stand in a strict module itself, so sloppy code only goes where all around is sloppy.
function canMove({ wrapper, call }: FirstRun, context: Context): boolean {
  if (whyNotReplaced(call, undefined, context)) return false;
  if (wrapper.kind === "immediate") return true;
  if (modeOf(call) === "strict" && modeOf(wrapper.fn) !== "strict") return false;
  const refusal = whyNotMovable(wrapper.fn, call, context);
  // Neither place is in a function that makes a keyword of `await` or `yield`.
  return refusal === "reserved-name" ? !isHiddenAt(call, bodyOf(wrapper.fn).free, context) : refusal === undefined;
}

/** Whether the statements of a module mean the same among those around `site`. */
export function canShareScope(wrapper: Wrapper, site: Node, context: Context): boolean {
  const body = bodyOf(wrapper.fn);
  if (wrapper.mayLeave || body.hasUsing || body.locals.some((local) => local.pin)) return false;
  if (modeOf(wrapper.fn) !== modeOf(site)) return false;

  return !hasClashingLocal(wrapper, variableScopeOf(site), site, context);
}

function hasClashingLocal({ fn }: Wrapper, scope: Node, site: Node | undefined, context: Context): boolean {
  return bodyOf(fn).locals.some((local) => local.scope === fn.body && site && wouldHide(local, site, scope, context));
}
