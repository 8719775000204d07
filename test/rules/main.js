// `npm run rules`: switches off each condition of the safety rules in turn, and says which the fixtures notice.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { program as command } from "commander";
import { makeSwitchedBuild } from "./switched-build.js";
import { HARMS, tryConditions } from "./trials.js";

const GROUPS = [
  { title: "Noticed, because a program is harmed", signs: HARMS },
  { title: "Noticed only by changed text or decisions", signs: ["text", "decisions"] },
  { title: "Not noticed", signs: ["no difference", "not reached"], isListed: true },
];

command
  .name("npm run rules --")
  .argument("[places...]", "only the conditions whose file or function has one of these in its name")
  .option("--list", "list the noticed conditions too, each with a program that notices it")
  .option("--json", "print the results as JSON")
  .parse();
const { list, json } = command.opts();
const isWanted = (condition) =>
  command.args.length === 0 || command.args.some((part) => placeOf(condition).includes(part));

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "inline-once-rules-"));
process.on("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));
const conditions = makeSwitchedBuild(folder).filter(isWanted);
if (conditions.length === 0)
  command.error(`No condition is in a file or function named like ${command.args.join(" or ")}.`);
const verdicts = await tryConditions(folder, conditions);
console.log(json ? JSON.stringify(verdicts) : describe(verdicts));

function placeOf({ file, owner }) {
  return `${file} ${owner}`;
}

function describe(verdicts) {
  const lists = [];
  const counts = [`${verdicts.length} conditions`];
  for (const { title, signs, isListed } of GROUPS) {
    const members = verdicts.filter(({ sign }) => signs.includes(sign));
    if ((list || isListed) && members.length > 0) lists.push(`${title}:`, ...members.map(describeVerdict), "");
    const parts = signs.map((sign) => `${sign} ${members.filter((each) => each.sign === sign).length}`);
    counts.push(`${title}: ${members.length} (${parts.join(", ")})`);
  }
  return [...lists, ...counts].join("\n");
}

function describeVerdict(verdict) {
  const { text, off, sign, witness } = verdict;
  return `  ${placeOf(verdict)}: \`${text}\` made ${off} [${witness ? `${sign} in ${witness}` : sign}]`;
}
