// Name clashes are resolved after the last edit, by renaming. That fails if neither name can be changed, so plans rule
// out such clashes beforehand with the predicates here.
import { mayReadCallee } from "../analysis/arguments.js";
import { enclosingFunctionOf, ownerOf, type Binding } from "../analysis/binding.js";
import { bodyOf } from "../analysis/body.js";
import { onlyCalls } from "../analysis/calls.js";
import { isWrapperParameter } from "../analysis/hidden-uses.js";
import { mayEscape } from "../analysis/lifetimes.js";
import { contains, isClass, isFunction, parentOf, type FunctionNode, type Node } from "../syntax/tree/nodes.js";
import type { Context } from "./context.js";

export function hasFixedName(binding: Binding, context: Context): boolean {
  if (binding.hiddenUse || binding.isExported || binding.nameReader) return true;
  if (binding.kind === "global" || binding.kind === "import" || binding.kind === "arguments") return true;
  return binding.namesFunction && isNameObservable(binding, context);
}

// Code that a function escapes to can read its name:
//   function save() {}  log(save.name);
export function isNameObservable(binding: Binding, { keepNames }: Context): boolean {
  if (!keepNames) return false;
  if (binding.writes.length > 0 || binding.isExported || binding.kind === "class") return true;
  if (binding.kind === "self" && (isClass(binding.scope) || !onlyCalls(binding.scope))) return true;

  // A default value is applied by an assignment once its function is inlined.
  if (binding.kind === "parameter") return true;
  if (binding.declarations.some(namesCodeThatSeesItself)) return true;
  return !binding.reads.every(onlyCalls);
}

// The static code of a class can read the name that it takes, and so can a function through `arguments.callee`:
//   const { Model = class { static { log(this.name); } } } = options;
function namesCodeThatSeesItself({ parent }: Node): boolean {
  const value =
    parent?.type === "AssignmentPattern" ? parent.right : parent?.type === "VariableDeclarator" ? parent.init : parent;
  return Boolean(value && (isClass(value) || (isFunction(value) && mayReadCallee(value))));
}

// In sloppy code a function in a block shadows its name in the whole enclosing function, with no binding there to show
// it:
//   function wrap(value) { return function () { { function h() {} } return value; }; }  wrap(h);
function mayBeHiddenByBlockFunction(binding: Binding, site: Node, { facts }: Context): boolean {
  return facts.blockFunctionNames.has(binding.name) && enclosingFunctionOf(site) !== ownerOf(binding);
}

// Dependency injection reads the names of parameters from the function's text. In a chunk, the minifier is about to
// rename them anyway:
//   app.controller("Cart", function (config) { … });
export function keepsParameterName({ kind, scope }: Binding, { isChunk, keepNames }: Context): boolean {
  return kind === "parameter" && (keepNames || !isChunk) && isFunction(scope) && mayEscape(scope);
}

export function mustKeepName(binding: Binding, context: Context): boolean {
  return hasFixedName(binding, context) || keepsParameterName(binding, context);
}

function parameterNamed(name: string, { params }: FunctionNode): Binding | undefined {
  for (const parameter of params) {
    if (parameter.type === "Identifier" && parameter.name !== name) continue;
    const declared = parameter.type === "Identifier" ? [parameter.binding] : bodyOf(parameter).locals;
    const found = declared.find((each) => each?.name === name);
    if (found) return found;
  }
  return undefined;
}

function keptParameterIn(scope: Node, binding: Binding, context: Context): Binding | undefined {
  const namesake = isFunction(scope) ? parameterNamed(binding.name, scope) : undefined;
  return namesake && namesake !== binding && keepsParameterName(namesake, context) ? namesake : undefined;
}

function fixedNamesakeIn(scope: Node, binding: Binding, context: Context): Binding | undefined {
  const namesakes = scope.fixedNames?.get(binding.name);
  return namesakes?.find((other) => other !== binding && other.isDeclaredIn(scope) && hasFixedName(other, context));
}

// Neither the global nor the function whose name can be read may be renamed:
//   const make = () => new Map();  function run() { function Map() {} return [make(), Map]; }
/**
 * Whether one of the bindings would be shadowed at `site`, in a clash that no rename can resolve. It looks at the
 * scopes out to the binding's own, or to `outermost`.
 */
export function isShadowedAt(site: Node, bindings: Iterable<Binding>, context: Context, outermost?: Node): boolean {
  for (const binding of bindings) {
    if (mayBeHiddenByBlockFunction(binding, site, context)) return true;
    if (!binding.mayHaveFixedName && binding.kind !== "parameter") continue;
    const home = binding.kind === "global" || outermost ? undefined : binding.scope;
    for (let inner = site; inner !== outermost && inner.parent && inner.parent !== home; inner = inner.parent) {
      const at = inner.parent;
      const hider =
        fixedNamesakeIn(at, binding, context) ?? (at === outermost ? undefined : keptParameterIn(at, binding, context));
      if (hider && mustKeepName(binding, context)) return true;
    }
  }
  return false;
}

// Whether a local that cannot be renamed would shadow another such name, if it were declared in `region`:
//   function build() { function Map() {} return Map; }  const made = build(); new Map();
export function wouldShadow(local: Binding, site: Node, region: Node, context: Context): boolean {
  if (!hasFixedName(local, context)) return false;
  if (isWrapperParameter(local.name, region, context.facts)) return true;
  let namesake: Binding | undefined;
  let isOutsideRegion = false;
  for (let at = site; at.parent && !namesake; at = at.parent) {
    isOutsideRegion ||= at === region;
    namesake = fixedNamesakeIn(parentOf(at), local, context) ?? keptParameterIn(parentOf(at), local, context);
  }
  // A function's parameters and the top of its body may not share a name either.
  if (namesake && (!isOutsideRegion || namesake.scope === region.parent)) return true;
  namesake ??= context.facts.globals.get(local.name);
  return namesake !== undefined && [...namesake.declarations, ...namesake.uses].some((each) => contains(region, each));
}

/** Whether a new reference to a global may be shadowed at `site` by a binding that cannot be renamed. */
export function isDeclaredAround(site: Node, name: string): boolean {
  for (let at = site.parent; at; at = at.parent) if (at.fixedNames?.has(name)) return true;
  return false;
}
