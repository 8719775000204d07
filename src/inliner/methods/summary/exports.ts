// What a text exports. An entry hands it to code outside the program.
import { bodyOf } from "../../../analysis/body.js";
import { memberName } from "../../../analysis/keys.js";
import { isTarget, keyName, type Node } from "../../../syntax/tree/nodes.js";
import { bindingsIn, holdsNothing, valuesPutInto } from "./imports.js";
import { known, type Recorder } from "./recorder.js";
import { ANY_CLASS, subjectsOfImport, type MethodSummary, type Subjects } from "./summary.js";

export function recordExports(recorder: Recorder): Pick<MethodSummary, "exports" | "starExports"> {
  const { program, bindings } = recorder.inventory.facts;
  const locals = new Map(bindings.filter((each) => each.isExported).map((each) => [each.name, each.declarations[0]]));
  if (recorder.linkContext.isEntry) recordCommonJsExports(recorder);
  const exports = new Map<string, Subjects>();
  const starExports: string[] = [];
  const add = (name: string | undefined, value: Node | Subjects) => {
    const subjects = "type" in value ? recorder.subjectsOf(value) : value;
    exports.set(name ?? "", subjects);
    if (recorder.linkContext.isEntry && !("type" in value && holdsNothing(value, recorder))) exposeExport(subjects);
  };
  const exposeExport = (subjects: Subjects) => {
    recorder.expose(program, { subjects: known(subjects), reason: "entry-export" });
    recorder.noteCondition(program, "shares");
  };
  const passOn = (specifier: string, name: string) => {
    if (recorder.linkContext.locate(specifier) === "outside") recorder.noteCondition(program, "shares");
    return subjectsOfImport(specifier, name);
  };
  for (const statement of program.body) {
    if (statement.type === "ExportDefaultDeclaration") add("default", statement.declaration);
    else if (statement.type === "ExportAllDeclaration") {
      const specifier = String(statement.source.value);
      const subjects = passOn(specifier, "*");
      if (statement.exported) add(keyName(statement.exported, false), subjects);
      else starExports.push(specifier);
      if (recorder.linkContext.isEntry) exposeExport(subjects);
    } else if (statement.type === "ExportNamedDeclaration") {
      const { declaration, specifiers, source } = statement;
      for (const { local, exported } of specifiers) {
        const name = keyName(local, false) ?? "";
        const value = source ? passOn(String(source.value), name) : (locals.get(name) ?? ANY_CLASS);
        add(keyName(exported, false), value);
      }
      const declared = declaration?.type === "VariableDeclaration" ? declaration.declarations : [declaration];
      for (const each of declared) {
        for (const { name, declarations } of each && "id" in each ? bindingsIn(each.id) : [])
          add(name, declarations[0] as Node);
      }
    }
  }
  return { exports, starExports };
}

//   module.exports = Shape;  exports.Shape = Shape;  Object.assign(exports, { Shape });  this.Shape = Shape;
function recordCommonJsExports(recorder: Recorder): void {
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
    recorder.noteCondition(use, "shares");
    recorder.expose(use, { subjects: recorder.knownSubjectsOf(valuesPutInto(use, recorder)), reason: "entry-export" });
  }
}
