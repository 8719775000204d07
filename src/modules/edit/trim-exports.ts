// Removes the `export` from what no module imports. The ordinary rewrites then remove the declaration, or inline it.
import type { Facts } from "../../analysis/facts.js";
import { declaredNames, nameOf, specifierOf } from "../../analysis/module-entries.js";
import { holdsNeededUse, sideEffectsOf } from "../../analysis/purity.js";
import { styleOf } from "../../emit/style.js";
import type { Context } from "../../inliner/context.js";
import { Comments } from "../../inliner/editor/comments.js";
import { isLicence } from "../../syntax/annotations.js";
import { isFunction, isTypeOnly, parentOf, slotOf } from "../../syntax/tree/nodes.js";
import type { Expression, Node, NodeOf } from "../../syntax/tree/nodes.js";
import type { ModulePlan } from "../plan.js";
import { moduleRulesOf } from "../summary/type-rules.js";
import { inserting, removingItems, removingStatement, replacing, type Edit } from "./edits.js";

/** `proveInitialization` must have run on `context.facts`. */
export function trimExports(context: Context, plan: ModulePlan): Edit[] {
  const { facts } = context;
  return facts.program.body.flatMap((statement) => {
    // A decorator may stand before the keyword.
    if (!facts.source.text.startsWith("export", statement.start) || isTypeOnly(statement)) return [];
    switch (statement.type) {
      case "ExportDefaultDeclaration":
        return plan.unusedExports.has("default") ? trimDefault(statement, context) : [];
      case "ExportAllDeclaration": {
        const isUnused = statement.exported && plan.unusedExports.has(nameOf(statement.exported));
        return isUnused ? onlyLoading(statement, plan, facts) : [];
      }
      case "ExportNamedDeclaration":
        return statement.declaration
          ? trimDeclaration(statement.declaration, plan, facts)
          : trimList(statement, plan, facts);
      default:
        return [];
    }
  });
}

function trimDefault(statement: NodeOf<"ExportDefaultDeclaration">, { facts, comment }: Context): Edit[] {
  const value = statement.declaration as Node;
  const isDeclaration = value.type === "FunctionDeclaration" || value.type === "ClassDeclaration";
  if (isDeclaration && value.id) return [withoutKeywords(value)];
  if (!isFunction(value) && sideEffectsOf(value as Expression).length > 0) return [];
  const { source, program } = facts;
  // A declaration that only this value uses would be left unused, and the compiler would report that.
  if (moduleRulesOf(facts).reportsUnused && holdsNeededUse(value)) return [];
  const extent = new Comments(source, comment).slotWithComments(statement, program);
  const holdsLicence = source.commentsIn(extent).some((each) => isLicence(source.slice(each)));
  return holdsLicence ? [] : [removingStatement(statement, source, extent)];
}

function trimDeclaration(declaration: Node, { unusedExports }: ModulePlan, facts: Facts): Edit[] {
  const names = declaredNames(declaration).map(({ name }) => name);
  const staying = names.filter((name) => !unusedExports.has(name));
  if (staying.length === names.length) return [];
  if (staying.length === 0) return [withoutKeywords(declaration)];
  if (!moduleRulesOf(facts).allowsRewrittenExports) return [];
  const { source } = facts;
  const { newline, semicolons } = styleOf(source);
  const { end } = parentOf(declaration);
  const needsSemicolon = semicolons || source.text.startsWith("from", source.skipTrivia(end));
  const list = `${newline}export { ${staying.join(", ")} }${needsSemicolon ? ";" : ""}`;
  return [withoutKeywords(declaration), inserting(end, list + (source.endsLine(end) ? "" : newline))];
}

function trimList(statement: NodeOf<"ExportNamedDeclaration">, plan: ModulePlan, facts: Facts): Edit[] {
  const { specifiers, source } = statement;
  const goes = (node: Node) =>
    node.type === "ExportSpecifier" && !isTypeOnly(node) && plan.unusedExports.has(nameOf(node.exported));
  if (!specifiers.some(goes)) return [];
  if (specifiers.every(goes))
    return [source ? onlyLoading(statement, plan, facts) : removingStatement(statement, facts.source)];
  // If only types were left in the list, TypeScript would drop the statement, and the module's effects with it.
  const mayBeDropped = moduleRulesOf(facts).elidesImports && source && !plan.withoutEffects.has(specifierOf(statement));
  return mayBeDropped ? [] : removingItems(specifiers, goes, facts.source);
}

/** Turns a re-export into a bare import, or removes it if its module has no effects. */
function onlyLoading(
  statement: NodeOf<"ExportAllDeclaration" | "ExportNamedDeclaration">,
  plan: ModulePlan,
  facts: Facts,
): Edit {
  if (plan.withoutEffects.has(specifierOf(statement))) return removingStatement(statement, facts.source);
  return replacing({ start: statement.start, end: (statement.source as Node).start }, "import ");
}

/** Removes the `export` or `export default` in front of a declaration. */
function withoutKeywords(declaration: Node): Edit {
  return replacing({ start: parentOf(declaration).start, end: slotOf(declaration).start });
}
