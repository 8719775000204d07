// `npm run bench`: measures the sections asked for, prints their tables, and writes them into the docs on request.
//
// A section exports `measure`, which gives `text` for the docs, `details` to print, and `problems`. It may export
// `defaultFiles`, which `--files` replaces, or `fixedFiles`, which it does not.
import { InvalidArgumentError, Option, program } from "commander";
import { fetchFiles, selectFiles } from "./corpus.js";
import { writeSection } from "./docs.js";
import { minifierNames } from "./minifiers.js";

const SECTIONS = [
  "sites",
  "apps",
  "programs",
  "sources",
  "size",
  "tuning",
  "modules",
  "speed",
  "startup",
  "jobs",
  "compiler",
  "answers",
  "maps",
  "passes",
];

function addFiles(word, words = []) {
  if (selectFiles([word]).length === 0) throw new InvalidArgumentError("bench/corpus.json has no such file or set.");
  return [...words, word];
}

function positive(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number above 0.");
  return Number(text);
}

const flags = program
  .name("npm run bench --")
  .addOption(new Option("--sections <names...>", "what to measure").choices(SECTIONS).default(SECTIONS, "all"))
  .option("--files <names...>", "classic, quick, modern, a name such as react, or an id such as modern/vue", addFiles)
  .addOption(
    new Option("--minifiers <names...>", "for size and tuning")
      .choices(minifierNames)
      .default(minifierNames.filter((name) => name !== "uglify-js")),
  )
  .option("--all", "measure size under --all, not the default policy")
  .option("--runs <number>", "time each process this often", positive, 5)
  .option("--docs", "write the results into docs/benchmarks.md")
  .parse()
  .opts();
/** The flags that bear on the figures, for the docs to quote. */
const otherFlags = process.argv.slice(2).filter((word) => !["--sections", "--docs", ...SECTIONS].includes(word));

for (const name of flags.sections) {
  // One broken section should not cost the others, which may take an hour.
  const problems = await runSection(name).catch((error) => [error.stack]);
  for (const problem of problems) console.error(`${name}: ${problem}`);
  if (problems.length > 0) process.exitCode = 1;
}

async function runSection(name) {
  const { measure, fixedFiles, defaultFiles } = await import(`./sections/${name}.js`);
  const files = selectFiles(fixedFiles ?? (defaultFiles ? (flags.files ?? defaultFiles) : []));
  console.log(`## ${name}\n`);
  await fetchFiles(files);
  const { text, details, problems = [] } = await measure({ ...flags, files });
  for (const each of [details, text].filter(Boolean)) console.log(`${each}\n`);
  if (flags.docs && text)
    await writeSection(name, text, ["npm run bench -- --sections", name, ...otherFlags].join(" "));
  return problems;
}
