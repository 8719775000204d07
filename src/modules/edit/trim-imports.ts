// Takes away the imports that have lost their last use. Their modules still run, and in the same order.
import type { Binding } from "../../analysis/binding.js";
import type { Facts } from "../../analysis/facts.js";
import { styleOf } from "../../emit/style.js";
import { type Node, type NodeOf } from "../../syntax/tree.js";
import type { Brief } from "../brief.js";
import { isInType, isTypeOnly, jsxOf, type Jsx } from "../summary/dialect.js";
import { importSpecifiersOf, referenceOf, type ImportSpecifier } from "../summary/imports.js";
import { keyOf, WHOLE } from "../summary/summary.js";
import { specifierOf } from "../summary/syntax.js";
import { inserting, removingItems, removingStatement, replacing, type Edit } from "./edits.js";

type Declaration = NodeOf<"ImportDeclaration">;

function isUsed({ uses, isExported, pin }: Binding): boolean {
  return uses.length > 0 || isExported || pin !== undefined;
}

function isUsedAsValue(specifier: ImportSpecifier): boolean {
  const { binding } = specifier.local;
  if (!binding || isTypeOnly(specifier) || isTypeOnly(specifier.parent as Node)) return false;
  return binding.uses.some((use) => !isInType(use));
}

/** The local names of the imports that are in use at run time. */
export function namesInUse(facts: Facts): Set<string> {
  const isInUse = (specifier: ImportSpecifier) => isUsedAsValue(specifier) || specifier.local.binding?.isExported;
  return new Set([...importSpecifiersOf(facts)].filter(isInUse).map(({ local }) => local.name));
}

export interface Trimming {
  brief: Brief;
  isTypeScript: boolean;
  /** What `namesInUse` gave before the file was rewritten, and the names that have been imported since. */
  formerlyUsed: ReadonlySet<string>;
}

export function trimImports(facts: Facts, trimming: Trimming): Edit[] {
  return new ImportTrimmer(facts, trimming).trim();
}

class ImportTrimmer {
  readonly #withoutEffects: Set<string>;
  readonly #removable: Set<string>;
  readonly #jsx: Jsx | undefined;
  /** The specifiers of the declarations so far that are sure to load their module. */
  readonly #loaded = new Set<string>();

  constructor(
    private readonly facts: Facts,
    private readonly trimming: Trimming,
  ) {
    this.#withoutEffects = new Set(trimming.brief.withoutEffects);
    this.#removable = new Set(trimming.brief.removable);
    this.#jsx = jsxOf(facts);
  }

  trim(): Edit[] {
    const { body } = this.facts.program;
    return body.flatMap((each, index) => (each.type === "ImportDeclaration" ? this.#trim(each, body[index + 1]) : []));
  }

  #trim(declaration: Declaration, next: Node | undefined): Edit[] {
    const { source } = this.facts;
    const { specifiers } = declaration;
    const specifier = specifierOf(declaration);
    const isNeedless =
      this.#withoutEffects.has(specifier) ||
      (declaration.attributes.length === 0 && this.#loaded.has(specifier)) ||
      (next?.type === "ImportDeclaration" && specifierOf(next) === specifier && this.#stillLoads(next));
    const staying = specifiers.filter((each) => !this.#goes(each));
    const hasLoaded = specifiers.some(({ local }) => this.trimming.formerlyUsed.has(local.name));
    const stopsLoading = hasLoaded && !this.#stillLoads(declaration);
    if (this.#stillLoads(declaration)) this.#loaded.add(specifier);

    if (specifiers.length === 0) {
      const isIdle = this.trimming.brief.isThorough && this.#withoutEffects.has(specifier);
      return isIdle ? [removingStatement(declaration, source)] : [];
    }
    if (staying.length === 0) {
      this.#loaded.add(specifier);
      if (isNeedless) return [removingStatement(declaration, source)];
      return [replacing({ start: declaration.start, end: declaration.source.start }, "import ")];
    }
    const edits = staying.length < specifiers.length ? this.#thinOut(declaration, staying) : [];
    // The compiler drops an import that is only used in types, and the module's effects with it:
    //   import { HOUR, Clock } from "./time.js";  let clock: Clock;
    if (stopsLoading && !isNeedless) {
      const rest = source.slice({ start: declaration.source.start, end: declaration.end });
      edits.push(inserting(declaration.start, `import ${rest}${styleOf(source).newline}`));
    }
    return edits;
  }

  #stillLoads({ specifiers }: Declaration): boolean {
    if (specifiers.length === 0) return true;
    return specifiers.some((each) => !this.#goes(each) && (!this.trimming.isTypeScript || isUsedAsValue(each)));
  }

  #goes(specifier: ImportSpecifier): boolean {
    const { brief, isTypeScript, formerlyUsed } = this.trimming;
    const { binding } = specifier.local;
    if (!binding || isUsed(binding)) return false;
    const hasLostUses = formerlyUsed.has(binding.name);
    if (this.#jsx && (!hasLostUses || this.#jsx.mayBeFactory(binding.name))) return false;
    if (isTypeScript) return hasLostUses;
    const reference = referenceOf(specifier);
    return (hasLostUses || brief.isThorough) && (reference.name === WHOLE || this.#removable.has(keyOf(reference)));
  }

  /** For `import first, { a, b } from` and `import first, * as all from`, of which something stays. */
  #thinOut({ specifiers, source }: Declaration, staying: readonly Node[]): Edit[] {
    const goes = (node: Node) => !staying.includes(node);
    const [first] = specifiers;
    if (first?.type !== "ImportDefaultSpecifier") return removingItems(specifiers, goes);
    const others = specifiers.slice(1);
    if (others.every(goes)) return [replacing({ start: first.end, end: source.start }, " from ")];
    const text = this.facts.source;
    const afterComma = text.skipSpace(text.skipTrivia(first.end) + 1);
    const edits = removingItems(others, goes);
    return goes(first) ? [replacing({ start: first.start, end: afterComma }), ...edits] : edits;
  }
}
