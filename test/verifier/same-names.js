// Checks that each name in a printed text refers to the declaration that it refers to in the edited tree.

/** Fills `bindings`, which gives for each binding of the edited tree its counterpart in the fresh analysis. */
export function* nameFaults({ kept: { blockFunctionNames }, twins, bindings }) {
  const originals = new Map();
  for (const [node, twin] of twins) {
    const [kept, fresh] = [node.binding, twin.binding];
    // No binding stands for the `var` that a sloppy function in a block also declares. Rewrites go by its name.
    if ((!kept && !fresh) || blockFunctionNames.has(node.name)) continue;
    const isSame =
      kept &&
      fresh &&
      (bindings.get(kept) ?? fresh) === fresh &&
      (originals.get(fresh) ?? kept) === kept &&
      (kept.kind === "global") === (fresh.kind === "global");
    if (!isSame) yield { node, what: `\`${node.name}\` refers to another declaration in the text` };
    else {
      bindings.set(kept, fresh);
      originals.set(fresh, kept);
    }
  }
  for (const [kept, fresh] of bindings) {
    const [node] = [...kept.declarations, ...kept.uses];
    if (kept.kind !== fresh.kind) yield { node, what: `\`${kept.name}\` is a ${fresh.kind}, not a ${kept.kind}` };
    else if (twins.get(kept.scope) !== fresh.scope)
      yield { node, what: `\`${kept.name}\` has another scope in the text` };
  }
}
