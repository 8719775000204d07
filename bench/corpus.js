// The benchmark's inputs: what they are, where they lie, and how they get there from npm.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const list = JSON.parse(readFileSync(new URL("corpus.json", import.meta.url), "utf8"));

/** Ignored by git. Holds the inputs, the caches and the results. */
export const corpusFolder = fileURLToPath(new URL(".corpus", import.meta.url));

const QUICK_FILES = 10;

/** Every input, classic first. `id` is unique; `name` is not, as d3 and vue are in both sets. */
export const corpus = [
  ...Object.entries(list.classic.files).map(([name, origin], index) => ({
    id: `classic/${name}`,
    set: "classic",
    name,
    path: join(corpusFolder, "classic", `${name}.js`),
    isQuick: index < QUICK_FILES,
    origin,
    record: origin.record,
  })),
  ...Object.entries(list.modern.entries).map(([name, entry]) => ({
    id: `modern/${name}`,
    set: "modern",
    name,
    path: join(corpusFolder, "modern", `${name}.mjs`),
    entry,
  })),
];

/** The files that `words` name: by id, by name, by set, or as "quick". */
export function selectFiles(words) {
  const matches = (file, word) => [file.id, file.name, file.set, file.isQuick && "quick"].includes(word);
  return corpus.filter((file) => words.some((word) => matches(file, word)));
}

/** Gets those of `files` that are not there yet. */
export async function fetchFiles(files) {
  for (const file of files.filter(({ path }) => !existsSync(path))) {
    console.error(`fetching ${file.id}`);
    writeWhole(file.path, file.set === "classic" ? readFromTarball(file.origin) : await bundle(file.entry));
  }
}

/** The folder of one of the modern set's packages, installed if need be. */
export function packageFolder(name) {
  installModernPackages();
  return join(corpusFolder, "node_modules", name);
}

/** The applications in a folder of bench/, in a copy of it in which their packages are installed. */
export function installedSet(set) {
  const folder = join(corpusFolder, set);
  cpSync(new URL(set, import.meta.url), folder, { recursive: true });
  cpSync(new URL("drive.js", import.meta.url), join(folder, "drive.js"));
  const [stamp, wanted] = [
    join(folder, "node_modules", ".installed"),
    readFileSync(join(folder, "package.json"), "utf8"),
  ];
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== wanted) {
    npm("install", "--prefix", folder, "--no-audit", "--no-fund", "--legacy-peer-deps");
    writeWhole(stamp, wanted);
  }
  const entries = readdirSync(folder).filter((file) => /\.(?:jsx?|mjs)$/.test(file) && file !== "drive.js");
  return entries.map((file) => ({ name: parse(file).name, entry: join(folder, file) }));
}

/** The folder of the whole package that a classic file came from. */
export function unpackedOrigin({ name, origin }) {
  const folder = join(corpusFolder, "packages", name);
  if (!existsSync(folder)) {
    const partial = `${folder}.part`;
    mkdirSync(partial, { recursive: true });
    withTarball(origin.package, (tarball) => tar("-xzf", tarball, "-C", partial, "--strip-components=1"));
    renameSync(partial, folder);
  }
  return folder;
}

function readFromTarball({ package: specifier, path }) {
  return withTarball(specifier, (tarball) => tar("-xzOf", tarball, `package/${path}`));
}

function withTarball(specifier, use) {
  const tarball = npm("pack", specifier, "--silent").trim().split("\n").at(-1);
  try {
    return use(tarball);
  } finally {
    rmSync(join(corpusFolder, tarball));
  }
}

function tar(...args) {
  return execFileSync("tar", args, { cwd: corpusFolder, maxBuffer: Infinity });
}

async function bundle(entry) {
  installModernPackages();
  const { outputFiles } = await build({
    stdin: { contents: entry, resolveDir: corpusFolder },
    absWorkingDir: corpusFolder,
    bundle: true,
    format: "esm",
    define: { "process.env.NODE_ENV": '"production"' },
    // Else esbuild finds this project's tsconfig.json, whose `strict` adds directives to the bundle.
    tsconfigRaw: {},
    write: false,
  });
  return outputFiles[0].contents;
}

export function installModernPackages() {
  const stamp = join(corpusFolder, "node_modules", ".installed");
  const wanted = list.modern.packages.join("\n");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  npm("install", "--save-exact", "--no-audit", "--no-fund", ...list.modern.packages);
  writeWhole(stamp, wanted);
}

function npm(...args) {
  // A manifest of its own keeps npm out of the project's, and makes Node load the classic files as CommonJS.
  const manifest = join(corpusFolder, "package.json");
  if (!existsSync(manifest)) writeWhole(manifest, '{ "private": true }\n');
  return execFileSync("npm", [...args, "--ignore-scripts"], { cwd: corpusFolder, encoding: "utf8" });
}

/** Writes by renaming, so that an interrupted run leaves nothing that looks finished. */
export function writeWhole(path, contents) {
  const partial = `${path}.${process.pid}.part`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(partial, contents);
  renameSync(partial, path);
}
