// A chunk that imports and exports nothing looks like a classic script, whose top level is global. Its page knows better:
//   <script type="module" src="/assets/index.js"></script>
import path from "node:path";
import { decode } from "../files/encoding.js";
import type { Inputs } from "../input/inputs.js";
import { addressOf, isPage, isRemote, scriptsIn, spellsOut } from "./pages.js";
import { filesAround, readIfText } from "./text-files.js";

/** The real paths of the files that some page loads as a module, and none as a classic script. */
export function findModuleScripts({ code, others, bases }: Inputs, cwd: string): string[] {
  const files = [...new Set([...[...code, ...others].map(({ input }) => input.realPath), ...filesAround(bases, cwd)])];
  const [modules, classics] = [new Set<string>(), new Set<string>()];
  for (const page of files.filter(isPage)) {
    for (const { src, isModule } of scriptsIn(decode(readIfText(page) ?? Buffer.alloc(0)).text)) {
      if (!src) continue;
      const meant = filesMeantBy(src, page, files);
      for (const file of meant) {
        if (!isModule) classics.add(file);
        else if (meant.length === 1 && isSurelyMeant(file, src, page)) modules.add(file);
      }
    }
  }
  return [...modules].filter((file) => !classics.has(file));
}

// Neither of these says anything about dist/main.js:
//   <script type="module" src="/src/main.js">    <script type="module" src="https://example.com/lib/main.js">
function isSurelyMeant(file: string, url: string, page: string): boolean {
  return !isRemote(url) && spellsOut(url, page, file);
}

/** Where the site is served from is not known, so an address may mean the files whose paths end most like it. */
function filesMeantBy(url: string, page: string, files: readonly string[]): string[] {
  const parts = addressOf(url, page).split("/");
  const likeness = (file: string): number => {
    const differsAt = file
      .split(path.sep)
      .reverse()
      .findIndex((part, index) => part !== parts.at(-1 - index));
    return differsAt < 0 ? Infinity : differsAt;
  };
  const namesakes = files.filter((file) => file.endsWith(path.sep + parts.at(-1)));
  const best = Math.max(...namesakes.map(likeness));
  return namesakes.filter((file) => likeness(file) === best);
}
