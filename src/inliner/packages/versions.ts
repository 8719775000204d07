// Tells the user of a package that has facts, but not for the version in the build.
import type { Context } from "../context.js";
import type { Notice } from "../log.js";
import { factsAbout, factsAboutAnyVersion } from "./lookup.js";

export function noticesAboutVersions({ facts, origins, wholeProgram }: Context): Notice[] {
  const notices = new Map<string, Notice>();
  // The modules are found through their function declarations, which each module with facts has.
  for (const { kind, declarations } of wholeProgram?.usesFacts ? facts.bindings : []) {
    const at = kind === "function" ? declarations[0]?.start : undefined;
    const module = at === undefined ? undefined : origins.moduleAt(at);
    const known = module && !factsAbout(module) && factsAboutAnyVersion(module);
    if (!known || at === undefined || notices.has(known.name)) continue;
    const range = [...new Set([known.versions[0], known.versions.at(-1)])].join(" to ");
    notices.set(known.name, {
      code: "no-package-facts",
      message: `There are no facts about ${known.name} ${module.package?.version ?? "of an unknown version"}, so its unused features stay.`,
      hint: `There are for ${range}. Update inline-once, or silence this with --no-package-facts.`,
      at,
    });
  }
  return [...notices.values()];
}
