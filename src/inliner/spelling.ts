// Some code is read by tools as well as run, and must stay as it is spelled.
import type { Binding } from "../analysis/binding.js";
import type { Facts } from "../analysis/facts.js";
import { isCallee, isNamed, keyName, propertyName, type Node } from "../syntax/tree/nodes.js";
import { some } from "../syntax/tree/walk.js";

// A bundler follows a specifier that is spelled out, and leaves alone one that is in a variable:
//   const optional = "fsevents"; require(optional);
export function isSpecifier(use: Node): boolean {
  const { parent } = use;
  if (parent?.type === "ImportExpression") return parent.source === use;
  if (parent?.type === "TemplateLiteral" || parent?.type === "BinaryExpression") return isSpecifierPart(parent);
  if ((parent?.type !== "CallExpression" && parent?.type !== "NewExpression") || parent.arguments[0] !== use)
    return false;
  return isNamed(parent.callee, "require") || (isNamed(parent.callee, "URL") && parent.arguments.length > 1);
}

function isSpecifierPart(whole: Node): boolean {
  let top = whole;
  for (let steps = 0; steps < 8 && top.parent?.type === "BinaryExpression"; steps++) top = top.parent;
  return top.parent?.type !== "BinaryExpression" && isSpecifier(top);
}

// For the same reason a call is not made to look like a `require`:
//   const load = require; load("fsevents");
export function wouldSpellRequire(value: Node, use: Node): boolean {
  return isNamed(value, "require") && isCallee(use);
}

// Node finds the names that `import { a } from "./file.cjs"` offers by reading for patterns such as these:
//   exports.a = 1;    module.exports = { a, b };    __exportStar(require("./more"), exports);
//   Object.defineProperty(exports, "a", { enumerable: true, get: function () { return a; } });
export function spellsExports({ name }: Binding, facts: Facts): boolean {
  return facts.sourceType !== "module" && /^(?:exports|module|__export|__exportStar)$/.test(name);
}

export function isInExportPattern(use: Node, facts: Facts): boolean {
  if (facts.sourceType === "module") return false;
  const list = use.parent?.type === "Property" || use.parent?.type === "SpreadElement" ? use.parent.parent : undefined;
  return list ? isAssignedToModuleExports(list) : isReturnedByExportGetter(use);
}

function isAssignedToModuleExports({ parent }: Node): boolean {
  if (parent?.type !== "AssignmentExpression" || parent.left.type !== "MemberExpression") return false;
  return isNamed(parent.left.object, "module") && propertyName(parent.left) === "exports";
}

function isReturnedByExportGetter(use: Node): boolean {
  const statement = use.parent?.type === "MemberExpression" ? use.parent.parent : use.parent;
  const property = statement?.type === "ReturnStatement" ? statement.parent?.parent?.parent : undefined;
  if (property?.type !== "Property" || keyName(property.key, property.computed) !== "get") return false;
  const call = property.parent?.parent;
  return call?.type === "CallExpression" && call.arguments[0] !== undefined && isNamed(call.arguments[0], "exports");
}

// Compilers write dead code for the sake of that reading:
//   0 && (module.exports = { a, b });
export function announcesExports(dead: Node, facts: Facts): boolean {
  const { parent } = dead;
  if (facts.sourceType === "module" || parent?.type !== "LogicalExpression" || parent.left.type !== "Literal")
    return false;
  return some(dead, (node) => isNamed(node, "exports") || isNamed(node, "module") || isNamed(node, "require"));
}

// A file whose top level uses these is taken for CommonJS, whose functions are private. A script must not come to:
//   function onReady() {}  (function () { require(["app"]); })();
export function mentionsCommonJs(bindings: Iterable<Binding>): boolean {
  return [...bindings].some(({ kind, name }) => kind === "global" && /^(?:require|module|exports)$/.test(name));
}
