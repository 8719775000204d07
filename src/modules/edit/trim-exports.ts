// Removes the `export` from what no module imports. The ordinary rewrites then remove the declaration, or inline it.
import type { Facts } from "../../analysis/facts.js";
import { declaredNames, nameOf, specifierOf } from "../../analysis/module-entries.js";
import { holdsNeededUse, sideEffectsOf } from "../../analysis/purity.js";
import { styleOf } from "../../emit/style.js";
import type { Context } from "../../inliner/context.js";
import { Comments } from "../../inliner/editor/comments.js";
import { isLicence } from "../../syntax/annotations.js";
import { isFunction, isTypeOnly, slotOf, type Expression, type Node, type NodeOf } from "../../syntax/tree/nodes.js";
import type { ModulePlan } from "../plan.js";
import { moduleRulesOf, type ModuleTypeRules } from "../summary/type-rules.js";
import { inserting, removingItems, removingStatement, replacing, type Edit } from "./edits.js";

/** `proveInitialization` must have run on `context.facts`. */
export function trimExports(context: Context, plan: ModulePlan): Edit[] {
  const trimmer = new ExportTrimmer(context, plan);
  return context.facts.program.body.flatMap((statement) => trimmer.trim(statement));
}

class ExportTrimmer {
  readonly #facts: Facts;
  readonly #rules: ModuleTypeRules;
  readonly #comments: Comments;
  readonly #unused: Set<string>;
  readonly #withoutEffects: Set<string>;

  constructor({ facts, comment }: Context, { unusedExports, withoutEffects }: ModulePlan) {
    this.#facts = facts;
    this.#rules = moduleRulesOf(facts);
    this.#comments = new Comments(facts.source, comment);
    this.#unused = new Set(unusedExports);
    this.#withoutEffects = new Set(withoutEffects);
  }

  trim(statement: Node): Edit[] {
    // A decorator may stand before the keyword.
    if (!this.#facts.source.text.startsWith("export", statement.start) || isTypeOnly(statement)) return [];
    switch (statement.type) {
      case "ExportDefaultDeclaration":
        return this.#unused.has("default") ? this.#trimDefault(statement) : [];
      case "ExportAllDeclaration":
        return statement.exported && this.#unused.has(nameOf(statement.exported)) ? [this.#onlyLoading(statement)] : [];
      case "ExportNamedDeclaration":
        return statement.declaration
          ? this.#trimDeclaration(statement, statement.declaration)
          : this.#trimList(statement);
      default:
        return [];
    }
  }

  #trimDefault(statement: NodeOf<"ExportDefaultDeclaration">): Edit[] {
    const value = statement.declaration as Node;
    const isDeclaration = value.type === "FunctionDeclaration" || value.type === "ClassDeclaration";
    if (isDeclaration && value.id) return [withoutKeywords(statement, value)];
    if (!isFunction(value) && sideEffectsOf(value as Expression).length > 0) return [];
    const { source, program } = this.#facts;
    // A declaration that only this value uses would be left unused, and the compiler would report that.
    if (this.#rules.reportsUnused && holdsNeededUse(value)) return [];
    const extent = this.#comments.slotWithComments(statement, program);
    const holdsLicence = source.commentsIn(extent).some((comment) => isLicence(source.slice(comment)));
    return holdsLicence ? [] : [removingStatement(statement, source, extent)];
  }

  #trimDeclaration(statement: Node, declaration: Node): Edit[] {
    const names = declaredNames(declaration).map(({ name }) => name);
    const staying = names.filter((name) => !this.#unused.has(name));
    if (staying.length === names.length) return [];
    const edits = [withoutKeywords(statement, declaration)];
    if (staying.length === 0) return edits;
    if (!this.#rules.allowsRewrittenExports) return [];
    const { newline, semicolons } = styleOf(this.#facts.source);
    const { source } = this.#facts;
    const needsSemicolon = semicolons || source.text.startsWith("from", source.skipTrivia(statement.end));
    const list = `${newline}export { ${staying.join(", ")} }${needsSemicolon ? ";" : ""}`;
    return [...edits, inserting(statement.end, list + (source.endsLine(statement.end) ? "" : newline))];
  }

  #trimList(statement: NodeOf<"ExportNamedDeclaration">): Edit[] {
    const { specifiers, source } = statement;
    const goes = (node: Node) =>
      node.type === "ExportSpecifier" && !isTypeOnly(node) && this.#unused.has(nameOf(node.exported));
    const staying = specifiers.filter((specifier) => !goes(specifier));
    if (staying.length === specifiers.length) return [];
    if (staying.length === 0)
      return [source ? this.#onlyLoading(statement) : removingStatement(statement, this.#facts.source)];
    // If only types were left in the list, TypeScript would drop the statement, and the module's effects with it.
    const mayBeDropped = this.#rules.elidesImports && source && !this.#withoutEffects.has(specifierOf(statement));
    return mayBeDropped ? [] : removingItems(specifiers, goes, this.#facts.source);
  }

  /** Turns a re-export into a bare import, or removes it if its module has no effects. */
  #onlyLoading(statement: NodeOf<"ExportAllDeclaration" | "ExportNamedDeclaration">): Edit {
    if (this.#withoutEffects.has(specifierOf(statement))) return removingStatement(statement, this.#facts.source);
    return replacing({ start: statement.start, end: (statement.source as Node).start }, "import ");
  }
}

function withoutKeywords(statement: Node, declaration: Node): Edit {
  return replacing({ start: statement.start, end: slotOf(declaration).start });
}
