// The first step of the build: what `tsc -p tsconfig.build.json` does.
import ts from "typescript";

const config = ts.getParsedCommandLineOfConfigFile("tsconfig.build.json", {}, ts.sys);
const program = ts.createProgram(config.fileNames, config.options);
const problems = [...config.errors, ...ts.getPreEmitDiagnostics(program)];
problems.push(...program.emit().diagnostics);

const host = { getCurrentDirectory: ts.sys.getCurrentDirectory, getCanonicalFileName: String, getNewLine: () => "\n" };
process.stderr.write(ts.formatDiagnostics(problems, host));
process.exitCode = problems.length > 0 ? 1 : 0;
