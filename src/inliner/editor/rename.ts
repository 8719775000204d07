// Rewrites move code about by its bindings, heedless of names. This makes the names right again, once, at the end.
import type { Binding } from "../../analysis/binding.js";
import { COMMONJS_NAMES } from "../../analysis/built-ins.js";
import type { Facts } from "../../analysis/facts.js";
import { contains, isFunction, type Identifier, type Node } from "../../syntax/tree/nodes.js";
import { pushChildren } from "../../syntax/tree/walk.js";
import { hasFixedName, keepsParameterName } from "../names.js";
import type { RewriteContext } from "../rewrite.js";

export function settleNames(context: RewriteContext): void {
  new Renamer(context).run();
}

class Renamer {
  readonly #declared = new Map<Node, Binding[]>();
  /** By name, the bindings in scope, innermost last. */
  readonly #visible = new Map<string, Binding[]>();
  /** The visible bindings that share their name with another, of which one has been relocated. */
  readonly #suspects = new Set<Binding>();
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
    let openDepth = -1;
    /** The nodes on the stack from this index on are within code that has moved. */
    let movedFrom = Infinity;
    for (let node = stack.pop(); node; node = stack.pop()) {
      for (; openDepth > stack.length; openDepth = open.at(-1)?.depth ?? -1)
        for (const each of open.pop()?.bindings ?? []) this.#hide(each);
      if (stack.length < movedFrom) movedFrom = node.slot || node.isNew ? stack.length : Infinity;
      // Code that is as and where it was means what it did, unless a newcomer has one of its names.
      if (node.editedAt === undefined && movedFrom === Infinity && this.#suspects.size === 0) continue;
      if (node.type === "Identifier") {
        this.#resolve(node);
        continue;
      }
      const bindings = this.#declared.get(node);
      if (bindings) {
        open.push({ depth: (openDepth = stack.length), bindings });
        for (const binding of bindings) this.#show(binding);
      }
      pushChildren(node, stack);
    }
  }

  #show(binding: Binding): void {
    if (binding.isRelocated && this.#isTakenUnseen(binding)) this.#rename(binding);
    for (const rival of this.#visible.get(binding.name)?.slice() ?? []) {
      if (!this.#renamed.has(binding) && mayNotShareName(binding, rival)) this.#settle(binding, rival);
    }
    if (this.#renamed.has(binding)) return;
    if (this.#hidesOther(binding)) this.#suspects.add(binding);
    append(this.#visible, binding.name, binding);
  }

  #hidesOther({ name, isRelocated }: Binding): boolean {
    if (isRelocated && this.context.facts.globals.has(name)) return true;
    return this.#visible.get(name)?.some((other) => isRelocated || other.isRelocated) ?? false;
  }

  #hide(binding: Binding): void {
    this.#suspects.delete(binding);
    const namesakes = this.#visible.get(binding.name) ?? [];
    const index = namesakes.lastIndexOf(binding);
    if (index >= 0 && index === namesakes.length - 1) namesakes.pop();
    else if (index >= 0) namesakes.splice(index, 1);
  }

  /** The parameters of the CommonJS wrapper, and the names that the facts list, have no bindings. */
  #isTakenUnseen(binding: Binding): boolean {
    const { facts } = this.context;
    const isWrapperName =
      binding.scope === facts.program && facts.sourceType === "commonjs" && COMMONJS_NAMES.has(binding.name);
    return (isWrapperName || facts.unboundNames.has(binding.name)) && !hasFixedName(binding, this.context);
  }

  #resolve(identifier: Identifier): void {
    const { binding } = identifier;
    if (!binding || binding.kind === "arguments" || this.#renamed.has(binding)) return;
    const namesakes = this.#visible.get(binding.name) ?? [];
    for (let index = namesakes.length - 1; index >= 0 && !this.#renamed.has(binding); index--) {
      const hider = namesakes[index] as Binding;
      if (hider === binding) return;
      if (reaches(hider, identifier)) this.#settle(hider, binding);
    }
  }

  /** Renames one of two, the newcomer or else the first if it can. */
  #settle(first: Binding, second: Binding): void {
    const inOrder = second.isRelocated && !first.isRelocated ? [second, first] : [first, second];
    const renamable = inOrder.filter((binding) => !hasFixedName(binding, this.context));
    const free = renamable.find((binding) => !keepsParameterName(binding, this.context)) ?? renamable[0];
    if (free) this.#rename(free);
    else if (!first.pin || !second.pin) throw new Error(`Two things must keep the name ${first.name}`);
  }

  /** The new name is used nowhere else in the file, so it clashes with nothing. */
  #rename(binding: Binding): void {
    this.#hide(binding);
    this.#renamed.add(binding);
    // Rules that go by the name of a function in a block no longer hold for it.
    if (this.context.facts.blockFunctionNames.has(binding.name)) this.context.editor.requestRound("block-function");
    const stem = binding.name.replace(/(?<=.)\$\d+$/, "");
    let suffix = this.#suffixes.get(stem) ?? 1;
    this.#taken ??= suffixedNamesIn(this.context.facts);
    while (this.#taken.has(`${stem}$${suffix}`)) suffix++;
    this.#suffixes.set(stem, suffix + 1);
    binding.name = `${stem}$${suffix}`;
    if (binding.spellingInType) this.context.facts.source.respell([{ ...binding.spellingInType, text: binding.name }]);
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

function append<Key>(lists: Map<Key, Binding[]>, key: Key, binding: Binding): void {
  const list = lists.get(key);
  if (list) list.push(binding);
  else lists.set(key, [binding]);
}

/** The name of a function declaration, and the subject of a `switch`, stand outside the scope that their node opens. */
function reaches({ scope, kind }: Binding, identifier: Identifier): boolean {
  if (scope.type === "SwitchStatement") return !contains(scope.discriminant, identifier);
  if (kind === "self" && identifier.binding?.scope === scope) return false;
  return !(isFunction(scope) && scope.id === identifier);
}

/** In one scope, or as a parameter and at the top of the body. */
function mayNotShareName(binding: Binding, rival: Binding): boolean {
  if (binding.kind === "self" || rival.kind === "self") return false;
  if (!binding.isRelocated && !rival.isRelocated) return false;
  const isParameter = rival.kind === "parameter" || rival.kind === "catch";
  return rival.scope === binding.scope || (isParameter && rival.scope === binding.scope.parent);
}
