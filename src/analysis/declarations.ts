// Works out from an identifier's position in the tree what it declares, and in which scope.
import { isFunction, isTarget, parentOf, targetGiven } from "../syntax/tree/nodes.js";
import type { FunctionNode, Identifier, Node } from "../syntax/tree/nodes.js";
import { enclosingFunctionOf, type Binding, type BindingKind, type Role } from "./binding.js";

/** The declarator, function, class, `catch` or import specifier that an identifier belongs to, if it declares. */
export function declarerOf(identifier: Identifier): Node | undefined {
  let child: Node = identifier;
  for (let at = identifier.parent; at; child = at, at = at.parent) {
    switch (at.type) {
      case "ArrayPattern":
      case "ObjectPattern":
      case "RestElement":
        continue;
      case "Property":
        if (at.value === child) continue;
        return undefined;
      case "AssignmentPattern":
        if (at.left === child) continue;
        return undefined;
      case "VariableDeclarator":
      case "ClassDeclaration":
      case "ClassExpression":
        return at.id === child ? at : undefined;
      case "CatchClause":
      case "ImportSpecifier":
      case "ImportDefaultSpecifier":
      case "ImportNamespaceSpecifier":
        return at;
      default:
        return isFunction(at) && at.body !== child ? at : undefined;
    }
  }
  return undefined;
}

export function roleOf(identifier: Identifier): Role {
  if (declarerOf(identifier)) return "declare";
  return isTarget(identifier) ? "write" : "read";
}

/** Sets the kind and scope of a binding from its first declaration. */
export function locate(binding: Binding): void {
  const identifier = binding.declarations[0];
  const declarer = identifier && declarerOf(identifier);
  if (!declarer) return;
  binding.kind = kindOf(identifier, declarer);
  binding.scope = scopeOf(binding.kind, declarer);
}

function kindOf(identifier: Identifier, declarer: Node): BindingKind {
  switch (declarer.type) {
    case "VariableDeclarator": {
      const declaration = parentOf(declarer);
      const kind = declaration.type === "VariableDeclaration" ? declaration.kind : "var";
      return kind === "await using" ? "using" : kind;
    }
    case "FunctionDeclaration":
      return declarer.id === identifier ? "function" : "parameter";
    case "FunctionExpression":
      return declarer.id === identifier ? "self" : "parameter";
    case "ArrowFunctionExpression":
      return "parameter";
    case "ClassDeclaration":
      return "class";
    case "ClassExpression":
      return "self";
    case "CatchClause":
      return "catch";
    default:
      return "import";
  }
}

function scopeOf(kind: BindingKind, declarer: Node): Node {
  if (kind === "parameter" || kind === "self" || kind === "catch") return declarer;
  return kind === "var" ? variableScopeOf(declarer) : blockScopeOf(declarer);
}

export function variableScopeOf(node: Node): Node {
  const enclosing = enclosingFunctionOf(node);
  return isFunction(enclosing) ? enclosing.body : enclosing;
}

function blockScopeOf(node: Node): Node {
  let at = parentOf(node);
  while (!BLOCK_SCOPES.has(at.type)) at = parentOf(at);
  return at;
}

const BLOCK_SCOPES = new Set([
  "Program",
  "BlockStatement",
  "StaticBlock",
  "SwitchStatement",
  "ForStatement",
  "ForInStatement",
  "ForOfStatement",
]);

/** The identifier, key or `export default` that would give its `.name` to an anonymous function at `node`. */
export function namerOf(node: Node): Node | undefined {
  const { parent } = node;
  if (parent?.type === "ExportDefaultDeclaration") return parent;
  if ((parent?.type === "Property" || parent?.type === "PropertyDefinition") && parent.value === node)
    return parent.key;
  const target = targetGiven(node);
  return target?.type === "Identifier" ? target : undefined;
}

export function constructorOf(body: Node): FunctionNode | undefined {
  for (const member of body.type === "ClassBody" ? body.body : []) {
    if (member.type === "MethodDefinition" && member.kind === "constructor") return member.value;
  }
  return undefined;
}
