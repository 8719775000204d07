import fs from "node:fs";

/** This package's package.json. The path also holds for the copy of this module in dist/bundle/. */
export const MANIFEST = new URL("../../package.json", import.meta.url);

export function packageVersion(): string {
  return (JSON.parse(fs.readFileSync(MANIFEST, "utf8")) as { version: string }).version;
}
