// Finds every place where a file loads another or gains access to its exports.
import { enclosingFunctionOf } from "../../analysis/binding.js";
import { thisOwnerOf } from "../../analysis/effects.js";
import type { Facts } from "../../analysis/facts.js";
import { moduleRequestsOf, specifierOf, WHOLE } from "../../analysis/module-entries.js";
import { isCallee, isNamed, isOperandOf, isTypeOnly, type Node, type NodeOf } from "../../syntax/tree/nodes.js";
import { walk } from "../../syntax/tree/walk.js";
import { requireCallsOf } from "./requires.js";
import { unseenUse, type Imported } from "./sites.js";
import type { Load, Summary } from "./summary.js";
import { isCompared, memberOf, stringValueOf } from "./syntax.js";
import { moduleRulesOf } from "./type-rules.js";

interface Loads extends Pick<Summary, "loads" | "computedLoadAt" | "mayRunAnyFile"> {
  /** The modules whose exports the file may use in ways that are not tracked name by name, as through `import()`. */
  untracked: Imported[];
}

/** The offsets in the result are those of the present text. */
export function loadsOf(facts: Facts): Loads {
  const found: Loads = { loads: staticLoadsOf(facts), untracked: [], computedLoadAt: undefined, mayRunAnyFile: false };
  const tracked = new Set([...requireCallsOf(facts)].map(({ call }) => call.callee.start));
  const note = (at: number, specifier: string | undefined, how: Load["how"]) => {
    if (specifier === undefined) {
      found.computedLoadAt ??= at;
      found.mayRunAnyFile ||= how !== "later";
      return;
    }
    found.loads.push({ specifier, how });
    if (!tracked.has(at)) found.untracked.push(unseenUse({ specifier, name: WHOLE }, { start: at }));
  };
  const seen = new Set<number>();
  walk(facts.program, (node) => {
    const load = loadAt(node, facts);
    if (load) note(node.start, stringValueOf(load.path), load.how);
    if (load) seen.add(node.start);
    return true;
  });
  for (const { at, specifier, how } of moduleRulesOf(facts).loadsInTypes(facts.source))
    if (!seen.has(at)) note(at, specifier, how);
  return found;
}

function staticLoadsOf({ program }: Facts): Load[] {
  return moduleRequestsOf(program).map((statement) => {
    const isBare = statement.type === "ImportDeclaration" && statement.specifiers.length === 0;
    const how = isTypeOnly(statement) ? "later" : isBare ? "bare" : "import";
    const hasAttributes = statement.attributes.length > 0 || ("phase" in statement && Boolean(statement.phase));
    return { specifier: specifierOf(statement), how, hasAttributes };
  });
}

interface LoadSite {
  /** The expression that gives the path. Absent where the code may load any file. */
  path?: Node | undefined;
  how: Load["how"];
}

function loadAt(node: Node, facts: Facts): LoadSite | undefined {
  switch (node.type) {
    case "ImportExpression":
      return { path: node.source, how: "later" };
    case "MetaProperty":
      return node.meta.name === "import" ? loadThroughImportMeta(node) : undefined;
    case "Identifier":
      if (node.role !== "read") return undefined;
      if (node.name === "require") return loadThroughRequire(node, facts);
      if (node.name === "eval" && isCallee(node)) return { how: "lazy" };
      if (meansCreateRequire(node)) return makesOtherRequire(node) ? { how: "lazy" } : undefined;
      if (node.name === "Function") return compilesImport(node) ? { how: "later" } : undefined;
      if (node.name === "arguments") return thisOwnerOf(node) === facts.program ? { how: "lazy" } : undefined;
      return node.name === "module" && node.binding?.kind === "global" && leadsToOtherModules(node, facts)
        ? { how: "lazy" }
        : undefined;
    case "MemberExpression":
      return isLoaderMember(node) ? { how: "lazy" } : undefined;
    default:
      return undefined;
  }
}

/** The properties of `process` and of Node's `Module` that lead to other modules. */
const LOADER_FIELDS = new Set<string | undefined>(["mainModule", "_load", "_cache"]);

function isLoaderMember(node: NodeOf<"MemberExpression">): boolean {
  const name = memberOf(node.object)?.name;
  return name === "createRequire" ? makesOtherRequire(node) : LOADER_FIELDS.has(name);
}

