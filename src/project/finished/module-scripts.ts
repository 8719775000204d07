// A chunk that imports and exports nothing looks like a classic script, whose top level is global. Its page knows better:
//   <script type="module" src="/assets/index.js"></script>
import path from "node:path";
import { unescape } from "node:querystring";
import { decode } from "../files/encoding.js";
import type { Inputs } from "../input/inputs.js";
import { filesAround, readIfText } from "./text-files.js";

const COMMENT_OR_SCRIPT = /<!--[^]*?-->|<script\b((?:[^>"']|"[^"]*"|'[^']*')*)>[^]*?<\/script/gi;
const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*))/g;

/** The real paths of the inputs that some page loads as a module, and none as a classic script. */
export function findModuleScripts({ code, others, bases }: Inputs, cwd: string): string[] {
  const files = code.map(({ input }) => input.realPath);
  const pages = new Set([...others.map(({ input }) => input.realPath), ...filesAround(bases, cwd)]);
  const [modules, classics] = [new Set<string>(), new Set<string>()];
  for (const page of [...pages].filter((file) => /\.html?$/i.test(file))) {
    for (const { src, isModule } of scriptsIn(decode(readIfText(page) ?? Buffer.alloc(0)).text)) {
      const meant = filesMeantBy(src, page, files);
      if (!isModule) for (const file of meant) classics.add(file);
      else if (meant[0] !== undefined && meant.length === 1) modules.add(meant[0]);
    }
  }
  return [...modules].filter((file) => !classics.has(file));
}

function scriptsIn(html: string): { src: string; isModule: boolean }[] {
  return [...html.matchAll(COMMENT_OR_SCRIPT)].flatMap(([, tag = ""]) => {
    const attributes = new Map(
      [...tag.matchAll(ATTRIBUTE)].map((each) => [each[1]?.toLowerCase(), each[2] ?? each[3] ?? each[4]]),
    );
    const src = attributes.get("src");
    return src ? { src, isModule: attributes.get("type")?.toLowerCase() === "module" } : [];
  });
}

/** Where the site is served from is not known, so an address may mean the files whose paths end most like it. */
function filesMeantBy(url: string, page: string, files: readonly string[]): string[] {
  const address = unescape(url.replace(/[?#].*/s, ""));
  const parts = (/^(?:\w+:)?\//.test(address) ? address : path.resolve(path.dirname(page), address)).split(/[/\\]/);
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
