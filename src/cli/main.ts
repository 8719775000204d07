import fs from "node:fs";
import path from "node:path";
import { Command } from "commander";
import { inline } from "../inline.js";
import { OptionError, SourceError } from "../syntax/errors.js";
import { isCodeFile } from "../syntax/language.js";
import type { InlineOptions } from "../types.js";

function addDefine(text: string, defines: Record<string, string> = {}): Record<string, string> {
  const [name = "", ...value] = text.split("=");
  return { ...defines, [name]: value.join("=") };
}

function rewrite(input: string, output: string, options: InlineOptions): void {
  if (fs.statSync(input).isDirectory()) {
    for (const name of fs.readdirSync(input)) rewrite(path.join(input, name), path.join(output, name), options);
    return;
  }
  fs.mkdirSync(path.dirname(output), { recursive: true });
  if (!isCodeFile(input)) return fs.copyFileSync(input, output);
  fs.writeFileSync(output, inline(fs.readFileSync(input, "utf8"), { ...options, filename: input }).code);
}

/** Runs the command line and gives its exit status. */
export async function main(argv: string[]): Promise<number> {
  const command = new Command("inline-once")
    .argument("<paths...>")
    .requiredOption("-o, --out <dir>")
    .option("--all")
    .option("--no-keep-names")
    .option("--prefix <prefix>")
    .option("--no-prefix")
    .option("--comment <text>")
    .option("--label <label>")
    .option("--no-remove")
    .option("--marked-only")
    .option("--define <name=value>", "", addDefine)
    .parse(argv, { from: "user" });
  const { out, ...options } = command.opts<InlineOptions & { out: string }>();
  try {
    for (const input of command.args) {
      rewrite(input, fs.statSync(input).isDirectory() ? out : path.join(out, path.basename(input)), options);
    }
    return 0;
  } catch (error) {
    if (!(error instanceof SourceError || error instanceof OptionError)) throw error;
    console.error(error.message);
    return 2;
  }
}
