/**
 * A file that scripts/bundle.js makes, as one file loads faster than the modules that it holds. The path is right from
 * within such a file too.
 */
export function bundled(name: string): URL {
  return new URL(`../bundle/${name}.js`, import.meta.url);
}
