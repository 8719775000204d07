// Scratch projects, and two ways to run the command line on them: in this process, which is quick, and as its own.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { afterAll } from "@jest/globals";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { main } from "../../dist/cli/main.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = path.join(ROOT, "bin/inline-once.js");

/** A module that prints "hello 4", and whose one function is inlined under any policy. */
export const PROGRAM = `function double(n) {
  return n * 2;
}
export const answer = double(Math.sqrt(4));
console.log("hello", answer);
`;
export const NOTHING_TO_INLINE = 'export   const plain = "as it is" ;\n';
export const BROKEN = "let a = 1;\nlet b = ;\n";

const folders = [];
afterAll(() => folders.splice(0).forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

export class Project {
  /** `files` maps a path to its text, its bytes, or an object to write as JSON. */
  constructor(files = {}) {
    this.root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "inline-once-test-")));
    folders.push(this.root);
    for (const [name, contents] of Object.entries(files)) this.write(name, contents);
  }

  path(name) {
    return path.join(this.root, name);
  }

  write(name, contents) {
    const isJson = typeof contents === "object" && !Buffer.isBuffer(contents);
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), isJson ? JSON.stringify(contents) : contents);
  }

  link(name, target) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.symlinkSync(target, this.path(name));
  }

  /** Gives the project these of our own packages. `inline-once` is this checkout. */
  install(...names) {
    for (const name of names) {
      this.link(`node_modules/${name}`, name === "inline-once" ? ROOT : path.join(ROOT, "node_modules", name));
    }
    return this;
  }

  read(name, encoding = "utf8") {
    return fs.readFileSync(this.path(name), encoding);
  }

  has(name) {
    return fs.existsSync(this.path(name));
  }

  /** The sorted paths of all that is in a folder, except folders. */
  list(folder = ".") {
    const below = (entry) =>
      entry.isDirectory() ? this.list(`${folder}/${entry.name}`).map((name) => `${entry.name}/${name}`) : [entry.name];
    return [...fs.readdirSync(this.path(folder), { withFileTypes: true })].flatMap(below).sort();
  }

  /** Runs the command line in this process. `args` is a list, or words with spaces between. */
  async run(args, { stdin, env = {}, isTTY = false, cwd = "." } = {}) {
    const [stdout, stderr] = [new Capture(isTTY), new Capture(isTTY)];
    const input = Object.assign(Readable.from([stdin ?? ""]), { isTTY: isTTY && stdin === undefined });
    const argv = Array.isArray(args) ? args : args.split(" ").filter(Boolean);
    const status = await main(argv, { cwd: () => this.path(cwd), env, stdin: input, stdout, stderr });
    return { status, stdout: stdout.text, stderr: stderr.text };
  }

  /** Runs a shell command, in which `inline-once` is this checkout. */
  shell(command, { env } = {}) {
    const script = `inline-once() { "${process.execPath}" "${BIN}" "$@"; }\n${command}`;
    const options = { cwd: this.root, encoding: "utf8", env: { ...process.env, ...env } };
    const { status, stdout, stderr } = spawnSync("bash", ["-c", script], options);
    return { status, stdout, stderr };
  }

  /** What a command prints. It must succeed. */
  output(command, options) {
    const { status, stdout, stderr } = this.shell(command, options);
    if (status !== 0) throw new Error(`${command} ended with ${status}:\n${stdout}${stderr}`);
    return stdout;
  }
}

export class Capture extends Writable {
  text = "";

  constructor(isTTY) {
    super();
    this.isTTY = isTTY;
  }

  _write(chunk, _encoding, done) {
    this.text += chunk;
    done();
  }
}

/** The line and column at which `text` starts in `code`, counted as source maps do. */
export function positionOf(code, text) {
  const offset = code.indexOf(text);
  if (offset < 0) throw new Error(`${text} is not in:\n${code}`);
  const lines = code.slice(0, offset).split("\n");
  return { line: lines.length, column: lines.at(-1).length };
}

/** Where a map says that `text` in `code` came from. */
export function trace(code, map, text) {
  const { source, line, column } = originalPositionFor(new TraceMap(map), positionOf(code, text));
  return { source, line, column };
}
