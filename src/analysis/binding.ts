import { make } from "../syntax/tree/build.js";
import { isAnonymous, isFunction, type Identifier, type Node, type Reader, type Span } from "../syntax/tree/nodes.js";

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
  /** The name of a function or class expression, seen only from inside. */
  | "self"
  | "arguments"
  | "global";

/** Why not every use of a binding can be seen. Such a binding keeps its name, its place and its uses. */
export type Pin =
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
  return use.isSet ? "inherited" : "unproved";
}

declare module "acorn" {
  interface Identifier {
    /** Absent on a name that is no variable, such as a label. */
    binding?: Binding;
    role?: Role;
    /** Whenever this use runs, the declaration has run. A rewrite keeps behaviour, so it keeps this true too. */
    isSet?: boolean;
    /** On a reference that an edit has made: the proof that it was made with. */
    proof?: Proof;
    /** Where it stands among the reads of its binding. */
    readIndex?: number;
  }
  interface Node {
    /** The bindings of this scope that may have to keep their names. Entries that have since left are not removed. */
    fixedNames?: Map<string, Binding[]>;
  }
}

/** Shared by all lists that have never had an item. */
const NONE: Identifier[] = [];

/** Most lists stay short, and `push` would make room for seventeen. */
function appended(list: readonly Identifier[], item: Identifier): Identifier[] {
  const first = list[0];
  const second = list[1];
  if (list.length <= 2) return first && second ? [first, second, item] : first ? [first, item] : [item];
  (list as Identifier[]).push(item);
  return list as Identifier[];
}

/** A variable, with every identifier that means it. Names play no part in this: clashes are settled at the end. */
export class Binding {
  declarations: readonly Identifier[] = NONE;
  /** In no order, which an edit may change: copy the list to loop over it while editing. */
  reads: readonly Identifier[] = NONE;
  /** Assignments and updates. An initialiser belongs to its declaration. */
  writes: readonly Identifier[] = NONE;
  /** The writes that are not yet known to stand in the function that owns the binding. */
  uncheckedWrites: Identifier[] = NONE;
  /** Some decision has taken it that a closure writes the binding. */
  wasWrittenByClosure = false;
  pin: Pin | undefined = undefined;
  /** Who matches its name, which must then stay. */
  nameReader: Reader | undefined = undefined;
  /** Which scan of a body has last met it. */
  stamp = 0;
  /** Rises along the list of all bindings. */
  order = 0;
  isExported = false;
  /** A function or class takes its `.name` from this binding. */
  bearsName = false;
  /** A global that the language or CommonJS provides and that the file leaves alone. */
  isBuiltIn = false;
  /** A sloppy parameter that can be written through `arguments`. */
  isAliased = false;
  /** Some use may run before the declaration has. */
  hasEarlyUse = false;
  /** A rewrite made it, or took it to another scope. */
  isRelocated = false;
  /** Its function lives on in copies. */
  wasCopied = false;
  /** Where a type predicate names this parameter. */
  spellingInType: Span | undefined = undefined;
  /** In TypeScript, what losing its last use leads to: the compiler reports it or drops its import, or it goes too. */
  whenUnused: "missed" | "removed" | undefined = undefined;

  constructor(
    public name: string,
    public kind: BindingKind,
    /** A function for its parameters, its body for its variables, else the block, loop, `switch` or `catch`. */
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
    if (role === "read") {
      identifier.readIndex = this.reads.length;
      this.reads = appended(this.reads, identifier);
    } else if (role === "declare") this.declarations = appended(this.declarations, identifier);
    else {
      this.writes = appended(this.writes, identifier);
      this.uncheckedWrites = appended(this.uncheckedWrites, identifier);
    }
  }

  remove(identifier: Identifier): void {
    if (identifier.role === "read") {
      const reads = this.reads as Identifier[];
      const { readIndex = 0 } = identifier;
      const last = reads[readIndex] === identifier ? reads.pop() : undefined;
      if (last && last !== identifier) (reads[readIndex] = last).readIndex = readIndex;
    } else {
      const list = (identifier.role === "write" ? this.writes : this.declarations) as Identifier[];
      const index = list.lastIndexOf(identifier);
      if (index >= 0) list.splice(index, 1);
    }
    identifier.role = undefined;
  }

  /** A new read or write of this variable. The binding lists it once an edit puts it in the tree. */
  createReference(at: number, proof: Proof): Identifier {
    return make("Identifier", at, { name: this.name, binding: this, isSet: proof !== "unproved", proof });
  }

  /** A new identifier that declares this variable. The binding lists it once an edit puts it in the tree. */
  createDeclaration(at: number): Identifier {
    return make("Identifier", at, { name: this.name, binding: this });
  }

  get mayHaveFixedName(): boolean {
    const { kind } = this;
    const isNeverRenamed = kind === "global" || kind === "import" || kind === "arguments";
    return (
      this.bearsName || this.isExported || this.pin !== undefined || this.nameReader !== undefined || isNeverRenamed
    );
  }

  /** Edits may since have moved it to another scope, or removed its declarations. */
  isDeclaredIn(scope: Node): boolean {
    return this.scope === scope && this.declarations.length > 0;
  }

  /** Lets the scope know of this binding, if its name may be fixed. */
  registerName(): void {
    if (!this.mayHaveFixedName || this.kind === "global" || this.kind === "arguments") return;
    const names = (this.scope.fixedNames ??= new Map<string, Binding[]>());
    const namesakes = names.get(this.name);
    if (!namesakes) names.set(this.name, [this]);
    else if (!namesakes.includes(this)) namesakes.push(this);
  }
}

// A `var` of that name starts out with the object too:
//   function first(value) { var arguments; return arguments[0]; }
export function holdsArguments({ kind, name }: Binding): boolean {
  return kind === "arguments" || (kind === "var" && name === "arguments");
}

/** The function, class member or program whose own code holds a node. */
export function enclosingFunctionOf(node: Node): Node {
  let child = node;
  for (let at = node.parent; at; child = at, at = at.parent) if (isOwnCodeOf(at, child)) return at;
  return child;
}

/** Whether `parent` is a function or a class member, and runs this child of it. */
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

/** The enclosing function that each run of which has its own instance of the binding. */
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
 * Drops the restrictions on a binding whose cause has left the tree. Says whether its last write in a closure has gone,
 * after which its uses may move further.
 */
export function relaxFacts(binding: Binding): boolean {
  if (binding.bearsName && hasStoppedNaming(binding)) binding.bearsName = false;
  if (!binding.wasWrittenByClosure || isWrittenByClosure(binding)) return false;
  binding.wasWrittenByClosure = false;
  return true;
}

/** Whether edits have taken away each anonymous function or class that took its `.name` from a variable. */
function hasStoppedNaming({ kind, scope, declarations, writes }: Binding): boolean {
  if (kind === "function" || kind === "class" || kind === "self" || declarations.length === 0) return false;
  return scope.editedAt !== undefined && !declarations.some(givesName) && !writes.some(givesName);
}

function givesName({ parent }: Identifier): boolean {
  const value = parent?.type === "VariableDeclarator" ? parent.init : parent && "right" in parent && parent.right;
  return Boolean(value && isAnonymous(value));
}
