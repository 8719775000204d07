import { append } from "../syntax/collections.js";
import { make } from "../syntax/tree/build.js";
import { isAnonymous, isFunction, valueGivenTo } from "../syntax/tree/nodes.js";
import type { Identifier, Node, Reader, Span } from "../syntax/tree/nodes.js";
import { nodesIn } from "../syntax/tree/walk.js";

export type BindingKind =
  | "var"
  | "let"
  | "const"
  | "using"
  | "function"
  | "class"
  | "parameter"
  | "catch"
  | "import"
  /** The name of a function or class expression, which is in scope only inside it. */
  | "self"
  | "arguments"
  | "global";

/** Why a binding may have references that the analysis cannot see. Such a binding is not renamed, moved or removed. */
export type HiddenUse =
  | "direct-eval"
  | "with"
  | "asm"
  | "block-function"
  | "redeclared"
  | "script-global"
  | "types"
  | "component"
  | "bundler"
  | "framework";

export type Role = "read" | "write" | "declare";

/**
 * Why the declaration of a variable has run whenever a new reference to it does.
 * - `follows-declaration`: the edit puts the reference behind the declaration. The verifier checks this in the text.
 * - `inherited`: the prover has shown it for the code that the reference replaces, which runs at the same time.
 * - `unproved`: nothing is known, until the prover runs again.
 */
export type Proof = "follows-declaration" | "inherited" | "unproved";

/** The proof for a reference that runs when `use` does, or later. */
export function proofOf(use: Identifier): Proof {
  return use.isInitialized ? "inherited" : "unproved";
}

declare module "acorn" {
  interface Identifier {
    /** Absent on a name that is no variable, such as a label. */
    binding?: Binding;
    role?: Role;
    /** True if it is proved that the variable's declaration has run whenever this use runs. Edits keep this true. */
    isInitialized?: boolean;
    /** On a reference that an edit has made: the proof that it was made with. */
    proof?: Proof;
    /** Its index in `binding.reads`, so that it can be removed in constant time. */
    readIndex?: number;
  }
  interface Node {
    /** On a scope: its bindings that may have to keep their names. One that leaves the scope stays listed. */
    fixedNames?: Map<string, Binding[]>;
  }
}

/** A variable, with all its identifiers. Rewrites ignore names; clashes are resolved after the last edit. */
export class Binding {
  readonly declarations: Identifier[] = [];
  /** The reads, in no order. An edit changes this list in place, so copy it to loop over it while editing. */
  readonly reads: Identifier[] = [];
  /** The targets of assignments and updates. An initialiser counts as part of the declaration. */
  readonly writes: Identifier[] = [];
  /** The writes that are not yet known to stand in the function that owns the binding. */
  readonly uncheckedWrites: Identifier[] = [];
  /** `isWrittenByClosure` has been true, so its uses are tried again once the closure's write is removed. */
  wasWrittenByClosure = false;
  /** Why it may have references that the analysis cannot see, if it may. */
  hiddenUse: HiddenUse | undefined = undefined;
  /** The tool that looks for this name in the text, so that it cannot be renamed. */
  nameReader: Reader | undefined = undefined;
  /** Its position among all bindings of the file, for trying them in a stable order. */
  order = 0;
  isExported = false;
  /** A function or class in the input takes its `.name` from this binding, so a rename could be observed. */
  namesFunction = false;
  /** It is a global that the language or CommonJS provides, and the file does not patch it. */
  isBuiltIn = false;
  /** It is a parameter of a sloppy function, and can be written through `arguments`. */
  isAliased = false;
  /** Some use may run before the declaration has. */
  hasEarlyUse = false;
  /** A rewrite has created it or moved it to another scope, so its name may clash. */
  isRelocated = false;
  /** The body of its function has been copied to calls. */
  wasCopied = false;
  /** The place where a TypeScript type predicate names this parameter, which must be renamed with it. */
  nameInPredicate: Span | undefined = undefined;
  /**
   * In TypeScript, what happens when it loses its last use. `missed`: the compiler reports it as unused, or drops its
   * import. `removed`: a rewrite removes its declaration too.
   */
  whenUnused: "missed" | "removed" | undefined = undefined;
  /** Present on an import that never changes. `shape` tells which helper of a bundler or compiler it is, if any. */
  constantImport: { shape: { kind: string } | undefined } | undefined = undefined;

  constructor(
    public name: string,
    public kind: BindingKind,
    /**
     * The node of its scope: the function for a parameter, the body for a function's variables, else the block, loop,
     * `switch` or `catch`.
     */
    public scope: Node,
  ) {}

  get isLexical(): boolean {
    return this.kind === "let" || this.kind === "const" || this.kind === "using" || this.kind === "class";
  }

  get uses(): Identifier[] {
    return [...this.reads, ...this.writes];
  }

  add(identifier: Identifier, role: Role): void {
    identifier.binding = this;
    identifier.role = role;
    if (role === "read") identifier.readIndex = this.reads.push(identifier) - 1;
    else if (role === "declare") this.declarations.push(identifier);
    else {
      this.writes.push(identifier);
      this.uncheckedWrites.push(identifier);
    }
  }

