// Gets the arguments of a call into the body that replaces it.
import type * as acorn from "acorn";
import type { Binding } from "../analysis/binding.js";
import { resultsOf } from "../analysis/body.js";
import { residueOf } from "../analysis/purity.js";
import type { Unpacking } from "../inliner/inputs.js";
import type { Meeting } from "../inliner/meeting.js";
import type { Passing } from "../inliner/passing.js";
import * as build from "../syntax/build.js";
import { castTo } from "../syntax/dialect.js";
import { slotOf, type Expression } from "../syntax/tree.js";
import { addCasts } from "./place.js";
import type { Workshop } from "./workshop.js";

/** What has to run before the body: an expression for its effects, or a variable or pattern with its value. */
export type Prelude = { effect: Expression } | { target: acorn.Pattern; value: Expression };

/** Edits the body, which is still in its function, and gives what is left to do before it. */
export function bindInputs(meeting: Meeting, shop: Workshop): Prelude[] {
  const { matched, passings } = meeting;
  for (const { value, cast, manner, parameter } of passings)
    if (cast && manner !== "drop") addCasts(value, [castTo(cast)]).isNeeded ??= parameter?.isNeeded;
  const prelude: Prelude[] = [];
  const holders = new Map<Passing, Binding>();
  // A default value may itself be a use of an earlier parameter, so it is read from its parent once those are replaced.
  const defaults = matched.unpackings.map(({ fallback }) => fallback?.parent as acorn.AssignmentPattern | undefined);
  for (const [use, value] of matched.known) shop.place(use, shop.copy(value, use));
  for (const passing of passings) {
    const { manner, value, parameter, uses, aliases } = passing;
    if (manner === "drop") prelude.push(...residueOf(value).map((effect) => ({ effect })));
    else if (manner === "temporary") {
      const holder = parameter?.binding ?? shop.editor.variable(passing.name);
      holders.set(passing, holder);
      for (const alias of aliases) shop.editor.replace(alias, holder.mention(alias.start));
      prelude.push({ target: parameter ?? holder.mention(value.start), value: shop.unnamed(value, parameter) });
    } else for (const use of uses) shop.place(use, manner === "copy" ? shop.copy(value, use) : value);
  }
  matched.unpackings.forEach((unpacking, index) => {
    const passing = unpacking.input && passings[matched.inputs.indexOf(unpacking.input)];
    const read = () => {
      if (!passing) throw new Error("There is no argument to read");
      const holder = holders.get(passing);
      if (holder) return holder.mention(unpacking.target.start);
      return passing.manner === "copy" ? shop.copy(passing.value, passing.value) : passing.value;
    };
    prelude.push(unpack({ ...unpacking, fallback: defaults[index]?.right }, read));
  });
  castResults(meeting, shop);
  return prelude;
}

function castResults({ fn, typing }: Meeting, { editor, context }: Workshop): void {
  if (!typing) return;
  context.facts.source.respell(typing.respellings);
  for (const value of typing.result === undefined ? [] : resultsOf(fn)) {
    value.slot = slotOf(value);
    value.isNeeded ??= fn.isNeeded;
    editor.touch(addCasts(value, [castTo(typing.result as string)]));
  }
}

/** The result of a body that gives none. */
export function nothingFor({ call, typing }: Meeting): Expression {
  return addCasts(build.voidZero(call.start), typing?.nothing ? [castTo(typing.nothing)] : []);
}

function unpack({ target, input, fallback }: Unpacking, read: () => Expression): Prelude {
  if (!fallback) return { target, value: read() };
  if (!input) return { target, value: fallback };
  const isMissing = build.binary(read(), "===", build.voidZero(target.start));
  if (!input.parameter) return { target, value: build.conditional(isMissing, fallback, read()) };
  return { effect: build.logical(isMissing, "&&", build.assign(read() as acorn.Pattern, fallback)) };
}
