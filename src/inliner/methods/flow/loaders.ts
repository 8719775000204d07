// The ways in which Node, bundlers and module systems load code, other than by `import`.
import type { Binding } from "../../../analysis/binding.js";
import { definitionOf } from "../../../analysis/definitions.js";
import type { Facts } from "../../../analysis/facts.js";
import { memberName } from "../../../analysis/keys.js";
import { importSpecifierOf, referenceOf } from "../../../analysis/module-entries.js";
import { constantOf } from "../../../analysis/values.js";
import { isCallee, isFunction, isNamed, parentOf, withExport } from "../../../syntax/tree/nodes.js";
import type { Node, NodeOf } from "../../../syntax/tree/nodes.js";
import { some } from "../../../syntax/tree/walk.js";

/** An `import()` or a call of `require`. */
export interface ModuleLoad {
  node: Node;
  source: Node | undefined;
  /** Absent where `source` is no constant string. */
  specifier: string | undefined;
}

export function moduleLoadOf(node: NodeOf<"ImportExpression" | "CallExpression">): ModuleLoad {
  const source = node.type === "ImportExpression" ? node.source : node.arguments[0];
  const value = source && constantOf(source)?.value;
  return { node, source, specifier: typeof value === "string" ? value : undefined };
}

const MAX_SHIM_LENGTH = 1000;
const FALLBACK = /typeof require[^]*new Proxy[^]*require\.apply\(this, ?arguments\)/;

// What esbuild and Rolldown write into an ES module, under whatever name a minifier has given it:
//   var __require = ((x) => typeof require !== "undefined" ? require : …)(function (x) { … require.apply(this, arguments) … });
//   var __require = createRequire(import.meta.url);
/** The expression that makes a variable a stand-in for `require`, if one does. */
export function requireShimOf(binding: Binding, { source }: Facts): Node | undefined {
  const value = binding.writes.length === 0 ? definitionOf(binding)?.value : undefined;
  if (value?.type !== "CallExpression") return undefined;
  const { callee } = value;
  const call = callee.type === "ArrowFunctionExpression" ? callee.body : value;
  if (call.type === "CallExpression" && isCreateRequire(call.callee)) return value;
  const isShort = isFunction(callee) && value.end - value.start <= MAX_SHIM_LENGTH;
  return isShort && FALLBACK.test(source.slice(value)) ? value : undefined;
}

function isCreateRequire(callee: Node): boolean {
  if (callee.type === "MemberExpression") return memberName(callee) === "createRequire";
  const specifier = callee.type === "Identifier" && callee.binding && importSpecifierOf(callee.binding);
  return Boolean(specifier && referenceOf(specifier).name === "createRequire");
}

/** CommonJS's own `require`, or a bundler's stand-in, which another chunk may hold. */
export function holdsRequire(binding: Binding, facts: Facts): boolean {
  if (binding.kind === "global") return binding.name === "require";
  return binding.kind === "import" ? isNameOfShim(binding.name) : requireShimOf(binding, facts) !== undefined;
}

export function isNameOfShim(name: string): boolean {
  return /^__require\$?\d*$/.test(name);
}

// Whether a call loads a module at once:
//   require("fs")    __require("fs")    process.getBuiltinModule("fs")
export function isRequire({ callee }: NodeOf<"CallExpression">, facts: Facts): boolean {
  if (callee.type === "MemberExpression") return memberName(callee) === "getBuiltinModule";
  return callee.type === "Identifier" && callee.binding !== undefined && holdsRequire(callee.binding, facts);
}

// Whether a path names a chunk of the same build, as in the runtime of webpack and Rspack:
//   import("./" + __webpack_require__.u(chunkId));
export function namesOwnChunk(specifier: Node): boolean {
  return some(
    specifier,
    (node) =>
      node.type === "MemberExpression" && isNamed(node.object, "__webpack_require__") && memberName(node) === "u",
  );
}

// Whether a use of `define` declares the file as an AMD module, whose loader hands it outside code:
//   define(["server"], function (server) { server.use(new Plugin()); });
export function startsAmdModule(define: Node): boolean {
  return isCallee(define) && parentOf(parentOf(define)).parent?.type === "Program";
}

// Whether TypeScript that is kept as text imports or exports something, so that no node shows what is handed over:
//   import server = require("server");    export = plugin;    export namespace Plugins { export const log = plugin; }
export function isUnparsedLink(node: Node, isEntry: boolean, { source }: Facts): boolean {
  const text = source.slice(withExport(node));
  return /\brequire\s*\(/.test(text) || (isEntry && /^export\s*(?:=|namespace|module)/.test(text));
}
