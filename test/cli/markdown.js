// Runs the commands of a Markdown page as a reader would.
import fs from "node:fs";
import path from "node:path";
import { Project, ROOT } from "./support.js";

/** The fenced blocks of a page, each with its language, the file name behind that, and the heading above it. */
export function blocksOf(page) {
  const markdown = fs.readFileSync(path.join(ROOT, page), "utf8");
  return [...markdown.matchAll(/^```(\w+) ?(.*)\n([^]*?)^```/gm)].map(({ 1: language, 2: file, 3: text, index }) => ({
    language,
    file,
    text,
    heading: markdown
      .slice(0, index)
      .match(/(?<=^#{1,3} ).*/gm)
      .at(-1),
  }));
}

/** A copy of a project in examples/, as after `npm install`. */
export function installedExample(name, ...packages) {
  const project = new Project().install("inline-once", ...packages);
  const filter = (file) => !/[\\/](node_modules|dist|\.inlined)$/.test(file);
  fs.cpSync(path.join(ROOT, "examples", name), project.root, { recursive: true, filter });
  project.link("node_modules/.bin/inline-once", "../inline-once/bin/inline-once.js");
  for (const each of packages) project.link(`node_modules/.bin/${each}`, path.join(ROOT, "node_modules/.bin", each));
  return project;
}

/** Commands as a script that needs no registry: all is installed, and `npx` would only add time. */
export function offline(commands) {
  return `PATH="$PWD/node_modules/.bin:$PATH"\n${commands.replace(/^npm install$|\bnpx /gm, "")}`;
}
