// Resolves clashes of names. Rewrites move code by its bindings and ignore names, so a moved name may be captured by
// another declaration. This runs once, after the last edit, and renames one binding of each such pair.
import type { Binding } from "../../analysis/binding.js";
import type { Facts } from "../../analysis/facts.js";
import { isWrapperParameter } from "../../analysis/hidden-uses.js";
import { append } from "../../syntax/collections.js";
import { contains, isFunction, type Identifier, type Node } from "../../syntax/tree/nodes.js";
import { pushChildren } from "../../syntax/tree/walk.js";
import { hasFixedName, keepsParameterName } from "../names.js";
import type { RewriteContext } from "../rewrite.js";

export function resolveNameClashes(context: RewriteContext): void {
  new Renamer(context).run();
}

class Renamer {
  /** The bindings of each scope. */
  readonly #declared = new Map<Node, Binding[]>();
  /** The bindings in scope during the walk, by name, innermost last. */
  readonly #visible = new Map<string, Binding[]>();
  /** The visible bindings that shadow another, where one of the two is new or has moved. */
  readonly #shadowing = new Set<Binding>();
  /** The names that a new `name$1` must avoid. */
  #taken: Set<string> | undefined;
  readonly #suffixes = new Map<string, number>();
  readonly #renamed = new Set<Binding>();

  constructor(private readonly context: RewriteContext) {
    for (const binding of context.facts.bindings) {
      if (isDeclared(binding)) append(this.#declared, binding.scope, binding);
    }
  }

  run(): void {
    const stack: Node[] = [this.context.facts.program];
    const open: { depth: number; bindings: Binding[] }[] = [];
    /** The nodes on the stack from this index on are inside code that has moved. */
    let movedFrom = Infinity;
    for (let node = stack.pop(); node; node = stack.pop()) {
      while ((open.at(-1)?.depth ?? -1) > stack.length)
        for (const each of open.pop()?.bindings ?? []) this.#leaveScope(each);
      if (stack.length < movedFrom) movedFrom = node.slot || node.isNew ? stack.length : Infinity;
      // Code that is unedited and unmoved needs no check, unless a new or moved binding in scope may capture its names.
      if (node.editedAt === undefined && movedFrom === Infinity && this.#shadowing.size === 0) continue;
      if (node.type === "Identifier") {
        this.#resolve(node);
        continue;
      }
      const bindings = this.#declared.get(node);
      if (bindings) {
        open.push({ depth: stack.length, bindings });
        for (const binding of bindings) this.#enterScope(binding);
      }
      pushChildren(node, stack);
    }
  }

  /** Brings a binding into scope, after renaming it or a namesake if the two cannot be declared together. */
  #enterScope(binding: Binding): void {
    if (binding.isRelocated && this.#isTakenWithoutBinding(binding)) this.#rename(binding);
    for (const rival of this.#visible.get(binding.name)?.slice() ?? []) {
      if (!this.#renamed.has(binding) && mayNotShareName(binding, rival)) this.#resolveClash(binding, rival);
    }
    if (this.#renamed.has(binding)) return;
    if (this.#shadowsOther(binding)) this.#shadowing.add(binding);
    append(this.#visible, binding.name, binding);
  }

  #shadowsOther({ name, isRelocated }: Binding): boolean {
    if (isRelocated && this.context.facts.globals.has(name)) return true;
    return this.#visible.get(name)?.some((other) => isRelocated || other.isRelocated) ?? false;
  }

  #leaveScope(binding: Binding): void {
    this.#shadowing.delete(binding);
    const namesakes = this.#visible.get(binding.name) ?? [];
    const index = namesakes.lastIndexOf(binding);
    if (index >= 0) namesakes.splice(index, 1);
  }

  /**
   * Whether the name is taken by something without a binding: a parameter of the CommonJS wrapper, or a name in a type.
   */
  #isTakenWithoutBinding(binding: Binding): boolean {
    const { facts } = this.context;
    const isWrapperName = isWrapperParameter(binding.name, binding.scope, facts);
    return (isWrapperName || facts.unboundNames.has(binding.name)) && !hasFixedName(binding, this.context);
  }

  /** Renames whatever would capture an identifier before its own binding is found. */
  #resolve(identifier: Identifier): void {
    const { binding } = identifier;
    if (!binding || binding.kind === "arguments" || this.#renamed.has(binding)) return;
    const namesakes = this.#visible.get(binding.name) ?? [];
    for (let index = namesakes.length - 1; index >= 0 && !this.#renamed.has(binding); index--) {
      const inner = namesakes[index] as Binding;
      if (inner === binding) return;
      if (isInScopeAt(inner, identifier)) this.#resolveClash(inner, binding);
    }
  }

  /** Renames one of two clashing bindings. It prefers the one that has moved, and never takes a name that must stay. */
  #resolveClash(first: Binding, second: Binding): void {
    const inOrder = second.isRelocated && !first.isRelocated ? [second, first] : [first, second];
    const renamable = inOrder.filter((binding) => !hasFixedName(binding, this.context));
    const free = renamable.find((binding) => !keepsParameterName(binding, this.context)) ?? renamable[0];
    if (free) this.#rename(free);
    else if (!first.hiddenUse || !second.hiddenUse) throw new Error(`Two things must keep the name ${first.name}`);
  }

  /** Gives a binding a name that is used nowhere else in the file, and so clashes with nothing. */
  #rename(binding: Binding): void {
    this.#leaveScope(binding);
    this.#renamed.add(binding);
    // The rules for a sloppy function in a block go by its name, so a new name needs a new analysis.
    if (this.context.facts.blockFunctionNames.has(binding.name)) this.context.editor.requestRound("block-function");
    const stem = binding.name.replace(/(?<=.)\$\d+$/, "");
    let suffix = this.#suffixes.get(stem) ?? 1;
    this.#taken ??= suffixedNamesIn(this.context.facts);
    while (this.#taken.has(`${stem}$${suffix}`)) suffix++;
    this.#suffixes.set(stem, suffix + 1);
    binding.name = `${stem}$${suffix}`;
    if (binding.nameInPredicate)
      this.context.facts.source.replaceText([{ ...binding.nameInPredicate, text: binding.name }]);
    for (const identifier of [...binding.declarations, ...binding.uses])
      this.context.editor.rename(identifier, binding.name);
  }
}

function suffixedNamesIn({ bindings, globals }: Facts): Set<string> {
  const declared = bindings.filter((binding) => binding.name.includes("$") && isDeclared(binding));
  return new Set([...globals.keys(), ...declared.map(({ name }) => name)]);
}

function isDeclared({ declarations }: Binding): boolean {
  return declarations.length > 0;
}

/**
 * Whether a binding is in scope at an identifier below its scope's node. The name of a function declaration and the
 * subject of a `switch` stand outside the scope that their node opens.
 */
function isInScopeAt({ scope, kind }: Binding, identifier: Identifier): boolean {
  if (scope.type === "SwitchStatement") return !contains(scope.discriminant, identifier);
  if (kind === "self" && identifier.binding?.scope === scope) return false;
  return !(isFunction(scope) && scope.id === identifier);
}

/** Whether two namesakes would be declared in one scope, or as a parameter and at the top of its function's body. */
function mayNotShareName(binding: Binding, rival: Binding): boolean {
  if (binding.kind === "self" || rival.kind === "self") return false;
  if (!binding.isRelocated && !rival.isRelocated) return false;
  const isParameter = rival.kind === "parameter" || rival.kind === "catch";
  return rival.scope === binding.scope || (isParameter && rival.scope === binding.scope.parent);
}