function argumentOf(callee: Node): Node | undefined {
  return callee.parent?.type === "CallExpression" && isCallee(callee) ? callee.parent.arguments[0] : undefined;
}

function loadThroughRequire(use: NodeOf<"Identifier">, { program }: Facts): LoadSite | undefined {
  if (isOperandOf(use, "typeof")) return undefined;
  const how = enclosingFunctionOf(use) === program ? "require" : "lazy";
  const path = argumentOf(use);
  // A bundle may define a `require` of its own that takes numbers. That one loads no file.
  if (use.binding?.kind !== "global" && path?.type === "Literal" && typeof path.value === "number") return undefined;
  if (path) return { path, how };
  const member = memberOf(use);
  if (member?.name === "resolve") return { path: argumentOf(member.node), how: "later" };
  return member?.name === "main" && isCompared(member.node) ? undefined : { how };
}

// `createRequire` is often imported under another name:
//   import { createRequire as makeRequire } from "node:module";
function meansCreateRequire({ name, binding }: NodeOf<"Identifier">): boolean {
  const declarer = binding?.declarations[0]?.parent;
  const given =
    declarer?.type === "ImportSpecifier" ? declarer.imported : declarer?.type === "Property" && declarer.key;
  return name === "createRequire" || Boolean(given && isNamed(given, "createRequire"));
}

// Whether `Function` compiles an `import()`, which is how code keeps a compiler from turning that into `require`:
//   const load = new Function("path", "return import(path)");
function compilesImport({ parent }: Node): boolean {
  const args = parent?.type === "NewExpression" || parent?.type === "CallExpression" ? parent.arguments : [];
  return args.some((each) => /\bimport\s*\(/.test(stringValueOf(each) ?? ""));
}

/**
 * Whether `createRequire` is used in any way but `const require = createRequire(import.meta.url)`, the one that is
 * tracked.
 */
function makesOtherRequire(callee: Node): boolean {
  const call = callee.parent;
  if (!isCallee(callee) || call?.parent?.type !== "VariableDeclarator") return true;
  const base = argumentOf(callee);
  const isOwnUrl = base?.type === "MemberExpression" && base.object.type === "MetaProperty";
  return !isOwnUrl || !isNamed(call.parent.id, "require");
}

const OWN_MODULE_FIELDS = new Set(["exports", "id", "filename", "path", "paths", "loaded", "hot", "nodeType"]);

// Whether a use of `module` may reach other modules and their exports, as these do:
//   module.children[0];    module.parent.exports;    module.require(name);
function leadsToOtherModules(use: Node, { sourceType }: Facts): boolean {
  const member = memberOf(use);
  // An ES module has no `module` object to pass on. It refers to the name only to detect its environment.
  if (!member) return sourceType !== "module" && !isOnlyTested(use);
  return !OWN_MODULE_FIELDS.has(member.name) && !(member.name === "parent" && isOnlyTested(member.node));
}

function isOnlyTested(node: Node): boolean {
  const { parent } = node;
  if (parent?.type === "LogicalExpression")
    return (parent.operator === "&&" && parent.left === node) || isOnlyTested(parent);
  const isTest = parent !== null && "test" in parent && parent.test === node;
  return isTest || isCompared(node) || isOperandOf(node, "typeof") || isOperandOf(node, "!");
}

// A bundler makes an entry point of each file that is named like this:
//   new Worker(new URL("./worker.js", import.meta.url));    import.meta.glob("./pages/*.js");
function loadThroughImportMeta(meta: Node): LoadSite | undefined {
  const member = memberOf(meta);
  if (!member) return undefined;
  const { node, name } = member;
  if (name === "resolve") return { path: argumentOf(node), how: "later" };
  if (/^(?:glob|webpackContext|require)/.test(name)) return { how: "lazy" };
  const url = node.parent;
  if (name !== "url" || url?.type !== "NewExpression" || url.arguments[1] !== node) return undefined;
  const [path] = url.arguments;
  return /(?:^|\/)\.{0,2}$/.test(stringValueOf(path) ?? "?") ? undefined : { path, how: "later" };
}
