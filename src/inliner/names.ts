// A clash of names is settled at the end, by renaming. That only fails where both names are fixed, so decisions rule
// that out beforehand.
import type { Binding } from "../analysis/binding.js";
import { onlyCalls } from "../analysis/calls.js";
import { contains, isClass, parentOf, type Node } from "../syntax/tree/nodes.js";
import type { Context } from "./context.js";

export function hasFixedName(binding: Binding, context: Context): boolean {
  if (binding.pin || binding.isExported || binding.nameReader) return true;
  if (binding.kind === "global" || binding.kind === "import" || binding.kind === "arguments") return true;
  return binding.bearsName && isNameObservable(binding, context);
}

// Whoever gets hold of a function can read its name:
//   function save() {}  log(save.name);
export function isNameObservable(binding: Binding, { keepNames, facts }: Context): boolean {
  if (!keepNames) return false;
  if (facts.readsCallee || binding.writes.length > 0 || binding.isExported || binding.kind === "class") return true;
  if (binding.kind === "self" && (isClass(binding.scope) || !onlyCalls(binding.scope))) return true;
  const declarer = binding.declarations[0]?.parent;
  // A default value is applied by an assignment once its function is opened.
  if (binding.kind === "parameter") return true;
  if (declarer?.type === "VariableDeclarator" && declarer.init && isClass(declarer.init)) return true;
  for (const use of binding.reads) if (!onlyCalls(use)) return true;
  return false;
}

function fixedNamesakeIn(scope: Node, binding: Binding, context: Context): Binding | undefined {
  const namesakes = scope.fixedNames?.get(binding.name);
  if (!namesakes) return undefined;
  for (const other of namesakes) {
    if (other !== binding && other.scope === scope && other.declarations.length > 0 && hasFixedName(other, context)) {
      return other;
    }
  }
  return undefined;
}

// Neither the global nor the function whose name can be read may be renamed:
//   const make = () => new Map();  function run() { function Map() {} return [make(), Map]; }
/** Looks at the scopes around `site` as far as the binding's own, or as far as `outermost`. */
export function isHiddenAt(site: Node, bindings: Iterable<Binding>, context: Context, outermost?: Node): boolean {
  for (const binding of bindings) {
    if (!binding.mayHaveFixedName) continue;
    const home = binding.kind === "global" || outermost ? undefined : binding.scope;
    for (let at = site; at !== outermost && at.parent && at.parent !== home; at = at.parent) {
      if (fixedNamesakeIn(at.parent, binding, context) && hasFixedName(binding, context)) return true;
    }
  }
  return false;
}

// The same the other way round, where a local that must keep its name comes to be declared in `region`:
//   function build() { function Map() {} return Map; }  const made = build(); new Map();
export function wouldHide(local: Binding, site: Node, region: Node, context: Context): boolean {
  if (!hasFixedName(local, context)) return false;
  let namesake: Binding | undefined;
  let isOutsideRegion = false;
  for (let at = site; at.parent && !namesake; at = at.parent) {
    isOutsideRegion ||= at === region;
    namesake = fixedNamesakeIn(parentOf(at), local, context);
  }
  // A function's parameters and the top of its body may not share a name either.
  if (namesake && (!isOutsideRegion || namesake.scope === region.parent)) return true;
  namesake ??= context.facts.globals.get(local.name);
  return namesake?.uses.some((use) => contains(region, use)) ?? false;
}

/** Whether a global that new code wants to mention may be hidden at a place by something that cannot be renamed. */
export function isDeclaredAround(site: Node, name: string): boolean {
  for (let at = site.parent; at; at = at.parent) if (at.fixedNames?.has(name)) return true;
  return false;
}
