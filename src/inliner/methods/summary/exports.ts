// What a text exports. An entry hands it to code outside the program.
import type { Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import type { Facts } from "../../../analysis/facts.js";
import { memberName } from "../../../analysis/keys.js";
import { isTarget, keyName, type Node } from "../../../syntax/tree/nodes.js";
import { ProgramBoundary } from "./boundary.js";
import { bindingsIn, valuePutInto } from "./crossing-values.js";
import { recordLostClass } from "./escapes.js";
import type { Recorder } from "./recorder.js";
import { ESCAPED_CLASSES, subjectsOfImport, type MethodSummary, type Subjects } from "./summary.js";

const reason = "entry-export";

/** The exported bindings by name. The `f` in `export { f as t }` has no `binding` of its own. */
export function exportedBindingsOf({ bindings }: Facts): Map<string, Binding> {
  return new Map(bindings.filter((each) => each.isExported).map((each) => [each.name, each]));
}

export function recordExports(recorder: Recorder): Pick<MethodSummary, "exports" | "starExports"> {
  const { program } = recorder.inventory.facts;
  const { isEntry, isLoadedUnseen, locate } = recorder.linkContext;
  const locals = exportedBindingsOf(recorder.inventory.facts);
  const boundary = new ProgramBoundary(recorder, reason);
  if (isEntry) recordCommonJsExports(boundary, recorder);
  const exports = new Map<string, Subjects>();
  const starExports: string[] = [];
  const add = (name: string | undefined, value: Node | undefined) => {
    exports.set(name ?? "", value ? recorder.namedSubjectsOf(value) : ESCAPED_CLASSES);
    if (isEntry) boundary.hand(value ?? program);
  };
  const passOn = (site: Node, specifier: string, name: string) => {
    const subjects = subjectsOfImport(specifier, name);
    if (isEntry) recorder.expose(site, { subjects, reason });
    if (isEntry || locate(specifier) === "outside") boundary.leak(site);
    return subjects;
  };
  for (const statement of program.body) {
    if (statement.type === "ExportDefaultDeclaration") add("default", statement.declaration);
    else if (statement.type === "ExportAllDeclaration") {
      const specifier = String(statement.source.value);
      const subjects = passOn(statement, specifier, "*");
      if (statement.exported) exports.set(keyName(statement.exported, false) ?? "", subjects);
      else starExports.push(specifier);
    } else if (statement.type === "ExportNamedDeclaration") {
      const { declaration, specifiers, source } = statement;
      for (const { local, exported } of specifiers) {
        const [name, exportedName = ""] = [keyName(local, false) ?? "", keyName(exported, false)];
        if (source) exports.set(exportedName, passOn(statement, String(source.value), name));
        else add(exportedName, locals.get(name)?.declarations[0]);
      }
      const declared = declaration?.type === "VariableDeclaration" ? declaration.declarations : [declaration];
      for (const each of declared)
        for (const { name, declarations } of each && "id" in each ? bindingsIn(each.id) : [])
          add(name, declarations[0]);
    }
  }
  const passedOn = starExports.map((specifier) => subjectsOfImport(specifier, "*"));
  for (const subjects of isLoadedUnseen ? [...exports.values(), ...passedOn] : [])
    recordLostClass(program, subjects, recorder);
  for (const name of exports.keys())
    recorder.inventory.unitAround(program).uses.push({ kind: "key", text: name, at: 0 });
  return { exports, starExports };
}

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
