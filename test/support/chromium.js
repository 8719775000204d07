import fs from "node:fs";
import path from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const folders = process.env.PATH.split(path.delimiter);

/** Absent where none is installed. */
export const chromiumPath =
  process.env.CHROMIUM_PATH ??
  NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(fs.existsSync);

export async function launchChromium() {
  if (!chromiumPath) throw new Error("This needs Chromium: install it, or set CHROMIUM_PATH.");
  const { chromium } = (await import("playwright-core")).default;
  return chromium.launch({ executablePath: chromiumPath, args: ["--disable-gpu", "--disable-quic"] });
}
