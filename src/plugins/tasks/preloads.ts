// Vite wraps each `import()` as `__vitePreload(() => import("./a.js"), __VITE_PRELOAD__)`. Once the chunk is finished,
// it fills in the marker that comes next in the text with the styles and chunks that this import needs.

export const PRELOAD_HELPER = "__vitePreload";
export const PRELOAD_MARKER = "__VITE_PRELOAD__";

const IMPORT_OR_MARKER = new RegExp(`\\bimport\\s*\\(\\s*(?:(["'\`])(.*?)\\1)?|${PRELOAD_MARKER}`, "g");

// Inlining `next` would put its import and marker between the first import and that one's marker:
//   const next = () => __vitePreload(() => import("./b.js"), __VITE_PRELOAD__);
//   __vitePreload(() => import("./a.js").then(() => next()), __VITE_PRELOAD__);
export function keepsPreloadPairs(before: string, after: string): boolean {
  if (!before.includes(PRELOAD_MARKER)) return true;
  const pairs = new Set(importsBeforeMarkers(before));
  return importsBeforeMarkers(after).every((specifier) => pairs.has(specifier));
}

/** For each marker, the specifier of the last `import()` between it and the marker before. A computed one gives "". */
function importsBeforeMarkers(code: string): (string | undefined)[] {
  const specifiers: (string | undefined)[] = [];
  let last: string | undefined;
  for (const [text, , specifier = ""] of code.matchAll(IMPORT_OR_MARKER)) {
    if (text === PRELOAD_MARKER) specifiers.push(last);
    last = text === PRELOAD_MARKER ? undefined : specifier;
  }
  return specifiers;
}
