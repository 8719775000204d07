// Asks the TypeScript compiler about programs that exist only in memory.
import path from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const FOLDER = fileURLToPath(new URL("memory", import.meta.url));
const OPTIONS = {
  ...{ strict: true, noUnusedLocals: true, noUnusedParameters: true, noImplicitReturns: true },
  ...{ allowUnreachableCode: false, declaration: true, emitDeclarationOnly: true, removeComments: true },
  ...{ target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.Preserve, jsx: ts.JsxEmit.ReactJSX },
  ...{ types: [], skipLibCheck: true },
};

/** For each of some files, by name, its errors and its declaration file. */
export function check(files, overrides = {}) {
  const options = { ...OPTIONS, ...overrides };
  const texts = new Map(Object.entries(files).map(([name, text]) => [path.join(FOLDER, name), text]));
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (file) => texts.get(path.resolve(file)) ?? readFile(file);
  const program = ts.createProgram([...texts.keys()], options, host);
  const resultOf = (name) => {
    const file = program.getSourceFile(path.join(FOLDER, name));
    const problems = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    let declarations;
    program.emit(file, (_path, text) => (declarations = text));
    return {
      errors: problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " ")),
      declarations,
    };
  };
  return Object.fromEntries(Object.keys(files).map((name) => [name, resultOf(name)]));
}

/** The program as CommonJS. */
export function compile(text, fileName, overrides = {}) {
  const compilerOptions = { target: OPTIONS.target, module: ts.ModuleKind.CommonJS, jsx: OPTIONS.jsx, ...overrides };
  return ts.transpileModule(text, { fileName, compilerOptions }).outputText;
}
