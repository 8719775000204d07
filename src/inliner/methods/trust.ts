// The code that is known to need no method that the program does not name, whatever it lists, loads or hands out.
import { picomatch } from "../../syntax/lazy-packages.js";
import type { SourceModule } from "../../syntax/text/origins.js";
import type { InlinerSettings } from "../context.js";
import { factsAbout } from "../packages/lookup.js";
import type { Reflection } from "../packages/types.js";
import type { Trust } from "./reachability/exposures.js";

export interface TrustOptions {
  /** Globs for the name of a package, or for the path of a file. */
  trust?: string | readonly string[] | undefined;
  /** The default is `true`. */
  packageFacts?: boolean | undefined;
}

export function trustOptionsOf({ wholeProgram }: Pick<InlinerSettings, "wholeProgram">): TrustOptions {
  return { trust: wholeProgram?.trust, packageFacts: wholeProgram?.usesFacts };
}

export function trustFor({ trust = [], packageFacts = true }: TrustOptions): Trust {
  const globs = [trust].flat().map((each) => each.replace(/^\.\//, ""));
  const matches = globs.length > 0 ? picomatch()(globs, { dot: true }) : () => false;
  const isTrusted = ({ file, package: owner }: SourceModule) => {
    const names = owner ? [owner.name, `${owner.name}/${owner.file}`, `node_modules/${owner.name}/${owner.file}`] : [];
    return [file, ...names].some((name) => globs.includes(name) || matches(name));
  };
  return ({ text, at }, kind) => {
    const module = text.origins?.moduleAt(at);
    return (
      module !== undefined &&
      (isTrusted(module) || (packageFacts && kind !== undefined && isKnownHarmless(module, kind)))
    );
  };
}

function isKnownHarmless(module: SourceModule, kind: Reflection): boolean {
  const facts = factsAbout(module);
  return Boolean(facts?.needsNoUnusedMethod?.[kind] ?? (kind === "imports" && facts?.importsOnlyOwnBuild));
}
