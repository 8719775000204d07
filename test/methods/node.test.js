// Whole programs in which Node itself reaches a method that the program does not name.
import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { Project } from "../cli/support.js";

const FOLDER = new URL("../fixtures/reflection-in-node/", import.meta.url);

test.each(fs.readdirSync(FOLDER))("%s", (name) => {
  const source = fs.readFileSync(new URL(`${name}/input.mjs`, FOLDER), "utf8");
  const { code } = inline(`${source}\nclass Spare { neverRun() {} }\nconsole.log(typeof new Spare());`, {
    filename: "a.mjs",
    wholeProgram: true,
  });
  const project = new Project({ "before.mjs": `${source}\nconsole.log("object");`, "after.mjs": code });
  expect(project.output("node after.mjs")).toBe(project.output("node before.mjs"));
  expect(code).not.toContain("neverRun");
});
