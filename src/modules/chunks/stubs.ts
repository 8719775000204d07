// Lets the rewrites for one text see what other chunks do with its exports. Each such use is written at the end of the
// chunk as a stub, an exported function that may be called at any time once the chunk has run:
//   export const stub = () => __toESM(require_react(), 1).useState;
// What the rewrites make of its body is what the importers then use:
//   export const stub = () => react_exports$useState;
import type { Facts } from "../../analysis/facts.js";
import { declaredNames, nameOf } from "../../analysis/module-entries.js";
import type { ImportedName } from "../../inliner/link.js";
import type { Passed } from "../../inliner/propagation/solver/premises.js";
import { pathOf, STUB_PREFIX, stubName, stubsIn, valueOfStub, type Stub } from "../../inliner/stubs/plan.js";
import { isPlainlyCalled } from "../../inliner/wrappers/plan/wrapper.js";
import { spanOf, type Node, type NodeOf, type Span } from "../../syntax/tree/nodes.js";
import { COPY, isPlainLiteral, type ImportAccess, type TextEdit } from "./import-uses.js";
import { isExportClause } from "./summary.js";

/** What the importers ask of one root. */
export interface Request {
  /** The text of the root in this chunk. */
  root: string;
  /** Absent where some importer needs the object as a whole. */
  accesses: ImportAccess[] | undefined;
}

/** What a chunk still has to export. */
export interface ExportPlan {
  clause: Span;
  /** The exports that stay as they are. */
  kept: { name: string; local: string }[];
  /** By their local names, those of them that are functions and only called, with what the calls pass. */
  callers: [string, Passed][];
  requests: Request[];
  /** The interop helpers of other chunks that the requests call, by the names that they have there. */
  helperImports: (ImportedName & { local: string })[];
  /** The names that its exports have had, which no new one may take. */
  formerNames: string[];
}

/** What stands for an access or a root in an importer. */
export type ImportReplacement =
  /** An export, or a member of one. */
  | { kind: "variable"; name: string; members: string[] }
  /** The result of calling an export. */
  | { kind: "result"; name: string }
  | { kind: "literal"; text: string };

/** For one request: a replacement for each access, or else one for the root. */
export type Reply = { accesses: ImportReplacement[] } | { root: ImportReplacement };

/** A longer literal is exported, and not repeated in each importer. */
const MAX_LITERAL_LENGTH = 16;
/** The parameters of a stub, which must hide no variable of the chunk. */
const REST = `...${STUB_PREFIX}_arguments`;

/** The chunk with stubs in place of its list of exports. No other code changes its place. */
export function withStubs(code: string, { clause, kept, requests, helperImports }: ExportPlan): string {
  const blank = code.slice(clause.start, clause.end).replace(/[^\r\n]/g, " ");
  const lines = [
    (code.slice(0, clause.start) + blank + code.slice(clause.end)).trimEnd(),
    ...helperImports.map(
      ({ specifier, name, local }) => `import { ${name} as ${local} } from ${JSON.stringify(specifier)};`,
    ),
    exportClause(kept),
    ...requests.flatMap(stubsFor),
  ];
  return `${lines.join("\n")}\n`;
}

function stubsFor({ root, accesses }: Request, request: number): string[] {
  if (!accesses) return [`export const ${stubName(request)} = () => ${root};`];
  const stubs = accesses.map(({ path, isMethod }, index) => {
    const value = path.reduce((object, name) => (name === COPY ? `({ ...${object} })` : `${object}.${name}`), root);
    // With two calls that stay, the function is neither inlined nor moved into the stub.
    const call = `/* @noinline */ ${value}(${REST})`;
    return `export const ${stubName(request, index)} = ${isMethod ? `(${REST}) => [${call}, ${call}]` : `() => ${value}`};`;
  });
  return [`export const ${stubName(request)} = () => typeof ${root} === "${STUB_PREFIX}";`, ...stubs];
}

function exportClause(exports: ExportPlan["kept"]): string {
  return `export { ${exports.map(({ name, local }) => (name === local ? name : `${local} as ${name}`)).join(", ")} };`;
}

