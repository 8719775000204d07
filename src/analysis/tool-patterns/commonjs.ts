// Node finds the names that `import { a } from "./file.cjs"` may ask for by scanning the file's text, not by running
// it. Its lexer ignores scopes and dead code, so `if (false) exports.trace = trace;` counts, whatever `exports` means
// there. Near matches are marked as well, so that no edit turns one into a match.
import { isCallee, isFunction, isNamed, parentOf, statementAround } from "../../syntax/tree/nodes.js";
import type { Node, NodeOf, Protection } from "../../syntax/tree/nodes.js";
import { bindingOf, enclosingFunctionOf, type Binding } from "../binding.js";
import type { Facts } from "../facts.js";
import { firstPartOf, lastNameOf, leftEdgeOf } from "./tool-patterns.js";

const READER = "commonjs-exports";
const STAR_HELPER = /^__export(?:Star)?$/;
const WATCHED = ["exports", "module.exports", "require", "__export", "__exportStar", "_interopRequireWildcard"];

const NEEDED = { isNeeded: true };
/** Re-exports must not move: a later `module.exports =` cancels them, and most only count outside all brackets. */
const REEXPORT = { isNeeded: true, isImmovable: true };

export function markCommonJsExports(facts: Facts): void {
  const { toolPatterns, globals, sourceType } = facts;
  // A chunk that exports nothing has these names only in the wrappers of its modules.
  if (sourceType === "module" || (toolPatterns.isChunk && !globals.has("exports") && !globals.has("module"))) return;
  for (const path of WATCHED) toolPatterns.watch([...path.split("."), "*"], READER);
  new Recogniser(facts).run();
}

class Recogniser {
  /** For each exported name, the one member expression that is kept so that the lexer finds it. */
  readonly #members = new Map<string, Node>();
  /** The names given to `Object.defineProperty`. For these, that call alone decides whether the lexer exports them. */
  readonly #defined = new Set<string>();
  readonly #comparisons: NodeOf<"MemberExpression">[] = [];
  /** Each `module.exports` before a `=`. */
  readonly #resets: Node[] = [];
  #hasReexport = false;

  constructor(private readonly facts: Facts) {}

  run(): void {
    const { bindings, globals, toolPatterns } = this.facts;
    for (const binding of [...bindings, ...globals.values()]) this.#visit(binding);
    toolPatterns.exportNames = new Set([...this.#members.keys(), ...this.#defined]);
    for (const member of this.#comparisons)
      if (!toolPatterns.exportNames.has(exportNameOf(member) ?? "")) this.#noteExport(member);
    for (const [name, member] of this.#members) if (!this.#defined.has(name)) this.#mark(member, NEEDED);
    for (const object of this.#hasReexport ? this.#resets : []) this.#markPath(object, REEXPORT);
  }

  #visit(binding: Binding): void {
    const { name, reads } = binding;
    if (name === "require") for (const use of reads) this.#visitRequire(use);
    if (name === "__export" || name === "__exportStar")
      for (const use of reads) for (const node of isCallee(use) ? [use, parentOf(use)] : []) this.#mark(node);
    if (name !== "exports" && name !== "module") return;
    for (const use of reads) {
      const object = name === "exports" ? use : parentOf(use);
      if (isExportsObject(object)) this.#visitObject(object);
    }
  }

  #visitObject(object: Node): void {
    const parent = parentOf(object);
    if (parent.type === "MemberExpression" && parent.object === object) {
      const around = parentOf(parent);
      if (exportNameOf(parent) === undefined) this.#visitCopyingLoop(object);
      else if (around.type === "AssignmentExpression" && around.left === parent) this.#noteExport(parent);
      else if (isEquality(around) || this.#precedesEquals(parent)) this.#comparisons.push(parent);
    } else if (parent.type === "CallExpression" && parent.arguments[0] === object) {
      this.#visitDefinition(parent, object);
    } else if (object.type === "MemberExpression" && (this.#precedesEquals(object) || isEquality(parent))) {
      this.#resets.push(object);
      if (parent.type === "AssignmentExpression") this.#visitReplacement(parent);
    }
  }

  /** `exports.a = …` and `exports["a"] = …`. The lexer takes `exports.a === …` for one too. */
  #noteExport(member: NodeOf<"MemberExpression">): void {
    this.#markPath(member);
    const name = exportNameOf(member);
    if (name === undefined || !this.#precedesEquals(member) || leftEdgeOf(member.object).some(({ outer }) => outer))
      return;
    const isAtTop = (node: Node) => statementAround(node).parent === this.facts.program;
    const other = this.#members.get(name);
    if (!other || (isAtTop(member) === isAtTop(other) ? member.start < other.start : isAtTop(member)))
      this.#members.set(name, member);
  }

  /** `Object.defineProperty(exports, "a", …)` exports `a` for a few shapes of descriptor, and else hides it. */
  #visitDefinition(call: NodeOf<"CallExpression">, object: Node): void {
    const [, name, descriptor] = call.arguments;
    if (!name || !descriptor) return;
    if (lastNameOf(call.callee) !== "defineProperty" || call.callee.type !== "MemberExpression") {
      // The callee may be an alias:  const define = Object.defineProperty;
      if (call.callee.type === "Identifier" && call.callee.binding?.kind !== "function") this.#mark(call.callee);
      return;
    }
    this.#markPath(call.callee);
    this.#markPath(object);
    this.facts.toolPatterns.markReadOnly(name, READER);
    if (name.type !== "Literal") return this.#visitCopyingLoop(object);
    const isPlain = [call.callee, object, name].every(({ outer }) => !outer);
    if (isPlain && isNamed(call.callee.object, "Object")) this.#defined.add(String(name.value));
    this.#mark(call, NEEDED);
    this.#mark(descriptor);
    for (const property of descriptor.type === "ObjectExpression" ? descriptor.properties : []) {
      if (property.type === "Property" && isNamed(property.key, "value")) return;
      this.facts.toolPatterns.markReadOnly(property, READER);
    }
  }

  /** `module.exports = require("./a")` and `module.exports = { a, b: c, ...require("./d") }` */
  #visitReplacement({ left, right }: NodeOf<"AssignmentExpression">): void {
    const edge = leftEdgeOf(right);
    const start = edge.at(-1) as Node;
    if (start.type !== "ObjectExpression" && !edge.some(isRequireCall)) return;
    this.#markPath(left, NEEDED);
    this.#markStart(right);
    for (const property of start.type === "ObjectExpression" ? start.properties : []) {
      const value = property.type === "Property" ? property.value : property.argument;
      this.#mark(property);
      this.#markStart(value);
      // The lexer stops after the first value that is more than one word.
      const isWord = value.type === "Identifier" || value.type === "ThisExpression" || value.type === "Literal";
      if (!isWord && !(property.type === "SpreadElement" && isRequireCall(value))) return;
    }
  }

  /** Marks what the lexer reads of a value: its first word, or a `require` with its specifier. */
  #markStart(value: Node): void {
    for (const node of leftEdgeOf(value)) {
      if (!isRequireCall(node)) this.#mark(node);
      else this.#reexport(node);
    }
  }

  /** `__exportStar(require("./a"), exports)` */
  #visitRequire(use: Node): void {
    const call = parentOf(use);
    const helper = isRequireCall(call) ? outermostStartingWith(call).parent : undefined;
    if (helper?.type === "CallExpression" && STAR_HELPER.test(lastNameOf(helper.callee) ?? "")) this.#reexport(helper);
  }

  /** `var a = require("./a"); Object.keys(a).forEach(function (key) { … exports[key] = a[key]; });` */
  #visitCopyingLoop(object: Node): void {
    const callback = enclosingFunctionOf(object);
    const loop = callback.parent;
    if (!isFunction(callback) || loop?.type !== "CallExpression" || lastNameOf(loop.callee) !== "forEach") return;
    const keys = firstPartOf(loop.callee);
    if (keys?.type !== "CallExpression" || lastNameOf(keys.callee) !== "keys") return;
    this.#reexport(loop);
    const [source] = keys.arguments;
    for (const declared of bindingOf(source)?.declarations ?? []) {
      const declarator = parentOf(declared);
      if (declarator.type === "VariableDeclarator") this.#reexport(parentOf(declarator));
    }
  }

