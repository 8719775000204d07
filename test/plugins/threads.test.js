// Each build is a process of its own, and has to end by itself.
import { describe, expect, test } from "@jest/globals";
import { PROGRAM } from "../cli/support.js";
import { build, BUNDLERS, printedBy, projectFor, rebuild } from "./bundlers.js";

/** A module that is large by a string, and so is quick to bundle and rewrite. */
const large = (bytes) =>
  `${PROGRAM}console.log(${JSON.stringify("ab ".repeat(bytes / 3))}.split(process.title).length);\n`;

/** Runs before the build. `onTask` is code that runs as `task` is sent to one of the `threads`. */
const watcher = ({
  cores = 4,
  forks = false,
  onTask = "",
} = {}) => `import { syncBuiltinESMExports } from "node:module";
  import os from "node:os";
  import { isMainThread, MessagePort } from "node:worker_threads";
  os.availableParallelism = () => ${cores};
  syncBuiltinESMExports();
  const threads = [];
  process.on("worker", (worker) => threads.push(worker));
  // Under the permission model a plugin starts no process, so that threads do the work on any number of cores.
  ${forks ? "" : "process.permission = {};"}
  const { postMessage } = MessagePort.prototype;
  MessagePort.prototype.postMessage = function (message, ...rest) {
    const task = message?.task;
    if (task) { ${onTask} }
    postMessage.call(this, message, ...rest);
  };
  if (isMainThread) process.on("exit", () => console.log(threads.length, "started"));`;

describe.each(Object.keys(BUNDLERS))("%s", (bundler) => {
  test("a small build starts no thread, and a large one is rewritten in one", () => {
    const project = projectFor(bundler, { "src/main.js": PROGRAM, "watch.js": watcher() });
    expect(rebuild(project, { preload: "watch.js" }).log).toBe("0 started");

    project.write("src/main.js", large(210_000));
    const result = rebuild(project, { preload: "watch.js" });
    expect(result.log).toBe("1 started");
    expect(result.code).not.toContain("double");
    expect(printedBy(result)).toBe("hello 4\n1\n");
  });
});

test("large chunks are rewritten side by side where there are the cores, to the same bytes", () => {
  const project = projectFor("rollup", {
    "src/main.js": `${large(300_000)}import("./lazy.js");`,
    "src/lazy.js": large(300_000),
  });
  const [one, four] = [1, 4].map((cores) => {
    project.write("watch.js", watcher({ cores }));
    return rebuild(project, { preload: "watch.js" });
  });
  expect([one.log, four.log]).toEqual(["1 started", "2 started"]);
  expect([four.entry, four.code]).toEqual([one.entry, one.code]);
  expect(printedBy(four)).toBe("hello 4\n1\nhello 4\n1\n");
});

test("a thread that dies costs a warning and its chunk, and the next chunk gets a new one", () => {
  const onTask = `if (task.code.length > 1000)
    return void setTimeout(() => threads[0].emit("error", new Error("out of memory")));`;
  const files = {
    "src/main.js": `${large(210_000)}import("./lazy.js");`,
    "src/lazy.js": PROGRAM,
    "watch.js": watcher({ cores: 2, onTask }),
  };
  const result = build("rollup", files, { preload: "watch.js" });
  expect(result.log).toMatch(/^.*This chunk was left as it is: its thread died .*\[thread-died\]\n2 started$/);
  expect(result.lines).toEqual([expect.stringMatching(/in 1 of 2 files\. 1 file could not be rewritten/)]);
  expect(result.code).toContain("function double(");
  expect(printedBy(result)).toBe("hello 4\n1\nhello 4\n");
});

test("a small chunk that is too deep for the main thread gets a thread with a larger stack", () => {
  const deep = `console.log(${"[".repeat(1200)}${"]".repeat(1200)}.length);`;
  const result = build("esbuild", { "src/main.js": PROGRAM + deep, "watch.js": watcher() }, { preload: "watch.js" });
  expect(result.log).toBe("1 started");
  expect(result.code).not.toContain("double");
});

test("threads start under --input-type, which they cannot inherit", () => {
  const project = projectFor("esbuild", { "src/main.js": large(210_000) });
  const script = `import { build } from "esbuild";
    import inlineOnce from "inline-once/esbuild";
    await build({ entryPoints: ["src/main.js"], outdir: "dist", logLevel: "warning", plugins: [inlineOnce()] });`;
  expect(project.output(`node --input-type=module -e '${script}' 2>&1`)).toBe("");
  expect(project.read("dist/main.js")).not.toContain("double");
});

test("a rebuild rewrites only the chunks that have changed", () => {
  const project = projectFor("esbuild", {
    "src/main.js": large(210_000),
    "src/other.js": PROGRAM,
    "watch.js": watcher({ cores: 2, onTask: "console.log(task.options.filename);" }),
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
  expect(project.output("node --import ./watch.js again.js")).toBe("main.js\nother.js\nother.js\n1 started\n");
  expect(project.read("dist/main.js")).not.toContain("double");
});

describe("with two cores", () => {
  /** Runs before the build. `onFork` may change the `args` of `fork`, and `onChild` gets the new `child`. */
  const processWatcher = ({ onFork = "", onChild = "" } = {}) => `import childProcess from "node:child_process";
    const { fork } = childProcess;
    let processes = 0;
    childProcess.fork = (...args) => {
      ${onFork}
      const child = fork(...args);
      processes++;
      ${onChild}
      return child;
    };
    ${watcher({ cores: 2, forks: true })}
    if (isMainThread) process.on("exit", () => console.log(processes > 0 ? "forked" : "not forked"));`;
  const deep = `console.log(${"[".repeat(1200)}${"]".repeat(1200)}.length);`;

  test.each([
    ["a process does the work", {}, "", "0 started\nforked"],
    ["a thread takes a chunk that is too deep for the process", {}, deep, "1 started\nforked"],
    [
      "a thread takes over from a process that is killed",
      { onChild: 'child.kill("SIGKILL");' },
      "",
      "1 started\nforked",
    ],
    [
      "a thread takes over from a process that cannot start",
      { onFork: 'args[2].execArgv = ["--no-such-flag"];' },
      "",
      "1 started\nforked",
    ],
    [
      "a thread takes over where no process may start",
      { onFork: 'throw new Error("no");' },
      "",
      "1 started\nnot forked",
    ],
  ])("%s", (_, hooks, more, log) => {
    const files = {
      "src/main.js": `${large(210_000)}${more}import("./lazy.js");`,
      "src/lazy.js": PROGRAM,
      "watch.js": processWatcher(hooks),
    };
    const result = build("esbuild", files, { preload: "watch.js" });
    expect(result.log.replace(/.*bad option.*\n/g, "")).toBe(log);
    expect(result.lines).toEqual([expect.stringContaining("in 2 files")]);
    expect(result.code).not.toContain("double");
  });
});
