// The code that a bundler resolves statically, such as `require("./a")`. Edits neither break such code nor make it.
import { isInvocation, isNamed, type Invocation, type Node } from "../../syntax/tree/nodes.js";
import { bindingOf } from "../binding.js";
import { words } from "../built-ins.js";
import type { Facts } from "../facts.js";
import { importSpecifiersOf } from "../module-entries.js";
import { namesOf } from "./paths.js";
import { evaluatedAround, lastNameOf } from "./tool-patterns.js";

const PATHS = words(`
  require require.context require.resolve require.resolveWeak require.main.require module.require module.hot
  process.env global.process.env globalThis.process.env window.process.env self.process.env
  import.meta import.meta.env import.meta.glob import.meta.hot import.meta.resolve import.meta.webpackHot`);

export function watchBundlerPaths({ toolPatterns, program }: Facts): void {
  for (const path of PATHS) toolPatterns.watch([...path.split("."), "*"], "bundler");
  for (const { type, local } of importSpecifiersOf(program))
    if (type === "ImportNamespaceSpecifier") toolPatterns.watch([local.name, "*"], "bundler", local.binding);
}

// A bundler resolves a literal specifier, and leaves alone one that is in a variable. It reads the options too:
//   const optional = "fsevents"; require(optional);    new Worker(new URL("./w.js", import.meta.url), { type });
export function isInFollowedCall(place: Node): boolean {
  const part = evaluatedAround(place);
  const call = part.parent;
  if (call?.type === "ImportExpression") return true;
  if (!isInvocation(call)) return false;
  if (isAssetUrl(call)) return true;
  const [first] = call.arguments;
  if (first && isAssetUrl(first)) return part === first || part === call.callee || isWorker(call.callee);
  return part !== call.callee && (isLoader(call.callee) || (part === first && takesScriptUrl(call)));
}

// Parcel refuses to build this with the string in its place:
//   const script = "/w.js"; new Worker(script);
function takesScriptUrl({ type, callee }: Invocation): boolean {
  if (type === "NewExpression") return isNamed(callee, "Worker") || isNamed(callee, "SharedWorker");
  if (callee.type !== "MemberExpression") return isNamed(callee, "importScripts");
  return lastNameOf(callee) === "register" && lastNameOf(callee.object) === "serviceWorker";
}

function isLoader(callee: Node): boolean {
  const names = namesOf(callee);
  if (names.at(-1) === "require" || isCreatedRequire(callee)) return true;
  const [first, second, third] = names;
  if (first === "import") return second === "meta" && third !== "url" && third !== "env";
  return first === "require" || (first === "module" && (second === "require" || second === "hot"));
}

/** Whether a callee comes from `const load = createRequire(import.meta.url)`. */
function isCreatedRequire(callee: Node): boolean {
  const declarator = bindingOf(callee)?.declarations[0]?.parent;
  const made = declarator?.type === "VariableDeclarator" ? declarator.init : callee;
  return made?.type === "CallExpression" && lastNameOf(made.callee) === "createRequire";
}

function isWorker(callee: Node): boolean {
  return /^(?:\w*Worker|register|addModule)$/.test(lastNameOf(callee) ?? "");
}

/** `new URL("./logo.svg", import.meta.url)` */
function isAssetUrl(node: Node): boolean {
  return node.type === "NewExpression" && isNamed(node.callee, "URL") && isOwnUrl(node.arguments[1]);
}

function isOwnUrl(node: Node | undefined): boolean {
  return node?.type === "MemberExpression" && node.object.type === "MetaProperty" && lastNameOf(node) === "url";
}

// As one expression, these would name a file for the bundler to bundle. As separate variables they do not:
//   const base = import.meta.url;  const url = new URL("./w.js", base);  new Worker(url);
export function wouldCompleteUrl(place: Node, value: Node): boolean {
  const call = place.parent;
  if (!isInvocation(call)) return false;
  if (call.callee === place) return isNamed(value, "URL") && call.type === "NewExpression";
  return call.arguments[0] === place ? isAssetUrl(value) : isOwnUrl(value) && call.type === "NewExpression";
}
