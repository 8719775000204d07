import path from "node:path";
import { readText } from "./encoding.js";
import { isObject } from "./json.js";
import { statOf } from "./paths.js";

/** Knows which files Node loads as ES modules because their package.json says `"type": "module"`. */
export class PackageTypes {
  readonly #byFolder = new Map<string, boolean>();

  makeModuleOf(file: string): boolean {
    const saysWhatItIs = /\.[cm][jt]s$/i.test(file);
    return !saysWhatItIs && this.#holdsModules(path.dirname(file));
  }

  #holdsModules(folder: string): boolean {
    const answer = this.#byFolder.get(folder) ?? this.#lookUp(folder);
    this.#byFolder.set(folder, answer);
    return answer;
  }

  #lookUp(folder: string): boolean {
    if (path.basename(folder) === "node_modules") return false;
    const manifest = path.join(folder, "package.json");
    if (statOf(manifest)?.isFile()) return declaresModules(manifest);
    const parent = path.dirname(folder);
    return parent !== folder && this.#holdsModules(parent);
  }
}

function declaresModules(manifest: string): boolean {
  try {
    const json: unknown = JSON.parse(readText(manifest));
    return isObject(json) && json["type"] === "module";
  } catch {
    // A damaged package.json says nothing, and detection from the text is the cautious reading.
    return false;
  }
}
