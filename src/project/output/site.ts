// `--out dist` on sources is a mistake where a bundler writes a site to dist: nothing there loads what we add.
import path from "node:path";
import { isCodeFile } from "../../syntax/language.js";
import { fileWarning, type Diagnostic } from "../diagnostic.js";
import { realPathOf, relativePath, statOf } from "../files/paths.js";
import { readTextOrEmpty } from "../files/read.js";
import { findFiles } from "../input/find.js";
import type { Inputs } from "../input/inputs.js";

const ASSET = /\.(?:m?js|css)$/i;

export async function siteWarningFor({ target, code, others }: Inputs, cwd: string): Promise<Diagnostic[]> {
  if (target.kind !== "folder") return [];
  const out = realPathOf(path.resolve(cwd, target.out));
  const page = path.join(out, "index.html");
  if (!statOf(page)?.isFile()) return [];
  const ours = new Set([...code, ...others].map(({ destination }) => destination));
  const { files, bases } = findFiles([out], { cwd, ignore: [] });
  const assets = files.filter((file) => ASSET.test(file.path) && !ours.has(file.path));
  // Where the page is an input too, only what it loads tells a bundler's assets from what an earlier run has left.
  const html = ours.has(page) ? readTextOrEmpty(page) : undefined;
  if (!assets.some(({ name }) => html === undefined || html.includes(name))) return [];
  const folder = relativePath(cwd, out);
  const message = "This folder seems to hold a bundler's site: an index.html, and assets that no input accounts for.";
  const scripts = files.flatMap(({ realPath }) => (isCodeFile(realPath) ? realPath : []));
  const hint =
    (await import("../input/sources.js")).sourcesAmong(scripts, bases, cwd).length > 0
      ? "Choose another --out."
      : `To shrink that site, run: inline-once ${folder} --write --minify. Else choose another --out.`;
  return [fileWarning(folder, "out-holds-site", message, hint)];
}
