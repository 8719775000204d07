// Inlines what is marked in one module. The plugin puts it in front of the user's own loaders.
import { isUtf8 } from "node:buffer";
import remapping from "@jridgewell/remapping";
import type { LoaderContext } from "webpack";
import type { InliningOptions } from "../../types.js";
import { needsReading, rewriteModule } from "../build/modules.js";
import { describeWarning, PLUGIN_NAME } from "../build/warnings.js";

type Context = LoaderContext<InliningOptions>;
type InputMap = Parameters<Context["callback"]>[2];

/** A file with the extension of code need not be text: `.ts` is also a format of video. */
export const raw = true;

export default function inlineMarked(this: Context, bytes: Buffer, map?: InputMap, meta?: never): void {
  const code = isUsedAsCode(this) && isUtf8(bytes) ? bytes.toString().replace(/^\uFEFF/, "") : "";
  if (!needsReading(code, this.getOptions())) return this.callback(null, bytes, map, meta);
  const callback = this.async();
  rewriteModule(code, this.resourcePath, this.getOptions()).then(({ rewritten, warnings, notes }) => {
    if (this._module?.buildInfo) this._module.buildInfo[PLUGIN_NAME] = notes;
    for (const warning of warnings) {
      this.emitWarning(Object.assign(new Error(describeWarning(warning, this.resourcePath)), { hideStack: true }));
    }
    if (!rewritten?.map) return callback(null, bytes, map, meta);
    const earlier = typeof map === "object" && map ? JSON.stringify(map) : map;
    const composed = earlier ? remapping([rewritten.map, earlier], () => null).toString() : rewritten.map;
    callback(null, rewritten.code, JSON.parse(composed));
  }, callback);
}

// The text of such a file is its value:
//   import sample from "./sample.js?raw";    with the type asset/source, or with raw-loader or file-loader
function isUsedAsCode({ _module, loaders, loaderIndex }: Context): boolean {
  const isDataLoader = ({ path }: { path: string }): boolean => /[\\/](?:raw|file|url)-loader[\\/]/.test(path);
  return (
    (_module?.type ?? "javascript/").startsWith("javascript/") && !loaders.slice(0, loaderIndex).some(isDataLoader)
  );
}
