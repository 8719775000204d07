// Each build is a process of its own, and has to end by itself.
import { describe, expect, test } from "@jest/globals";
import { PROGRAM } from "../cli/support.js";
import { build, BUNDLERS, printedBy, projectFor, rebuild } from "./bundlers.js";

/** A module that is large by a string, and so is quick to bundle and rewrite. */
const large = (bytes) =>
  `${PROGRAM}console.log(${JSON.stringify("ab ".repeat(bytes / 3))}.split(process.title).length);\n`;

/** Runs before the build. `onChunk` is code that runs as a thread is sent a chunk. */
const watcher = (onChunk = "") => `import { Worker } from "node:worker_threads";
  const threads = new Set();
  process.on("worker", (worker) => threads.add(worker));
  const { postMessage } = Worker.prototype;
  const used = new Set();
  Worker.prototype.postMessage = function (task) {
    if (task.options?.isChunk) {
      used.add(this);
      ${onChunk}
    }
    postMessage.call(this, task);
  };
  process.on("exit", () => console.log(threads.size, "started,", used.size, "used"));`;

describe.each(Object.keys(BUNDLERS))("%s", (bundler) => {
  test("a small build starts no thread, and a large one is rewritten in one", () => {
    const project = projectFor(bundler, { "src/main.js": PROGRAM, "watch.js": watcher() });
    expect(rebuild(project, { preload: "watch.js" }).log).toBe("0 started, 0 used");

    project.write("src/main.js", large(210_000));
    const result = rebuild(project, { preload: "watch.js" });
    expect(result.log).toBe("1 started, 1 used");
    expect(result.code).not.toContain("double");
    expect(printedBy(result)).toBe("hello 4\n1\n");
  });
});

test("the thread starts while modules are still being loaded", () => {
  const project = projectFor("rollup", {
    "src/main.js": `import "./last.js";\n${large(210_000)}`,
    "src/last.js": "",
    "early.js": `import { rollup } from "rollup";
      import inlineOnce from "inline-once/rollup";
      process.on("worker", () => console.log("thread"));
      await rollup({ input: "src/main.js", plugins: [inlineOnce(), { name: "spy", buildEnd: () => console.log("loaded") }] });`,
  });
  expect(project.output("node early.js")).toBe("thread\nloaded\n");
});

test("large chunks are rewritten side by side", () => {
  const files = {
    "src/main.js": `${large(600_000)}import("./lazy.js");`,
    "src/lazy.js": large(600_000),
    "watch.js": `import os from "node:os";\nos.availableParallelism = () => 4;\n${watcher()}`,
  };
  const result = build("rollup", files, { preload: "watch.js" });
  expect(result.log).toBe("2 started, 2 used");
  expect(printedBy(result)).toBe("hello 4\n1\nhello 4\n1\n");
});

test.each([
  ["is ended", "if (task.code.length > 1000) return void this.terminate();"],
  ["fails", 'if (task.code.length > 1000) return void this.emit("error", new Error("out of memory"));'],
])("a thread that %s costs a warning and its chunk, and the next chunk gets a new one", (_, onChunk) => {
  const files = {
    "src/main.js": `${large(210_000)}import("./lazy.js");`,
    "src/lazy.js": PROGRAM,
    "watch.js": watcher(onChunk),
  };
  const result = build("rollup", files, { preload: "watch.js" });
  expect(result.log).toMatch(/^.*This chunk was left as it is: its thread died .*\[thread-died\]\n2 started, 2 used$/);
  expect(result.lines).toEqual([expect.stringMatching(/in 1 of 2 files\. 1 file could not be rewritten/)]);
  expect(result.code).toContain("function double(");
  expect(printedBy(result)).toBe("hello 4\n1\nhello 4\n");
});

test("a rebuild rewrites only the chunks that have changed", () => {
  const project = projectFor("esbuild", {
    "src/main.js": large(210_000),
    "src/other.js": PROGRAM,
    "watch.js": watcher("console.log(task.options.filename);"),
    "again.js": `import fs from "node:fs";
      import { context } from "esbuild";
      import inlineOnce from "inline-once/esbuild";
      const entryPoints = ["src/main.js", "src/other.js"];
      const builder = await context({ entryPoints, outdir: "dist", logLevel: "warning", plugins: [inlineOnce()] });
      await builder.rebuild();
      fs.appendFileSync("src/other.js", "console.log(1);");
      await builder.rebuild();
      await builder.dispose();`,
  });
  expect(project.output("node --import ./watch.js again.js")).toBe("main.js\nother.js\nother.js\n1 started, 1 used\n");
  expect(project.read("dist/main.js")).not.toContain("double");
});
