import { parseArgs } from "node:util";

const TEXT = { type: "string" };
const SWITCH = { type: "boolean" };
const FLAGS = {
  ...{ all: SWITCH, "marked-only": SWITCH, "no-keep-names": SWITCH, "no-prefix": SWITCH, "no-remove": SWITCH },
  ...{ "whole-program": SWITCH, "keep-method": { ...TEXT, multiple: true } },
  ...{ prefix: TEXT, comment: TEXT, label: TEXT, define: { ...TEXT, multiple: true } },
  drop: { ...TEXT, multiple: true },
};

/** The options of `inline` for some flags, written with spaces between them and no quoting for a shell. */
export function optionsFor(flags = "") {
  const { values } = parseArgs({ args: flags.split(" ").filter(Boolean), options: FLAGS });
  return {
    all: values.all,
    markedOnly: values["marked-only"],
    keepNames: !values["no-keep-names"],
    remove: !values["no-remove"],
    prefix: values["no-prefix"] ? false : values.prefix,
    wholeProgram: values["whole-program"],
    keepMethods: values["keep-method"],
    comment: values.comment,
    label: values.label,
    drop: values.drop,
    define: Object.fromEntries((values.define ?? []).map((pair) => pair.split(/=(.*)/, 2))),
  };
}
