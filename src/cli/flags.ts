// The flags, their help, and how they become settings.
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { SOURCE_TYPES, type Settings } from "../options.js";
import { BUNDLERS, COMPRESSIONS, MINIFIERS, PLATFORMS } from "../project/types.js";
import { packageVersion } from "../project/version.js";
import { REPORT_FORMATS } from "../report/types.js";
import { OptionError } from "../syntax/errors.js";

/** The flags that were typed. Defaults are left out, so that a settings file can supply the rest. */
export interface Flags extends Omit<Settings, "baseline" | "keepMethods"> {
  keepMethod?: string[];
  baseline?: string | false;
  config?: string | false;
}

const DEFINE_QUOTING = `--define DEBUG=false or, for a string, --define process.env.NODE_ENV='"production"'`;

const EXAMPLES = `
Examples:
  inline-once src --out dist                   rewrite a folder
  inline-once app.js > app.small.js            rewrite one file
  inline-once src --diff                       see what would change
  inline-once src --explain                    see why each function goes or stays
  inline-once dist --write --minify            shrink a finished build
  inline-once dist --check --max-size 40kB     hold a budget in CI
  inline-once --check --bundle --entry src/index.js
  inline-once src -o dist --define process.env.NODE_ENV='"production"'

Exit status: 0 done, 1 over budget, 2 bad usage or input.`;

function optionsByGroup(): Record<string, Option[]> {
  return {
    "Files:": [
      new Option("-o, --out <dir>", "mirror the input in this folder"),
      new Option("--write", "rewrite the files in place"),
      repeatable("--ignore <glob>", "skip matching files and folders"),
      new Option("--no-copy", "do not copy the files that are not code"),
      new Option("--keep-going", "pass a file that does not parse through, with a warning"),
      new Option("--source-type <type>", "override detection").choices(SOURCE_TYPES),
      new Option("--source-map", "write a source map beside each rewritten file"),
      new Option("--inline-source-map", "put a source map into each rewritten file"),
    ],
    "Inlining:": [
      new Option("--all", "do everything that is safe, whether or not it pays"),
      new Option("--no-keep-names", "allow the .name of a function or class to change"),
      new Option("--define <name=value>", "replace a global or a dotted path; repeatable").argParser(addDefine),
      repeatable("--drop <path>", "remove calls such as console.debug, with their arguments"),
      new Option("--minify", "rewrite a finished build, and write it minified"),
      new Option("--minifier <name>", "tune for, and measure with, your minifier").choices(MINIFIERS),
    ],
    "Modules:": [
      repeatable("--entry <file>", "name one of the project's only ways in"),
      new Option("--no-cross-module", "treat each file alone"),
    ],
    "Methods:": [
      new Option("--whole-program", "vouch that no other code uses its objects, so that methods can go"),
      repeatable("--keep-method <glob>", "keep the methods of this name all the same"),
      new Option("--no-package-facts", "use nothing that is known of packages such as react-dom"),
      repeatable("--trust <package or glob>", "vouch that this code needs no unnamed method"),
      new Option("--audit", "keep what --whole-program would remove, and report when it runs"),
    ],
    "Markers:": [
      new Option("--prefix <prefix>", "mark functions whose name starts so (default: __INLINE__)"),
      new Option("--no-prefix", "mark no function by its name"),
      new Option("--comment <text>", "mark functions behind this block comment"),
      new Option("--label <label>", "mark functions whose return has this label"),
      new Option("--no-remove", "keep the declarations of marked functions"),
      new Option("--marked-only", "inline what is marked, and nothing else"),
    ],
    "Size check:": [
      new Option("--check", "report sizes before and after, and write no code"),
      new Option("--bundle", "measure what ships: each --entry bundled and minified"),
      new Option("--bundler <name>", "the bundler for that; esbuild if installed").choices(BUNDLERS),
      new Option("--platform <name>", "what to bundle for; browser unless given").choices(PLATFORMS),
      new Option("--max-size <size>", "fail if the compressed total is above this, such as 40kB"),
      new Option("--max-first-load <size>", "fail if an entry with its static imports is above this"),
      new Option("--baseline <json>", "compare with an earlier JSON report"),
      new Option("--no-baseline", "use none, as when making a new one"),
      new Option("--max-growth <size|percent>", "fail if the total grew by more than this, such as 1% or 500B"),
      new Option("--compression <name>", "how to measure; gzip unless given").choices(COMPRESSIONS),
    ],
    "Output:": [
      new Option("--explain", "say why each candidate was inlined or kept"),
      repeatable("--why <name>", "show the uses that keep a function, class or Class.method"),
      new Option("--diff", "show the changes as a unified diff"),
      new Option("--report <format>", "print a report").choices(REPORT_FORMATS),
      new Option("--report-file <path>", "write the report to a file"),
      new Option("-q, --quiet", "print only errors, and what was asked for"),
    ],
    "General:": [
      new Option("--config <file>", "read settings from this file"),
      new Option("--no-config", "read no settings file"),
      new Option("--jobs <n>", "use this many threads (default: as many as help)").argParser(parseCount),
      new Option("-v, --version", "print the version"),
    ],
  };
}

function createCommand(): Command {
  const command = new Command("inline-once")
    .description("Makes JavaScript smaller by inlining what is used once, without changing what it does.")
    .argument("[paths...]", "files, folders or quoted globs; none, or -, reads standard input")
    .addHelpText("after", EXAMPLES)
    .exitOverride();
  for (const [group, options] of Object.entries(optionsByGroup())) {
    command.optionsGroup(group);
    for (const option of options) command.addOption(option);
  }
  command.helpOption("-h, --help", "print this help");
  for (const option of [...command.options]) addOpposite(command, option);
  return command;
}

/** Every switch can be typed both ways, so that a flag can undo a setting. */
function addOpposite(command: Command, { long = "", negate, required }: Option): void {
  const opposite = negate ? long.replace("--no-", "--") : long.replace("--", "--no-");
  if (required || long === "--version" || command.options.some((option) => option.long === opposite)) return;
  command.addOption(new Option(opposite).hideHelp());
}

/** Returns the flags, or for `--help` and `--version` the text to print. */
export function parseFlags(argv: string[], columns = 100): Flags | string {
  let printed = "";
  const command = createCommand().configureOutput({
    writeOut: (text) => (printed += text),
    outputError: () => undefined,
    getOutHelpWidth: () => columns,
    getOutHasColors: () => false,
  });
  try {
    command.parse(argv, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return printed;
    throw new OptionError(
      error.message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase()).replace("\n", " "),
    );
  }
  if (command.getOptionValue("version")) return `${packageVersion()}\n`;
  const typed = Object.entries(command.opts()).filter(([key]) => command.getOptionValueSource(key) === "cli");
  return { ...Object.fromEntries(typed), ...(command.args.length > 0 && { paths: command.args }) };
}

function repeatable(flags: string, description: string): Option {
  const append = (value: string, earlier: string[] = []) => [...earlier, value];
  return new Option(flags, `${description}; repeatable`).argParser(append);
}

function addDefine(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError(`Write it like ${DEFINE_QUOTING}`);
  return { ...earlier, [text.slice(0, equals).trim()]: text.slice(equals + 1) };
}

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number, 1 or more.");
  return Number(text);
}