export interface ChunkResolution {
  /** In the order of the requests. */
  replies: Reply[];
  /** They put a list of exports in place of the stubs. */
  edits: TextEdit[];
  /** Where the first stub starts. */
  start: number;
}

/** Reads the stubs of a rewritten chunk. Absent where one has come to be something that no importer could use. */
export function resolveStubs(facts: Facts, plan: ExportPlan): ChunkResolution | undefined {
  const clause = facts.program.body.find(isExportClause);
  if (!clause) return undefined;
  const stubs = stubsIn(facts.program);
  const exports = new Exports(clause, [...plan.formerNames, ...facts.program.body.flatMap(namesExportedBy)]);
  const replacementFor = (name: string, role: Role) => {
    const stub = stubs.get(name);
    return stub && replacementOf(stub, role, exports, facts);
  };
  const replies: Reply[] = [];
  for (const [request, { accesses = [] }] of plan.requests.entries()) {
    const root = replacementFor(stubName(request), "root");
    const members = root
      ? []
      : accesses.map(({ isMethod }, index) => replacementFor(stubName(request, index), isMethod ? "method" : "read"));
    if (root) replies.push({ root });
    else if (!stubs.has(stubName(request)) && members.every((each) => each !== undefined))
      replies.push({ accesses: members });
    else return undefined;
  }
  const edits = [...stubs.values()].map(({ name, statement, isRead }): TextEdit => {
    // A stub that is still needed only loses its keyword.
    const end =
      exports.has(name) || isRead
        ? (statement.declaration as Node).start
        : statement.end + Number(facts.source.text[statement.end] === "\n");
    return { start: statement.start, end, text: "" };
  });
  edits.push({ ...spanOf(clause), text: exportClause(exports.list) });
  return { replies, edits, start: clause.start };
}

type Role = "root" | "read" | "method";

function replacementOf({ name, fn }: Stub, role: Role, exports: Exports, facts: Facts): ImportReplacement | undefined {
  const value = valueOfStub(fn);
  const path = value && pathOf(value);
  // A member in place of a root would be given a `this`, as in `finder()()`.
  if (path && (role !== "root" || path.members.length === 0))
    return { kind: "variable", name: exports.add(path.variable), members: path.members };
  if (role === "method") return undefined;
  const text = value && isPlainLiteral(value) ? facts.source.slice(value) : undefined;
  if (text && text.length <= MAX_LITERAL_LENGTH) return { kind: "literal", text };
  const wrapper = value?.type === "CallExpression" && isPlainlyCalled(value.callee) ? pathOf(value.callee) : undefined;
  return { kind: "result", name: exports.add(wrapper?.members.length === 0 ? wrapper.variable : name) };
}

function namesExportedBy(statement: Node): string[] {
  if (statement.type !== "ExportNamedDeclaration") return [];
  const { declaration, specifiers } = statement;
  return (declaration ? declaredNames(declaration) : specifiers.map(({ exported }) => exported)).map(nameOf);
}

/** The list of exports, which gives each variable a short name once. */
class Exports {
  readonly list: ExportPlan["kept"];
  readonly #names: Map<string, string>;
  readonly #taken: Set<string>;
  #count = 0;

  constructor({ specifiers }: NodeOf<"ExportNamedDeclaration">, formerNames: readonly string[]) {
    this.list = specifiers.map(({ local, exported }) => ({ name: nameOf(exported), local: nameOf(local) }));
    this.#names = new Map(this.list.map(({ name, local }) => [local, name]));
    this.#taken = new Set(formerNames);
  }

  has(local: string): boolean {
    return this.#names.has(local);
  }

  add(local: string): string {
    let name = this.#names.get(local);
    if (name !== undefined) return name;
    do name = shortName(this.#count++);
    while (this.#taken.has(name));
    this.#names.set(local, name);
    this.list.push({ name, local });
    return name;
  }
}

const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/** A letter, and then a number if need be. That is never `then`, which would make the namespace a thenable. */
function shortName(index: number): string {
  const round = Math.floor(index / LETTERS.length);
  return LETTERS.charAt(index % LETTERS.length) + (round === 0 ? "" : round - 1);
}
