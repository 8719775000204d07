// Makes a chunk import what its exporters have replied with, and nothing that it no longer uses.
import MagicString from "magic-string";
import { LOOKAHEAD, wouldJoin } from "../../emit/tokens.js";
import { keyOfImport } from "../../inliner/link.js";
import { addNew, getOrInsert } from "../../syntax/collections.js";
import { spanOf } from "../../syntax/tree/nodes.js";
import type { ImportUses, Place, Root, RootUse, TextEdit } from "./import-uses.js";
import type { ImportReplacement, Reply } from "./stubs.js";

export function importEdits(
  { clauses, sites, others, suffix }: ImportUses,
  replies: ReadonlyMap<RootUse, Reply>,
): TextEdit[] {
  const used = new Set(others.map(keyOfImport));
  /** By specifier and name, the locals of the new imports. */
  const added = new Map<string, Map<string, string>>();
  const literals = new Map<string, string>();
  let count = 0;
  const localFor = (names: Map<string, string>, key: string, hint: string) =>
    getOrInsert(names, key, () => `${hint}${suffix}${count++}`);
  const textOf = (replacement: ImportReplacement, { specifier }: Root, place: Place, hint = "imported"): string => {
    if (replacement.kind === "literal") return localFor(literals, replacement.text, hint);
    const names = getOrInsert(added, specifier, () => new Map());
    const local = localFor(names, replacement.name, hint);
    if (replacement.kind === "variable") return [local, ...replacement.members].join(".");
    // Elsewhere a parenthesis might continue a line without a semicolon.
    return place.isConstructed ? `(${local}())` : `${local}()`;
  };

  const edits: TextEdit[] = [];
  for (const site of sites) {
    const { root, span, accesses = [], leftovers } = site;
    const reply = replies.get(site);
    if (!reply) for (const imported of root.interop ? [root, root.interop] : [root]) used.add(keyOfImport(imported));
    else if ("root" in reply) edits.push({ ...spanOf(span), text: textOf(reply.root, root, span) });
    else {
      for (const [index, access] of accesses.entries())
        edits.push({
          ...spanOf(access),
          text: textOf(reply.accesses[index] as ImportReplacement, root, access, access.path.at(-1)),
        });
      for (const edit of leftovers) edits.push(edit);
    }
  }
  let constants = [...literals].map(([text, local]) => `const ${local} = ${text}; `).join("");
  const loaded = new Set<string>();
  for (const { start, source, end, specifier, names } of clauses) {
    const kept = names.filter(({ name }) => used.has(keyOfImport({ specifier, name })));
    const isFirst = addNew(loaded, specifier);
    const more = [...((isFirst && added.get(specifier)) || [])].map(([name, local]) => ({ name, local }));
    if (kept.length === names.length && more.length === 0 && constants === "") continue;
    const list = [...kept, ...more].map(({ name, local }) => (name === local ? name : `${name} as ${local}`));
    const keyword = list.length > 0 ? `import { ${list.join(", ")} } from ` : "import ";
    edits.push(
      list.length > 0 || isFirst ? { start, end: source, text: constants + keyword } : { start, end, text: "" },
    );
    constants = "";
  }
  return edits;
}

/** Makes the edits of the link in a rewritten chunk. */
export function applyEdits(code: string, edits: readonly TextEdit[]): MagicString {
  const edited = new MagicString(code);
  const gap = (last: string, next: string) => (wouldJoin(last, next) ? " " : "");
  for (const { start, end, text } of edits) {
    const [before, after] = [code.charAt(start - 1), code.slice(end, end + LOOKAHEAD)];
    if (text === "") edited.remove(start, end);
    else edited.update(start, end, gap(before, text) + text + gap(text.slice(-1), after));
  }
  return edited;
}
