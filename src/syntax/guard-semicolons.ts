// A guard is the semicolon that opens a line in code without semicolons: `;[1, 2].forEach(log)`. To the parser it ends
// the statement before, or is an empty statement, but to a reader it belongs to its own line. So it is detached: it
// becomes text between the two statements, and moves with neither.
import type { SourceText } from "./text/source-text.js";
import { lastPartOf, type Node } from "./tree/nodes.js";

/** The characters with which a line would continue the statement before it. */
const GUARDED = new Set("([`+-/<");

export function detachGuards(statements: Node[], source: SourceText): void {
  for (let index = statements.length - 2; index >= 0; index--) {
    const statement = statements[index] as Node;
    const guard = statement.end - 1;
    if (source.text[guard] !== ";" || guardBefore((statements[index + 1] as Node).start, source) !== guard) continue;
    if (statement.type === "EmptyStatement") statements.splice(index, 1);
    else endBefore(guard, statement, source);
  }
}

/** The offset of the semicolon that opens the line of the statement at `start`, if there is one. */
export function guardBefore(start: number, source: SourceText): number | undefined {
  if (!GUARDED.has(source.text.charAt(start))) return undefined;
  const at = source.skipBlanksBack(start) - 1;
  return source.text[at] === ";" && source.startsLine(at) ? at : undefined;
}

/** Shortens the span of a statement so that it no longer includes the guard. */
function endBefore(guard: number, statement: Node, source: SourceText): void {
  const parts: Node[] = [];
  for (let part: Node | undefined = statement; part; part = lastPartOf(part)) parts.push(part);
  // The semicolon must stay where it is the statement's own body, as in `while (next()) ⏎ ;[a] = b`.
  if (parts.some(({ type }) => type === "EmptyStatement" || type === "OpaqueDeclaration")) return;
  const end = source.skipSpaceBack(source.commentsBefore(guard)[0]?.start ?? guard);
  for (const part of parts) part.end = end;
}
