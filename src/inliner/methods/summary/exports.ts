// What a text exports. An entry hands it to code outside the program.
import { bodyOf } from "../../../analysis/body.js";
import { memberName } from "../../../analysis/keys.js";
import { exportEntriesOf, WHOLE, type ExportEntry } from "../../../analysis/module-entries.js";
import { isTarget, type Node } from "../../../syntax/tree/nodes.js";
import { ProgramBoundary } from "./boundary.js";
import { valuePutInto } from "./crossing-values.js";
import { recordLostClass } from "./escapes.js";
import type { Recorder } from "./recorder.js";
import { ESCAPED_CLASSES, subjectsOfImport, type MethodSummary, type Subjects } from "./summary.js";

const reason = "entry-export";

export function recordExports(recorder: Recorder): Pick<MethodSummary, "exports" | "starExports"> {
  const { facts } = recorder.inventory;
  const { isEntry, isLoadedUnseen } = recorder.link;
  const boundary = new ProgramBoundary(recorder, reason);
  if (isEntry) recordCommonJsExports(boundary, recorder);
  const subjectsOf = ({ statement, node, binding, from }: ExportEntry): Subjects => {
    if (from) {
      if (isEntry) recorder.expose(statement, { subjects: subjectsOfImport(from), reason });
      if (isEntry || recorder.locate(from.specifier) === "outside") boundary.leak(statement);
      return subjectsOfImport(from);
    }
    const value = statement.type === "ExportDefaultDeclaration" ? node : binding?.declarations[0];
    const subjects = value ? recorder.namedSubjectsOf(value) : ESCAPED_CLASSES;
    if (isEntry) boundary.hand(value ?? facts.program);
    return subjects;
  };
  const exports = new Map<string, Subjects>();
  const starExports: string[] = [];
  for (const entry of exportEntriesOf(facts)) {
    const subjects = subjectsOf(entry);
    if (entry.name !== undefined) exports.set(entry.name, subjects);
    else if (entry.from) starExports.push(entry.from.specifier);
  }
  const passedOn = starExports.map((specifier) => subjectsOfImport({ specifier, name: WHOLE }));
  for (const subjects of isLoadedUnseen ? [...exports.values(), ...passedOn] : [])
    recordLostClass(facts.program, subjects, recorder);
  for (const name of exports.keys())
    recorder.inventory.unitAround(facts.program).uses.push({ kind: "key", text: name, at: 0 });
  return { exports, starExports };
}

// The ways in which a CommonJS file exports a value:
//   module.exports = Shape;  exports.Shape = Shape;  Object.assign(exports, { Shape });  this.Shape = Shape;
function recordCommonJsExports(boundary: ProgramBoundary, recorder: Recorder): void {
  const { globals, program, sourceType } = recorder.inventory.facts;
  if (sourceType === "module") return;
  const isExports = ({ parent }: Node) => parent?.type === "MemberExpression" && memberName(parent) === "exports";
  const isAddedTo = ({ parent }: Node) => parent?.type === "MemberExpression" && isTarget(parent);
  const uses = [
    ...(globals.get("exports")?.reads ?? []),
    ...(globals.get("module")?.reads.filter(isExports) ?? []),
    ...bodyOf(program).thisUses.filter(isAddedTo),
  ];
  for (const use of uses) {
    const value = valuePutInto(use);
    if (value) boundary.hand(value);
    else boundary.leak(use);
  }
}