  #reexport(node: Node): void {
    this.#hasReexport = true;
    this.facts.toolPatterns.markReadOnly(node, READER, REEXPORT);
  }

  /** Marks a dotted path, the names in it, and the assignment or comparison whose left side it is. */
  #markPath(path: Node, demands?: Omit<Protection, "reader">): void {
    this.#mark(path, demands);
    if (firstPartOf(parentOf(path)) === path && path.parent?.type !== "CallExpression") this.#mark(parentOf(path));
    for (const node of leftEdgeOf(path)) {
      this.#mark(node);
      if (node.type === "Identifier" && node.binding) node.binding.nameReader ??= READER;
    }
  }

  #mark(node: Node, demands?: Omit<Protection, "reader">): void {
    this.facts.toolPatterns.mark(node, READER, demands);
  }

  #precedesEquals({ end }: Node): boolean {
    const { source } = this.facts;
    return source.text[source.skipTrivia(end)] === "=";
  }
}

export function isExportsObject(node: Node): boolean {
  if (node.type !== "MemberExpression") return isNamed(node, "exports");
  return isNamed(node.object, "module") && lastNameOf(node) === "exports";
}

function exportNameOf(member: NodeOf<"MemberExpression">): string | undefined {
  const { property } = member;
  return property.type === "Literal" && typeof property.value === "string" ? property.value : lastNameOf(member);
}

function isRequireCall(node: Node): boolean {
  return node.type === "CallExpression" && isNamed(node.callee, "require");
}

function isEquality(node: Node | null): boolean {
  return node?.type === "BinaryExpression" && /^[=!]=/.test(node.operator);
}

function outermostStartingWith(node: Node): Node {
  let at = node;
  while (at.parent && firstPartOf(at.parent) === at) at = at.parent;
  return at;
}

// Inlining the variable in each of these would make the lexer find exports that the file did not have:
//   const api = { a, b }; module.exports = api;      const all = require("./a"); __exportStar(all, exports);
//   const debug = exports.debug; if (debug === true) …
export function wouldCreateExport(place: Node, value: Node, { toolPatterns: { exportNames } }: Facts): boolean {
  if (!exportNames) return false;
  if (value.type === "MemberExpression" && isExportsObject(value.object))
    return isEquality(place.parent) && !exportNames.has(exportNameOf(value) ?? "");
  if (value.type === "Identifier" || value.type === "Literal") return false;
  const edge = leftEdgeOf(value);
  const isRequired = edge.some(isRequireCall);
  if (!isRequired && edge.at(-1)?.type !== "ObjectExpression") return false;
  const whole = outermostStartingWith(place);
  const { parent } = whole;
  if (parent?.type === "CallExpression") return isRequired && STAR_HELPER.test(lastNameOf(parent.callee) ?? "");
  return parent?.type === "AssignmentExpression" && parent.left.type !== "Identifier" && isExportsObject(parent.left);
}
