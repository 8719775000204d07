// Inlines what is marked in one module. The webpack plugin puts it in front of the user's own loaders.
import type { LoaderContext } from "webpack";
import type { InliningOptions } from "../options.js";
import { chainMaps } from "./maps.js";
import { describeWarning, Rewriter } from "./rewriter.js";

const rewriters = new WeakMap<InliningOptions, Rewriter>();

/** The plugin and its loader share one, so that the chunk does not repeat the warnings of its modules. */
export function rewriterFor(options: InliningOptions): Rewriter {
  const rewriter = rewriters.get(options) ?? new Rewriter(options);
  rewriters.set(options, rewriter);
  return rewriter;
}

export default function inlineMarked(
  this: LoaderContext<InliningOptions>,
  code: string,
  earlierMap?: string | object,
): void {
  const { rewritten, warnings } = rewriterFor(this.getOptions()).module(code, this.resourcePath);
  for (const warning of warnings) {
    this.emitWarning(Object.assign(new Error(describeWarning(warning, this.resourcePath)), { hideStack: true }));
  }
  const earlier = typeof earlierMap === "object" && earlierMap ? JSON.stringify(earlierMap) : earlierMap;
  const map = rewritten?.map && earlier ? chainMaps(rewritten.map, earlier) : (rewritten?.map ?? earlier);
  this.callback(null, rewritten?.code ?? code, map && JSON.parse(map));
}
