import path from "node:path";
import { readUnread } from "./unread.js";

/** A folder of output may have a package.json too, which holds only a `type`. */
export function isPackageRoot(folder: string): boolean {
  return /"(?:name|scripts|workspaces|devDependencies)"/.test(readUnread(path.join(folder, "package.json")));
}
