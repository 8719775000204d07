// Minified code tells nothing of its sources. So for a report, a build without source maps makes some, which do not
// ship.
import type { PluginBuild } from "esbuild";
import { splitMapComment } from "../../project/source-maps/map-comment.js";
import { minifierOptionsOf } from "./minifier.js";
import type { BuildOutput } from "./output.js";

/** Turns inline maps on. The result takes their comments out of the finished files, and gives them by path. */
export function borrowMaps(build: PluginBuild): ((output: BuildOutput) => Map<string, string>) | undefined {
  const options = build.initialOptions;
  if (options.sourcemap || !minifierOptionsOf(options)) return undefined;
  const { sourcemap, sourcesContent, sourceRoot } = options;
  Object.assign(options, { sourcemap: "inline", sourcesContent: false, sourceRoot: undefined });
  // esbuild has read its options by `onStart`, so other plugins can be shown those of the user again.
  build.onStart(() => void Object.assign(options, { sourcemap, sourcesContent, sourceRoot }));
  return (output) => {
    const comments = new Map<string, string>();
    for (const file of output.paths.filter((each) => !output.isCopy(each))) {
      const { code, url } = splitMapComment(output.read(file));
      if (!url?.startsWith("data:")) continue;
      output.replace(file, code);
      comments.set(file, `//# sourceMappingURL=${url}`);
    }
    return comments;
  };
}
