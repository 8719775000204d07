// Lowers the wrappers and interop helpers that bundlers put around CommonJS modules to plain statements and objects.
// Other rewrites then turn the members of those objects into variables, and remove or inline them.
import { enclosingFunctionOf, type Binding } from "../../analysis/binding.js";
import { definitionOf, type Definition } from "../../analysis/definitions.js";
import { isFunction, type Node } from "../../syntax/tree/nodes.js";
import { place } from "../editor/place.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { inlineAll } from "./apply/inline.js";
import { lower } from "./apply/interop.js";
import { declareAtStore, forwardExports, forwardFirstExports } from "./apply/stores.js";
import { earlyReadsOfExports, takenFallbacks } from "./plan/early-reads.js";
import { planInlinings } from "./plan/first-runs.js";
import type { Region } from "./plan/inlinings.js";
import { planDefaultOnly, planLowering } from "./plan/interop.js";
import { Steps } from "./plan/steps.js";
import { moduleExportsOf, onlyStoreOfVariable, referencesToExports } from "./plan/stores.js";
import { isModuleObject, isPlainlyCalled, lazyWrapperOf, type LazyWrapper } from "./plan/wrapper.js";
import { Reserved } from "./reserved.js";
import { Helpers } from "./templates.js";

/**
 * Runs at the start, while the helpers are as the bundler wrote them, and again for the calls that other rewrites have
 * exposed.
 */
export function wrappers(): Rewrite {
  const reserved = new Reserved();
  const lowerOrRelease = (context: RewriteContext, inlinesPureCalls: boolean) => {
    const { clock } = context.editor;
    lowerModules(context, reserved, inlinesPureCalls);
    if (context.editor.clock === clock) reserved.release(context.editor);
  };
  return {
    start: (context) => lowerOrRelease(context, false),
    // Answering `true` keeps the other rewrites away from a function or a variable that this one still needs.
    immediate: (fn) => reserved.regions.has(fn) || undefined,
    variable: (binding) => reserved.has(binding) || undefined,
    afterDrain: (context) => lowerOrRelease(context, context.isChunk),
  };
}

// A bundler drops a pure call, and with it the module, if the result is unused. It would not drop the inlined
// statements:
//   export var types = /* @__PURE__ */ requireTypes();
// So such a call is only inlined in a chunk, which is past tree shaking, and after our own rewrites have removed what
// is unused.
function lowerModules(context: RewriteContext, reserved: Reserved, inlinesPureCalls: boolean): void {
  const helpers = new Helpers();
  for (const region of regionsWithModules(helpers, context)) {
    const lowerer = new RegionLowerer(region, helpers, context);
    const { clock: before } = context.editor;
    // An inlined module may bring wrappers of its own.
    for (let clock = -1; clock < context.editor.clock;) {
      clock = context.editor.clock;
      lowerer.inlineWrappers(inlinesPureCalls);
      lowerer.declareStores();
    }
    lowerer.lowerInterop();
    for (const { binding, value } of lowerer.definitions())
      if (value && isModuleObject(value)) reserved.bindings.add(binding);
    if (region.parent && context.editor.clock > before) reserved.regions.add(region.parent);
  }
  for (const fn of helpers.recognised()) reserved.addHelper(fn);
}

function regionsWithModules(helpers: Helpers, context: RewriteContext): Set<Region> {
  const regions = new Set<Region>();
  /**
   * The scope that was ruled out last. The bindings of a scope mostly follow one another, so this skips most checks.
   */
  let otherScope: Node | undefined;
  for (const binding of context.facts.bindings) {
    const { scope } = binding;
    if (scope === otherScope || binding.kind === "parameter" || binding.hiddenUse) continue;
    if (!isRegion(scope) || regions.has(scope)) {
      otherScope = scope;
      continue;
    }
    const definition = definitionOf(binding);
    if (definition && isSignOfModule(definition, helpers, context)) regions.add(scope);
  }
  return regions;
}

function isRegion(scope: Node): scope is Region {
  const fn = scope.parent;
  if (!fn) return scope.type === "Program";
  if (!isFunction(fn) || fn.async || fn.generator || fn.parent?.type !== "CallExpression") return false;
  return scope.type === "BlockStatement" && enclosingFunctionOf(fn).type === "Program";
}

function isSignOfModule(definition: Definition, helpers: Helpers, context: RewriteContext): boolean {
  const { value } = definition;
  if (!value) return false;
  const isCalledAtOnce = ({ parent: call }: Node) => call && isPlainlyCalled(call) && helpers.calledBy(call);
  if (isFunction(value) && definition.binding.reads.some(isCalledAtOnce)) return true;
  return (
    isModuleObject(value) ||
    (value.type === "ObjectExpression" && definition.binding.reads.some(isMarkedAsEsModule)) ||
    lazyWrapperOf(definition, helpers, context) !== undefined ||
    helpers.calledBy(value) !== undefined ||
    // A minifier puts a helper in the place of its one use.
    (value.type === "CallExpression" && helpers.calledBy(value.callee) !== undefined)
  );
}

/** Whether a read is the object in `Object.defineProperty(exports, "__esModule", …)`. */
function isMarkedAsEsModule({ parent: call }: Node): boolean {
  const key = call?.type === "CallExpression" ? call.arguments[1] : undefined;
  return key?.type === "Literal" && key.value === "__esModule";
}

class RegionLowerer {
  /** The definitions in the region, cached until the next edit. */
  #declared: { clock: number; definitions: Definition[] } | undefined;

  constructor(
    private readonly region: Region,
    private readonly helpers: Helpers,
    private readonly context: RewriteContext,
  ) {}

  inlineWrappers(inlinesPureCalls: boolean): void {
    const { region, helpers, context } = this;
    const wrappers = new Map<Binding, LazyWrapper>();
    for (const definition of this.definitions()) {
      const wrapper = lazyWrapperOf(definition, helpers, context);
      if (wrapper) wrappers.set(definition.binding, wrapper);
    }
    inlineAll(planInlinings({ region, wrappers, helpers, inlinesPureCalls }, context), region, context);
  }

  declareStores(): void {
    const { context } = this;
    const steps = new Steps(this.region.body, context);
    // Last to first: a module that re-exports another is declared before it, and can be resolved once that one is.
    for (const { binding } of this.definitions().toReversed()) {
      const store = onlyStoreOfVariable(binding, steps, context);
      const references = referencesToExports(binding);
      const exports = references && moduleExportsOf(references, steps, context);
      const early = references && !exports && earlyReadsOfExports(references, steps, context);
      const fallbacks = takenFallbacks(binding, steps, context);
      if (store) declareAtStore(binding, store, context);
      else if (exports) forwardExports(exports, context);
      else if (early) forwardFirstExports(binding, early, context);
      for (const fallback of fallbacks) place(fallback, fallback.right, context);
    }
  }

  lowerInterop(): void {
    const { helpers, context } = this;
    const steps = new Steps(this.region.body, context);
    for (const definition of this.definitions()) {
      const lowering = planLowering(definition, steps, helpers, context);
      if (lowering) lower(lowering, context);
    }
    for (const definition of this.definitions()) {
      const lowering = planDefaultOnly(definition, helpers, context);
      if (lowering) lower(lowering, context);
    }
  }

  definitions(): readonly Definition[] {
    const { editor, facts } = this.context;
    if (this.#declared?.clock !== editor.clock) {
      const bindings = facts.bindings.filter(({ scope }) => scope === this.region);
      this.#declared = {
        clock: editor.clock,
        definitions: bindings.map(definitionOf).filter((each) => each !== undefined),
      };
    }
    return this.#declared.definitions;
  }
}
