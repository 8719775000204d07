import { isClass, isFunction, isLoop, parentOf, withExport } from "../syntax/tree/nodes.js";
import type { Annotation, ClassNode, Declarator, Expression, FunctionNode, Node } from "../syntax/tree/nodes.js";
import { bindingOf, isOwnCodeOf, type Binding } from "./binding.js";
import { isReplaceable } from "./built-ins.js";

/** The only declaration of a binding, where that is no pattern, loop variable or `using`. Later writes are possible. */
export interface Definition {
  binding: Binding;
  declaration: Declarator | FunctionNode | ClassNode;
  /** Absent for `let x;`. */
  value: Expression | FunctionNode | ClassNode | undefined;
}

export function definitionOf(binding: Binding): Definition | undefined {
  const identifier = binding.declarations[0];
  const declaration = identifier?.parent;
  if (!declaration || binding.declarations.length > 1 || isResource(binding)) return undefined;
  if (binding.kind === "function" || binding.kind === "class") {
    return isFunction(declaration) || isClass(declaration) ? { binding, declaration, value: declaration } : undefined;
  }
  if (declaration.type !== "VariableDeclarator" || isLoopVariable(declaration)) return undefined;
  return { binding, declaration, value: declaration.init ?? undefined };
}

// A `using` declaration has side effects: it looks up a method of the value, and calls it at the end of the block:
//   { using lock = class extends Lock {}; }
export function isResource({ kind }: Binding): boolean {
  return kind === "using";
}

export function isLoopVariable(declarator: Declarator): boolean {
  const declaration = parentOf(declarator);
  const loop = declaration.parent;
  return (loop?.type === "ForInStatement" || loop?.type === "ForOfStatement") && loop.left === declaration;
}

/** The definition of the variable that a node names, if it is an identifier. */
export function definitionNamedBy(node: Node): Definition | undefined {
  const binding = bindingOf(node);
  return binding && definitionOf(binding);
}

/** Whether a definition has an annotation, before its `export`, its declaration, its name or its function. */
export function isAnnotated({ declaration, value }: Omit<Definition, "binding">, annotation: Annotation): boolean {
  if (declaration.annotations?.has(annotation)) return true;
  if (declaration.type !== "VariableDeclarator") return withExport(declaration).annotations?.has(annotation) === true;
  return value?.annotations?.has(annotation) === true && isFunction(value);
}

/** Whether a node may run more than once in one run of its enclosing function. */
export function isInLoop(node: Node): boolean {
  for (let at = node; at.parent && !isOwnCodeOf(at.parent, at); at = at.parent) if (isRepeatedByParent(at)) return true;
  return false;
}

export function isRepeatedByParent(node: Node): boolean {
  const { parent } = node;
  if (!parent || !isLoop(parent)) return false;
  return parent.type === "ForStatement" ? parent.init !== node : !("right" in parent && parent.right === node);
}

// All iterations of a loop share one `var`. Each may assign it again, or find an earlier one's closure in it:
//   for (const row of rows) { const box = {};  if (!row) { var read = () => box.size; continue; }  box.size = 1;  read(); }
export function isSharedByIterations({ kind, declarations }: Binding): boolean {
  return kind === "var" && declarations.some(isInLoop);
}

/** Whether a binding never changes once it is initialised. */
export function isConstant(binding: Binding): boolean {
  if (binding.isBuiltIn) return !isReplaceable(binding);
  const { declarations } = binding;
  if (binding.writes.length > 0 || declarations.length > 1 || binding.hiddenUse) return false;
  switch (binding.kind) {
    case "global":
      return false;
    case "import":
      return binding.constantImport !== undefined || declarations[0]?.parent?.type === "ImportNamespaceSpecifier";
    case "var":
      return !isSharedByIterations(binding);
    case "parameter":
      return !binding.isAliased;
    default:
      return true;
  }
}

/** The declared variable that `node` reads, if it is initialised there and never changes. */
export function constantReadBy(node: Node | undefined): Binding | undefined {
  const binding = node?.type === "Identifier" && node.isInitialized ? node.binding : undefined;
  const isDeclared = binding && binding.kind !== "global" && binding.kind !== "arguments";
  return isDeclared && isConstant(binding) ? binding : undefined;
}

/** The initial value of the constant that `node` reads, if the read is proved to come after the initialisation. */
export function knownValueOf(node: Node): Definition["value"] {
  if (node.type !== "Identifier" || !node.binding || !node.isInitialized || !isConstant(node.binding)) return undefined;
  return definitionOf(node.binding)?.value;
}
