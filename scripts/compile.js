// The first step of the build: what `tsc -p tsconfig.build.json` does, with arrays read by index.
import ts from "typescript";
import { indexArrays } from "./index-arrays.js";

const config = ts.getParsedCommandLineOfConfigFile("tsconfig.build.json", {}, ts.sys);
const program = ts.createProgram(config.fileNames, config.options);
const problems = [...config.errors, ...ts.getPreEmitDiagnostics(program)];
const transformers = { before: [indexArrays(program.getTypeChecker())] };
problems.push(...program.emit(undefined, undefined, undefined, false, transformers).diagnostics);

const host = { getCurrentDirectory: ts.sys.getCurrentDirectory, getCanonicalFileName: String, getNewLine: () => "\n" };
process.stderr.write(ts.formatDiagnostics(problems, host));
process.exitCode = problems.length > 0 ? 1 : 0;
