// Gives each identifier its binding, from eslint-scope's scope graph. The graph is large, and is not kept.
import { analyze, type Reference, type Scope, type Variable } from "eslint-scope";
import type * as ESTree from "estree";
import { isStatement, isTarget, parentOf, withExport } from "../syntax/tree/nodes.js";
import type { Identifier, Node, Program } from "../syntax/tree/nodes.js";
import { childKeys } from "../syntax/tree/walk.js";
import { Binding, givesName } from "./binding.js";
import { declarerOf, locate } from "./declarations.js";
import { globalNamed, type Facts } from "./facts.js";

/** The `bindings` of outer scopes come first. */
export function resolveNames(program: Program, isModule: boolean): Pick<Facts, "bindings" | "globals"> {
  const { scopes, globalScope } = analyze(program as unknown as ESTree.Program, {
    ecmaVersion: 2026,
    // CommonJS resolves as a script does. That its top level is private is decided later.
    sourceType: isModule ? "module" : "script",
    // Resolves names as if there were no `eval` and no `with`. The bindings that those can reach are marked later.
    optimistic: true,
    // eslint-scope would skip the second argument of `import()`, and does not know our own kinds of node.
    childVisitorKeys: { ImportExpression: ["source", "options"], JSXElement: ["tag", "parts"] },
    fallback: (node) => [...childKeys(node as Node)],
  });

  // The name of a class declaration is declared again inside the class, but one binding stands for both.
  const declaring = scopes.filter(({ type, block }) => type !== "class" || block.type !== "ClassDeclaration");
  const bindingsByScope = declaring.map(({ variables }) => variables.filter(isDeclared).map(declare));
  // Inner functions go first, so that each use of `arguments` is claimed by the nearest.
  for (let index = declaring.length - 1; index >= 0; index--) {
    const implicit = bindArguments(declaring[index] as Scope);
    if (implicit) bindingsByScope[index]?.unshift(implicit);
  }
  for (const { variables } of scopes) {
    for (const { identifiers, references } of variables) {
      const binding = (identifiers[0] as Identifier | undefined)?.binding;
      if (binding) for (const reference of references) addUse(binding, reference);
    }
  }

  const globals = new Map<string, Binding>();
  for (const reference of globalScope?.through ?? []) {
    const { name, binding } = reference.identifier as Identifier;
    if (!binding) addUse(globalNamed({ globals, program }, name), reference);
  }
  const bindings = bindingsByScope.flat();
  for (const [index, binding] of bindings.entries()) binding.order = index + 1;
  return { bindings, globals };
}

/** Every function has a variable `arguments`, which as a rule no identifier declares. */
function isDeclared({ identifiers }: Variable): boolean {
  return identifiers.length > 0;
}

function declare(variable: Variable): Binding {
  const identifiers = variable.identifiers as Identifier[];
  const block = variable.scope.block as Node;
  const binding = new Binding(variable.name, "var", block);
  for (const identifier of identifiers) binding.add(identifier, "declare");
  locate(binding);
  binding.namesFunction = binding.kind === "function" || binding.kind === "class" || binding.kind === "self";
  binding.namesFunction ||= identifiers.some(givesName);
  binding.isExported = block.type === "Program" && identifiers.some(isExportedByDeclaration);
  binding.hasEarlyUse = true;
  return binding;
}

// Gives the binding of a function's `arguments` object, if it is used. eslint-scope passes a use among the parameters
// on to the scope outside, so those are taken back:
//   function pad(text, width = arguments.length) {}
function bindArguments({ type, block, set, through }: Scope): Binding | undefined {
  const variable = type === "function" && block.type !== "ArrowFunctionExpression" && set.get("arguments");
  if (!variable) return undefined;
  const inParameters = through.filter(({ identifier }) => identifier.name === "arguments");
  const references = isDeclared(variable) ? inParameters : [...inParameters, ...variable.references];
  if (references.every(({ identifier }) => (identifier as Identifier).binding)) return undefined;
  const binding = new Binding("arguments", "arguments", block as Node);
  binding.hasEarlyUse = true;
  for (const reference of references) addUse(binding, reference);
  return binding;
}

/** eslint-scope also lists a declared name that has a value, and lists a name with a default value twice. */
function addUse(binding: Binding, reference: Reference): void {
  const identifier = reference.identifier as Identifier;
  if (identifier.binding) return;
  if (identifier.parent?.type === "ExportSpecifier") binding.isExported = true;
  else binding.add(identifier, isTarget(identifier) ? "write" : "read");
  binding.namesFunction ||= identifier.role === "write" && givesName(identifier);
}

function isExportedByDeclaration(identifier: Identifier): boolean {
  const declarer = declarerOf(identifier);
  if (!declarer || !("id" in declarer)) return false;
  if (declarer.type === "VariableDeclarator") return withExport(parentOf(declarer)) !== declarer.parent;
  return isStatement(declarer) && declarer.id === identifier && withExport(declarer) !== declarer;
}
