// Each build is a process of its own, and has to end by itself.
import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "@jest/globals";
import { PROGRAM } from "../cli/support.js";
import { build, BUNDLERS, printedBy, projectFor, rebuild } from "./bundlers.js";

/** A module that is large by a string, and so is quick to bundle and rewrite. */
const large = (bytes) =>
  `${PROGRAM}console.log(${JSON.stringify("ab ".repeat(bytes / 3))}.split(process.title).length);\n`;

const cores = (count) => `import os from "node:os";\nos.availableParallelism = () => ${count};`;

/** Runs before the build. `onChunk` is code that runs as a thread is sent a chunk. */
const watcher = (onChunk = "") => `import { Worker } from "node:worker_threads";
  ${cores(4)}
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
    "cores.js": cores(4),
    "early.js": `import "./cores.js";
      import { rollup } from "rollup";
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
    "watch.js": watcher(),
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

test("a thread that has been sent much code makes way for a new one", () => {
  const project = projectFor("esbuild", {
    "src/main.js": large(15_000_000),
    "watch.js": watcher(),
    "again.js": `import fs from "node:fs";
      import { context } from "esbuild";
      import inlineOnce from "inline-once/esbuild";
      const plugins = [inlineOnce({ measure: false })];
      const builder = await context({ entryPoints: ["src/main.js"], outdir: "dist", logLevel: "warning", plugins });
      for (let count = 0; count < 4; count++) {
        fs.appendFileSync("src/main.js", "console.log(1);");
        await builder.rebuild();
      }
      await builder.dispose();`,
  });
  expect(project.output("node --import ./watch.js again.js 2>&1")).toBe("2 started, 2 used\n");
  expect(project.read("dist/main.js")).not.toContain("double");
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

describe("on two cores", () => {
  /** Runs before the build. `onFork` may change `args`, and `onChunk` runs as the process `child` is sent a chunk. */
  const hostWatcher = ({ onFork = "", onChunk = "" } = {}) => `import childProcess from "node:child_process";
    import fs from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    ${cores(2)}
    let [processes, threads] = [0, 0];
    process.on("worker", () => threads++);
    const { fork } = childProcess;
    childProcess.fork = (...args) => {
      ${onFork}
      const child = fork(...args);
      processes++;
      const { send } = child;
      const loaded = new Promise((resolve) => child.once("message", resolve));
      child.send = (task, callback) => {
        if (task.options.isChunk) { ${onChunk} }
        return send.call(child, task, callback);
      };
      return child;
    };
    syncBuiltinESMExports();
    process.on("exit", () => console.log(processes, "processes,", threads, "threads"));`;

  /** A process that nobody has waited for keeps its number, so it tells of its end by itself. */
  const NOTE_EXIT = `args[1].execArgv.push("--require", fs.realpathSync("note-exit.cjs"));`;
  const noteExit = `if (require("node:worker_threads").isMainThread)
    process.on("exit", () => require("node:fs").writeFileSync("exited", ""));`;

  async function hostHasEnded(project) {
    while (!project.has("exited")) await setTimeout(20);
    return true;
  }

  test.each(Object.keys(BUNDLERS))(
    "%s: the thread has a process of its own, which ends with the build",
    async (bundler) => {
      const files = {
        "src/main.js": PROGRAM,
        "note-exit.cjs": noteExit,
        "watch.js": hostWatcher({ onFork: NOTE_EXIT }),
      };
      const project = projectFor(bundler, files);
      expect(rebuild(project, { preload: "watch.js" }).log).toBe("0 processes, 0 threads");

      project.write("src/main.js", large(30_000));
      const result = rebuild(project, { preload: "watch.js" });
      expect(result.log).toBe("1 processes, 0 threads");
      expect(result.code).not.toContain("double");
      expect(printedBy(result)).toBe("hello 4\n1\n");
      expect(await hostHasEnded(project)).toBe(true);
    },
  );

  test("a chunk that is too deep for the main thread of that process gets a thread with a larger stack", () => {
    const deep = `console.log(${"[".repeat(1200)}${"]".repeat(1200)}.length);`;
    const project = projectFor("esbuild", {
      "src/main.js": `${large(210_000)}${deep}`,
      "watch.js": hostWatcher(),
    });
    const result = rebuild(project, { preload: "watch.js" });
    expect(result.log).toBe("1 processes, 0 threads");
    expect(result.code).not.toContain("double");
  });

  test("that process ends when the build is killed", async () => {
    const onChunk = 'loaded.then(() => process.kill(process.pid, "SIGKILL"));';
    const files = { "note-exit.cjs": noteExit, "watch.js": hostWatcher({ onFork: NOTE_EXIT, onChunk }) };
    const project = projectFor("rollup", { ...files, "src/main.js": large(210_000) });
    expect(() => rebuild(project, { preload: "watch.js" })).toThrow();
    expect(await hostHasEnded(project)).toBe(true);
  });

  test("a process that is killed costs a warning and its chunk, and the next chunk gets a new one", () => {
    const onChunk = 'if (task.code.length > 1000) return void loaded.then(() => child.kill("SIGKILL"));';
    const files = { "src/main.js": `${large(210_000)}import("./lazy.js");`, "src/lazy.js": PROGRAM };
    const result = build("rollup", { ...files, "watch.js": hostWatcher({ onChunk }) }, { preload: "watch.js" });
    expect(result.log).toMatch(/^.*its thread died .*SIGKILL.*\[thread-died\]\n2 processes, 0 threads$/);
    expect(result.lines).toEqual([expect.stringMatching(/in 1 of 2 files\. 1 file could not be rewritten/)]);
    expect(printedBy(result)).toBe("hello 4\n1\nhello 4\n");
  });

  test("a preloaded script takes no task from the thread, and cannot keep its process from being stopped", () => {
    const project = projectFor("esbuild", {
      "listen.cjs": 'process.on("message", () => {}).on("SIGTERM", () => {});',
      "worker.js": `import { HostedWorker } from "./node_modules/inline-once/dist/plugins/threads/hosted-worker.js";
        const worker = new HostedWorker().on("message", (outcome) => {
          if (!outcome) return;
          console.log(outcome.rewritten.code.includes("double"));
          worker.terminate();
        });
        worker.postMessage({ code: ${JSON.stringify(PROGRAM)}, options: { filename: "a.mjs" }, constraints: {} });`,
    });
    const env = { NODE_OPTIONS: "--require ./listen.cjs" };
    expect(project.output("node worker.js", { env })).toBe("false\n");
  });

  test.each([
    ["is refused", 'throw new Error("not allowed");', "0 processes, 1 threads"],
    ["is not found", 'args[1].execPath = "./missing";', "1 processes, 1 threads"],
    ["ends at once", 'args[1].execArgv.push("--no-such-flag");', "1 processes, 1 threads"],
    ["tells of the files that it loads", 'args[1].env.WATCH_REPORT_DEPENDENCIES = "1";', "1 processes, 0 threads"],
  ])("a chunk is rewritten all the same where the process %s", (_, onFork, log) => {
    const files = { "src/main.js": large(210_000), "watch.js": hostWatcher({ onFork }) };
    const result = build("rollup", files, { preload: "watch.js" });
    expect(result.log).toBe(log);
    expect(result.code).not.toContain("double");
    expect(printedBy(result)).toBe("hello 4\n1\n");
  });
});
