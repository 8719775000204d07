// The files that ship with the inputs or serve them, whether or not they were named. They may load an input, or hold
// its digest.
import path from "node:path";
import { unlessThrown } from "../diagnostic.js";
import { entriesOf, foldersUpFrom, isWithin, realPathOf, statOf } from "../files/paths.js";
import { isPackageRoot } from "../files/read.js";
import { isNeverWalked, type Base } from "../input/find.js";

export interface SiteFile {
  path: string;
  realPath: string;
}

const PAGE = /\.x?html?$/i;
const TEMPLATE =
  /\.(?:php|phtml|shtml|ejs|eta|hbs|handlebars|mustache|njk|pug|jade|liquid|twig|latte|erb|haml|slim|jinja2?|j2|tm?pl|gohtml|templ|[hl]?eex|jspx?|gsp|ftlh?|vm|cshtml|razor|aspx?|ascx|master|cfm|edge|astro)$/i;
/** Manifests, service workers, checksums and files of headers. */
const LIST = /(?:\.(?:json|[cm]?js|md5|sha\d+|htaccess)|\b_headers)$/i;
/** In such a folder a server's templates are named like pages. */
const TEMPLATE_FOLDER = /[\\/]_?(?:templates?|views?|layouts?|partials|includes)[\\/]/i;
/** How many folders above an input are searched: enough to get from out/_next/static/chunks to out. */
const FOLDERS_ABOVE = 3;
/** How deep templates are searched for: enough for src/main/resources/templates/shop/cart.html. */
const TEMPLATE_DEPTH = 6;

export function isPageOrTemplate(file: string): boolean {
  return PAGE.test(file) || TEMPLATE.test(file);
}

/** Whether a file of this name is of a kind that refers to scripts. */
export function isPageOrList(file: string): boolean {
  return isPageOrTemplate(file) || LIST.test(file);
}

export function findNearbyFiles(bases: readonly Base[], cwd: string): SiteFile[] {
  const walked = new Set(bases.flatMap(({ folder, isWalked }) => (isWalked ? folder : [])));
  const folders = [...new Set(bases.map(({ folder }) => folder))];
  const project = [...foldersUpFrom(cwd)].find((folder) =>
    ["package.json", ".git"].some((name) => statOf(path.join(folder, name))),
  );
  const above = new Set(folders.flatMap((folder) => foldersAbove(folder, project)));
  const builds = new Set(folders.flatMap((folder) => buildAround(folder, cwd) ?? []));
  const near = [
    ...[...builds].flatMap((folder) => filesIn(folder, Infinity)),
    ...[...above].flatMap((folder) => filesIn(folder, 1)),
  ];
  const files = [
    ...[...walked].flatMap((folder) => filesIn(folder, Infinity)),
    ...near.filter((file) => isPageOrList(file.path)),
    ...(project && folders.some((folder) => isWithin(project, folder)) ? templatesIn(project) : []),
  ];
  return [...new Map(files.map((file) => [file.path, file])).values()];
}

/** A folder and the few above it, as far as the project's root. */
function foldersAbove(folder: string, project: string | undefined): string[] {
  const folders = [...foldersUpFrom(folder)].slice(0, FOLDERS_ABOVE + 1);
  return project !== undefined && folders.includes(project) ? folders.slice(0, folders.indexOf(project) + 1) : folders;
}

// The server's part of a build lies beside the browser's, and may hold its digests:
//   .next/static/chunks/main.js    .next/server/subresource-integrity-manifest.json
/** The outermost folder just above `base` that lies inside the working directory and inside the same package. */
function buildAround(base: string, cwd: string): string | undefined {
  const folders = [...foldersUpFrom(base)].slice(0, FOLDERS_ABOVE + 1);
  const end = folders.findIndex((folder) => folder === cwd || !isWithin(cwd, folder) || isPackageRoot(folder));
  return folders.slice(1, end < 0 ? undefined : end).at(-1);
}

// A server's templates may lie anywhere in its project:
//   public/build/app.js    resources/views/layout.blade.php
function templatesIn(project: string): SiteFile[] {
  const isTemplate = (name: string) => TEMPLATE.test(name) || (PAGE.test(name) && TEMPLATE_FOLDER.test(name));
  const holdsDependencies = (name: string) => /^(?:\.|(?:vendor|venv)$)/.test(name);
  return filesIn(project, TEMPLATE_DEPTH, holdsDependencies).filter((file) =>
    isTemplate(file.path.slice(project.length)),
  );
}

/** The files and links in a folder, down to `depth` levels and in a fixed order. No link to a folder is followed. */
export function filesIn(folder: string, depth: number, isSkipped?: (name: string) => boolean): SiteFile[] {
  return (unlessThrown(() => entriesOf(folder)) ?? []).flatMap((entry) => {
    if (isNeverWalked(entry.name) || isSkipped?.(entry.name)) return [];
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) return depth > 1 ? filesIn(file, depth - 1, isSkipped) : [];
    if (entry.isFile()) return { path: file, realPath: file };
    return statOf(file)?.isFile() ? { path: file, realPath: realPathOf(file) } : [];
  });
}
