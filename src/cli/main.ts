// The command line: flags in, one call of `inlineProject`, text and an exit status out.
import { inlineProject, type ProjectResult } from "../inline-project.js";
import type { Settings } from "../options.js";
import { causeOf, ProjectError, type Diagnostic } from "../project/diagnostic.js";
import { STANDARD_INPUT } from "../project/input/inputs.js";
import type { Progress } from "../project/types.js";
import { plural } from "../report/units.js";
import { describeBudget } from "../report/wording.js";
import { OptionError } from "../syntax/errors.js";
import { Channel, type OutputStream } from "./channel.js";
import { tuneEngineFor } from "./engine.js";
import { parseFlags } from "./flags.js";
import {
  colorDiff,
  formatDecisions,
  formatDiagnostic,
  formatFoldedDecisions,
  formatLikelyModules,
  formatSummary,
} from "./format.js";
import { ProgressLine } from "./progress.js";
import { resolveSettings } from "./settings.js";

/** The parts of `process` that the command line uses, which tests replace. */
export interface ProcessIO {
  cwd(): string;
  env: NodeJS.ProcessEnv;
  stdin: AsyncIterable<Uint8Array | string> & { isTTY?: boolean };
  stdout: OutputStream;
  stderr: OutputStream;
}

interface Channels {
  stdout: Channel;
  stderr: Channel;
}

const NEWLINE = 0x0a;
const EXIT = { done: 0, overBudget: 1, badUsageOrInput: 2 };

/** Runs the command line, and returns its exit status. */
export async function main(argv: string[], io: ProcessIO = process): Promise<number> {
  const channels = { stdout: new Channel(io.stdout, io.env), stderr: new Channel(io.stderr, io.env) };
  try {
    const status = await run(argv, io, channels);
    const { fault } = channels.stdout;
    if (!fault) return status;
    await printErrors([generalError(`Cannot write to standard output: ${causeOf(fault)}.`)], channels.stderr);
  } catch (error) {
    await printErrors(diagnosticsOf(error), channels.stderr);
  }
  return EXIT.badUsageOrInput;
}

async function run(argv: string[], io: ProcessIO, channels: Channels): Promise<number> {
  const flags = parseFlags(argv, channels.stdout.columns);
  if (typeof flags === "string") {
    await channels.stdout.write(flags);
    return EXIT.done;
  }
  const cwd = io.cwd();
  const settings = resolveSettings(flags, cwd);
  if (settings.paths === undefined && !settings.bundle && io.stdin.isTTY) {
    throw new OptionError("Give the files or folders to rewrite, as in: inline-once src --out dist");
  }
  const paths = [settings.paths ?? (settings.bundle ? [] : STANDARD_INPUT)].flat();
  const stdin = paths.includes(STANDARD_INPUT) ? io.stdin : undefined;
  if (!stdin) tuneEngineFor(paths, cwd);
  const line = channels.stderr.isTerminal && !settings.quiet ? new ProgressLine(channels.stderr) : undefined;
  const onProgress = line && ((progress: Progress) => line.update(progress));
  const result = await inlineProject({ ...settings, paths, cwd, stdin, onProgress }).finally(() => line?.clear());
  await printResult(result, settings, channels);
  return result.overBudget ? EXIT.overBudget : EXIT.done;
}

// Standard output holds one thing, so that it can be piped: code or a diff, else the report, else the decisions.
async function printResult(result: ProjectResult, settings: Settings, { stdout, stderr }: Channels): Promise<void> {
  const { files, output, sizes } = result;
  const { diff, explain, quiet } = settings;
  const report = settings.reportFile === undefined && (settings.report || !quiet) ? result.report : undefined;
  const reportChannel = output || diff ? stderr : stdout;
  const explainChannel = report === undefined ? reportChannel : stderr;

  if (output) await stdout.write(output);
  // Code without a final newline gets none. On a terminal, the newline before the summary goes to standard error.
  if (output?.length && output.at(-1) !== NEWLINE && stdout.isTTY && stderr.isTTY) await stderr.write("\n");
  for (const file of files) {
    if (file.diff) await stdout.write(stdout.isTerminal ? colorDiff(file.diff, stdout.colors) : file.diff);
    if (explain && !stdout.isClosed) await explainChannel.write(formatDecisions(file, explainChannel.colors));
  }
  if (explain && !stdout.isClosed) await explainChannel.write(formatFoldedDecisions(files, explainChannel.colors));
  if (result.why && !stdout.isClosed) await explainChannel.write(result.why);
  if (report !== undefined && !stdout.isClosed) await reportChannel.write(report);
  if (stdout.isClosed || stdout.fault) return;

  const isText = (settings.report ?? "text") === "text";
  if (!quiet) {
    const warnings = [...result.warnings, ...files.flatMap((file) => file.warnings)];
    await stderr.write(warnings.map((warning) => formatDiagnostic(warning, stderr.colors)).join(""));
    const holdsData = report !== undefined && reportChannel === stderr && !isText;
    if (!holdsData) await stderr.write(formatSummary(result, report !== undefined));
    if (!holdsData && settings.minify && !settings.sourceType) await stderr.write(formatLikelyModules(files));
  }
  // A text report ends with its verdict. Under `> report.txt`, the log must still say why the run failed.
  const showsVerdict = report !== undefined && isText && (!reportChannel.isRedirected || stderr.isRedirected);
  for (const budget of showsVerdict ? [] : (sizes?.budgets ?? [])) {
    if (budget.over > 0) await stderr.write(formatDiagnostic(generalError(describeBudget(budget, {})), stderr.colors));
  }
}

async function printErrors(errors: Diagnostic[], stderr: Channel): Promise<void> {
  await stderr.write(errors.map((error) => formatDiagnostic(error, stderr.colors)).join(""));
  if (errors.length > 1) await stderr.write(`${plural(errors.length, "error")}. Nothing was written.\n`);
}

function diagnosticsOf(error: unknown): Diagnostic[] {
  if (error instanceof ProjectError) return error.diagnostics;
  if (error instanceof OptionError) return [generalError(error.message, "See inline-once --help.")];
  return [generalError(`${causeOf(error)}.`, "If the cause is not clear from this, please report it as a bug.")];
}

function generalError(message: string, hint?: string): Diagnostic {
  return { severity: "error", code: "general", message, hint };
}
