// Removes the imports that have lost their last use. Modules with effects still run, and in the same order.
import type { Binding } from "../../analysis/binding.js";
import type { Facts } from "../../analysis/facts.js";
import { importSpecifiersOf, referenceOf, specifierOf, WHOLE } from "../../analysis/module-entries.js";
import type { ImportSpecifier } from "../../analysis/module-entries.js";
import { styleOf } from "../../emit/style.js";
import { instructsAboutNext, withCommentsBefore } from "../../syntax/tool-comments.js";
import { isTypeOnly, type Node, type NodeOf } from "../../syntax/tree/nodes.js";
import type { ModulePlan } from "../plan.js";
import { mayBeFactory, namesInTypes } from "../summary/dialect.js";
import { keyOf } from "../summary/summary.js";
import { memberOf } from "../summary/syntax.js";
import { moduleRulesOf } from "../summary/type-rules.js";
import { inserting, removingItems, removingStatement, replacing, type Edit } from "./edits.js";

type Declaration = NodeOf<"ImportDeclaration">;

function isUsed({ uses, isExported, hiddenUse }: Binding): boolean {
  return uses.length > 0 || isExported || hiddenUse !== undefined;
}

// TypeScript may drop an import whose name is only used like this, as it may be a `const enum` or a type:
//   Level.High;    export default Shape;
export function isSureToLoad({ uses }: Binding): boolean {
  const isDoubtful = (use: Node) => memberOf(use) !== undefined || use.parent?.type === "ExportDefaultDeclaration";
  return !uses.every(isDoubtful);
}

function isUsedByCode({ local: { binding } }: ImportSpecifier): boolean {
  return binding !== undefined && (binding.uses.length > 0 || binding.isExported);
}

/** The local names of the imports that code uses, as opposed to types. */
export function namesInUse(facts: Facts): Set<string> {
  return new Set(
    importSpecifiersOf(facts.program)
      .filter(isUsedByCode)
      .map(({ local }) => local.name),
  );
}

interface Trimming {
  plan: ModulePlan;
  /** The imports that code used before the file was rewritten. */
  formerlyUsed: ReadonlySet<string>;
  /** The local names of the imports that were added for code copied from other modules. */
  added: ReadonlySet<string>;
}

export class ImportTrimmer {
  readonly #inTypes: Set<string>;
  /** The specifiers that an earlier import declaration is sure to load. */
  readonly #loaded = new Set<string>();

  constructor(
    private readonly facts: Facts,
    private readonly trimming: Trimming,
  ) {
    this.#inTypes = new Set(namesInTypes(facts));
  }

  trim(): Edit[] {
    const { body } = this.facts.program;
    return body.flatMap((each, index) => (each.type === "ImportDeclaration" ? this.#trim(each, body[index + 1]) : []));
  }

  /** Whether the program runs the same if this declaration no longer loads its module. */
  #isLoadNeedless(declaration: Declaration, next: Node | undefined): boolean {
    const { specifiers, attributes } = declaration;
    const specifier = specifierOf(declaration);
    const isNew = specifiers.length > 0 && specifiers.every(({ local }) => this.trimming.added.has(local.name));
    const isLoadedBefore = attributes.length === 0 && this.#loaded.has(specifier);
    if (isNew || isLoadedBefore || this.trimming.plan.withoutEffects.has(specifier)) return true;
    return next?.type === "ImportDeclaration" && specifierOf(next) === specifier && this.#stillLoads(next);
  }

  #trim(declaration: Declaration, next: Node | undefined): Edit[] {
    const { source } = this.facts;
    const { specifiers } = declaration;
    const specifier = specifierOf(declaration);
    const isNeedless = this.#isLoadNeedless(declaration, next);
    const staying = specifiers.filter((each) => !this.#isRemoved(each));
    const hasLostUses = (each: ImportSpecifier) =>
      this.trimming.formerlyUsed.has(each.local.name) && !isUsedByCode(each);
    const stillLoads = this.#stillLoads(declaration);
    if (stillLoads) this.#loaded.add(specifier);

    if (specifiers.length === 0) {
      const isIdle = this.trimming.plan.isThorough && this.trimming.plan.withoutEffects.has(specifier);
      return isIdle ? [removingStatement(declaration, source)] : [];
    }
    if (staying.length === 0) {
      if (isNeedless) return [removingStatement(declaration, source)];
      this.#loaded.add(specifier);
      return [replacing({ start: declaration.start, end: declaration.source.start }, "import ")];
    }
    const edits = staying.length < specifiers.length ? this.#removeSpecifiers(declaration, new Set(staying)) : [];
    // The compiler drops an import that is only used in types, and the module's effects with it:
    //   import { HOUR, Clock } from "./time.js";  let clock: Clock;
    if (!stillLoads && !isNeedless && specifiers.some(hasLostUses)) {
      const rest = source.slice({ start: declaration.source.start, end: declaration.end });
      const { start } = withCommentsBefore(declaration, source, instructsAboutNext);
      edits.push(inserting(start, `import ${rest}${styleOf(source).newline}`));
    }
    return edits;
  }

  /**
   * Whether a declaration loads its module once it is compiled. TypeScript drops `import {} from`, and an import of
   * types.
   */
  #stillLoads(declaration: Declaration): boolean {
    const { specifiers } = declaration;
    if (specifiers.length === 0) return !isTypeOnly(declaration) && !this.facts.source.slice(declaration).includes("{");
    const loads = ({ local: { binding } }: ImportSpecifier) =>
      !moduleRulesOf(this.facts).elidesImports || (binding && isSureToLoad(binding));
    return specifiers.some((each) => !this.#isRemoved(each) && loads(each));
  }

  #isRemoved(specifier: ImportSpecifier): boolean {
    const { plan, formerlyUsed, added } = this.trimming;
    const { binding } = specifier.local;
    if (!binding || isUsed(binding) || this.#inTypes.has(binding.name)) return false;
    if (added.has(binding.name)) return true;
    const hasLostUses = formerlyUsed.has(binding.name);
    if (mayBeFactory(binding.name, this.facts) || (this.facts.hasElements && !hasLostUses)) return false;
    // TypeScript drops an import that never had a use. Turned into a bare import, it would start to run its module.
    if (moduleRulesOf(this.facts).elidesImports) return hasLostUses;
    const reference = referenceOf(specifier);
    return (hasLostUses || plan.isThorough) && (reference.name === WHOLE || plan.removable.has(keyOf(reference)));
  }

  /** Removes some, but not all, of the names in `import first, { a, b } from` or `import first, * as all from`. */
  #removeSpecifiers({ specifiers, source }: Declaration, staying: ReadonlySet<Node>): Edit[] {
    const goes = (node: Node) => !staying.has(node);
    const text = this.facts.source;
    const [first] = specifiers;
    if (first?.type !== "ImportDefaultSpecifier") return removingItems(specifiers, goes, text);
    const others = specifiers.slice(1);
    if (others.every(goes)) return [replacing({ start: first.end, end: source.start }, " from ")];
    const afterComma = text.skipSpace(text.skipTrivia(first.end) + 1);
    const edits = removingItems(others, goes, text);
    return goes(first) ? [replacing({ start: first.start, end: afterComma }), ...edits] : edits;
  }
}
