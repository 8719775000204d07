// How the pages of a site load its scripts. Without `import` or `export`, a file's text cannot tell:
//   <script src="/js/app.js"></script>    <script type="module" src="/assets/index.js"></script>
import type { PageLoad } from "../../syntax/language.js";
import { readTextOrEmpty } from "../files/read.js";
import type { Inputs } from "../input/inputs.js";
import { addressOf, hasWholePathOf, isRemote, SuffixIndex } from "./addresses.js";
import { isPageOrTemplate, type SiteFile } from "./nearby-files.js";

/** How each file is loaded that some page may load, by its real path. */
export async function findPageLoads(inputs: Inputs): Promise<Map<string, PageLoad>> {
  const named = [...inputs.code, ...inputs.others].map(({ input }) => input);
  const files = [...new Map([...named, ...inputs.nearbyFiles()].map((file) => [file.path, file])).values()];
  const pages = files.filter((file) => isPageOrTemplate(file.path));
  if (pages.length === 0) return new Map();
  const { scriptsIn } = await import("./pages.js");
  const index = new SuffixIndex(files, (file) => file.path);
  const candidates = { module: new Set<readonly SiteFile[]>(), classic: new Set<readonly SiteFile[]>() };
  const certain = new Set<string>();
  for (const page of pages) {
    for (const { src, isModule } of scriptsIn(readTextOrEmpty(page.realPath))) {
      if (!src) continue;
      const meant = index.closestTo(addressOf(scriptPathIn(src), page.path));
      candidates[isModule ? "module" : "classic"].add(meant);
      const only = meant.length === 1 ? meant[0] : undefined;
      if (only && !isRemote(src) && hasWholePathOf(only.path, src, page.path)) certain.add(only.realPath);
    }
  }
  const loads = new Map<string, PageLoad>();
  for (const kind of ["module", "classic"] as const) {
    for (const { realPath } of [...candidates[kind]].flat()) {
      loads.set(realPath, certain.has(realPath) && (loads.get(realPath) ?? kind) === kind ? kind : "unknown");
    }
  }
  return loads;
}

/** In a template, the path may be only a part of the attribute, as in `{{ asset('js/app.js') }}`. */
function scriptPathIn(src: string): string {
  return /[{<]/.test(src) ? (/[^\s"'{}<>]+\.\w*js\b/.exec(src)?.[0] ?? src) : src;
}
