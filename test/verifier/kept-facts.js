// Checks that no fact which edits have kept on a tree allows more than a fresh analysis of its text does.
import { enclosingFunctionOf, isWrittenByClosure } from "../../dist/analysis/binding.js";
import { isHinted } from "../../dist/analysis/tool-patterns/tool-comments.js";
import { instructionIn } from "../../dist/syntax/tool-comments.js";

/** Each claim allows some rewrite. Where the edited tree makes it, the fresh analysis must make it too. */
const BINDING_CLAIMS = {
  "has only known references": (binding) => !binding.hiddenUse,
  "is an unpatched built-in": (binding) => binding.isBuiltIn,
  "is exported": (binding) => binding.isExported,
  "is not exported": (binding) => !binding.isExported,
  "is not aliased by `arguments`": (binding) => !binding.isAliased,
  "is written by no closure": (binding) => !isWrittenByClosure(binding),
};

const FILE_CLAIMS = {
  "has a top-level await": (facts) => facts.hasTopLevelAwait,
  "has no top-level await": (facts) => !facts.hasTopLevelAwait,
  "has no dynamic scope": (facts) => facts.dynamicNodes.size === 0,
};

export function* factFaults({ kept, fresh, twins, bindings }) {
  const fault = (node, subject, claim) => ({ node, what: `the text does not show that ${subject} ${claim}` });
  for (const [node, twin] of twins) {
    const claim =
      unprovedInitialization(node, twin, bindings) ??
      changedAnnotation(node, twin) ??
      changedReader(node, twin) ??
      lostHint(node, twin, kept.source);
    if (claim) yield fault(node, node.name ? `\`${node.name}\`` : `a ${node.type}`, claim);
  }
  for (const [binding, twin] of bindings) {
    const [node] = [...binding.declarations, ...binding.uses];
    for (const [claim, holds] of Object.entries(BINDING_CLAIMS))
      if (holds(binding) && !holds(twin)) yield fault(node, `\`${binding.name}\``, claim);
    if (hidesEarlyUse(binding)) yield fault(node, `\`${binding.name}\``, "is never used early");
  }
  for (const [claim, holds] of Object.entries(FILE_CLAIMS))
    if (holds(kept) && !holds(fresh)) yield fault(kept.program, "the file", claim);
}

function unprovedInitialization(use, twin, bindings) {
  if (!use.isInitialized || twin.isInitialized || !bindings.has(use.binding)) return undefined;
  return mayOutliveItsEvidence(use) ? undefined : "is initialised";
}

// The prover finds when a closure can first run by following the variables that hold functions. An edit that keeps the
// program's behaviour keeps that proof true, but may take away the variable that showed it:
//   function show() { return limit; }  const api = { show };  const limit = 1;  const app = { api, id: next() };
// With `api` moved into `app`, `show` is as late as it was. So only what an edit claims for itself must be proved again.
function mayOutliveItsEvidence(use) {
  const [declaration] = use.binding.declarations;
  const isInClosure = declaration && enclosingFunctionOf(use) !== enclosingFunctionOf(declaration);
  return isInClosure && use.proof !== "follows-declaration";
}

/** No use of an import or a global is counted. */
function hidesEarlyUse({ kind, hasEarlyUse, uses }) {
  return kind !== "import" && kind !== "global" && !hasEarlyUse && uses.some((use) => !use.isInitialized);
}

function changedAnnotation({ annotations: kept }, { annotations: fresh }) {
  if (!kept && !fresh) return undefined;
  const changed = ["pure", "no-side-effects", "noinline"].find(
    (each) => Boolean(kept?.has(each)) !== Boolean(fresh?.has(each)),
  );
  return changed && `is ${kept?.has(changed) ? "" : "not "}annotated as ${changed}`;
}

/** The tools that match certain code. Hints and the texts of functions, which are found by searches, are not among them. */
const MATCHING_TOOLS = new Set(["bundler", "commonjs-exports", "framework", "types"]);

/** Code that another tool matches is neither made nor unmade. */
function changedReader(node, twin) {
  if (!node.protection && !twin.protection) return undefined;
  const [kept, fresh] = [node, twin].map(({ protection }) =>
    MATCHING_TOOLS.has(protection?.reader) ? protection.reader : "no tool",
  );
  return kept === fresh ? undefined : `is read by ${kept}: it is read by ${fresh}`;
}

/** A hint, such as `// eslint-disable-line`, stays with the code that it stands beside. */
function lostHint(node, twin, source) {
  if (!isHinted(node) || !node.protection.isReadOnly || node.isNew || !standsBesideComment(node, source))
    return undefined;
  for (let at = twin; at; at = at.parent) if (isHinted(at)) return undefined;
  return "has its hint";
}

function standsBesideComment({ start, end }, source) {
  const isHint = (comment) => comment !== undefined && instructionIn(source.slice(comment)) !== undefined;
  return (
    source.commentsBefore(start).some(isHint) ||
    isHint(source.commentTrailing(source.text[end] === "," ? end + 1 : end))
  );
}