  remove(identifier: Identifier): void {
    if (identifier.role === "read") {
      const { reads } = this;
      const { readIndex = 0 } = identifier;
      const last = reads[readIndex] === identifier ? reads.pop() : undefined;
      if (last && last !== identifier) (reads[readIndex] = last).readIndex = readIndex;
    } else {
      const list = identifier.role === "write" ? this.writes : this.declarations;
      const index = list.lastIndexOf(identifier);
      if (index >= 0) list.splice(index, 1);
    }
    identifier.role = undefined;
  }

  /** A new read or write of this variable. The binding lists it once an edit puts it in the tree. */
  createReference(at: number, proof: Proof): Identifier {
    return make("Identifier", at, { name: this.name, binding: this, isInitialized: proof !== "unproved", proof });
  }

  /** A new identifier that declares this variable. The binding lists it once an edit puts it in the tree. */
  createDeclaration(at: number): Identifier {
    return make("Identifier", at, { name: this.name, binding: this });
  }

  /** Whether something may forbid renaming it. `hasFixedName` gives the exact answer. */
  get mayHaveFixedName(): boolean {
    const { kind } = this;
    const isNeverRenamed = kind === "global" || kind === "import" || kind === "arguments";
    return (
      this.namesFunction ||
      this.isExported ||
      this.hiddenUse !== undefined ||
      this.nameReader !== undefined ||
      isNeverRenamed
    );
  }

  /** Whether it is still declared in a scope. Edits may have moved it, or removed its declarations. */
  isDeclaredIn(scope: Node): boolean {
    return this.scope === scope && this.declarations.length > 0;
  }

  /** Adds this binding to the `fixedNames` of its scope, if it may have to keep its name. */
  registerName(): void {
    if (!this.mayHaveFixedName || this.kind === "global" || this.kind === "arguments") return;
    const names = (this.scope.fixedNames ??= new Map<string, Binding[]>());
    if (!names.get(this.name)?.includes(this)) append(names, this.name, this);
  }
}

/** The variable that a node names, if it is an identifier. */
export function bindingOf(node: Node | null | undefined): Binding | undefined {
  return node?.type === "Identifier" ? node.binding : undefined;
}

/** The variable of each identifier in a subtree. The children of a node that fails `enter` are left out. */
export function bindingsNamedIn(root: Node, enter?: (node: Node) => boolean): Binding[] {
  return nodesIn(root, enter).flatMap((node) => bindingOf(node) ?? []);
}

// Whether a binding holds the `arguments` object. A `var` of that name starts out with the object too:
//   function first(value) { var arguments; return arguments[0]; }
export function holdsArguments({ kind, name }: Binding): boolean {
  return kind === "arguments" || (kind === "var" && name === "arguments");
}

/** The innermost function, field initialiser, static block or program that runs a node. */
export function enclosingFunctionOf(node: Node): Node {
  let child = node;
  for (let at = node.parent; at; child = at, at = at.parent) if (isOwnCodeOf(at, child)) return at;
  return child;
}

/** Whether `child` is code that `parent` runs as a function, a field initialiser or a static block. */
export function isOwnCodeOf(parent: Node, child: Node): boolean {
  switch (parent.type) {
    case "FunctionDeclaration":
    case "FunctionExpression":
      return parent.id !== child;
    case "PropertyDefinition":
      return parent.value === child;
    case "ArrowFunctionExpression":
    case "StaticBlock":
      return true;
    default:
      return false;
  }
}

/** The function or program that creates the binding. Each of its runs has its own instance. */
export function ownerOf({ scope }: Binding): Node {
  return isFunction(scope) || scope.type === "StaticBlock" ? scope : enclosingFunctionOf(scope);
}

/** Whether a closure writes the binding, so that any call may change it. */
export function isWrittenByClosure(binding: Binding): boolean {
  const { uncheckedWrites } = binding;
  for (let write = uncheckedWrites.at(-1); write; write = uncheckedWrites.at(-1)) {
    if (write.role === "write" && enclosingFunctionOf(write) !== ownerOf(binding))
      return (binding.wasWrittenByClosure = true);
    uncheckedWrites.pop();
  }
  return false;
}

/**
 * Clears the flags of a binding whose cause an edit has removed. Returns whether its last write in a closure has gone,
 * so that its uses may now move further.
 */
export function relaxFacts(binding: Binding): boolean {
  if (binding.namesFunction && hasStoppedNaming(binding)) binding.namesFunction = false;
  if (!binding.wasWrittenByClosure || isWrittenByClosure(binding)) return false;
  binding.wasWrittenByClosure = false;
  return true;
}

/** Whether edits have taken away each anonymous function or class that took its `.name` from a variable. */
function hasStoppedNaming({ kind, scope, declarations, writes }: Binding): boolean {
  if (kind === "function" || kind === "class" || kind === "self" || declarations.length === 0) return false;
  return scope.editedAt !== undefined && !declarations.some(givesName) && !writes.some(givesName);
}

/** Whether a declared or assigned name becomes the `.name` of a function or class. */
export function givesName(target: Identifier): boolean {
  const value = valueGivenTo(target);
  return value !== undefined && isAnonymous(value);
}
