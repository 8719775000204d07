import path from "node:path";
import { readTextOrEmpty } from "../files/read.js";

/** A folder of output may have a package.json too, which holds only a `type`. */
export function isPackageRoot(folder: string): boolean {
  return /"(?:name|scripts|workspaces|devDependencies)"/.test(readTextOrEmpty(path.join(folder, "package.json")));
}
