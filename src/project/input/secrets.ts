// The files that a walk must not copy to a folder that is going to be published.
import path from "node:path";
import { isCodeFile } from "../../syntax/language.js";
import { relativePath } from "../files/paths.js";
import { readTextOrEmpty } from "../files/read.js";
import type { Found, InputFile } from "./find.js";

const SECRET_NAME =
  /^\.env(?:$|[._-]|rc$)|^\.dev\.vars|^\.(?:npmrc|yarnrc(?:\.yml)?|netrc|pypirc|pgpass|git-credentials)(?:$|\.)|^id_(?:rsa|dsa|ecdsa|ed25519)(?!.*\.pub$)|\.(?:env|key|p8|p12|pfx|ppk|jks|keystore)$/i;
const SECRET_FOLDER = /(?:^|[\\/])\.(?:ssh|aws|gnupg|git)[\\/]/;
/** A key's header at the start of a line, as in a .pem file, or of a string, as in a service account's JSON. */
const PRIVATE_KEY = /^\s*-----BEGIN [A-Z\d ]*PRIVATE KEY|"-----BEGIN [A-Z\d ]*PRIVATE KEY-----\\[rn]/m;
/** Pages, docs and source maps may show a key as an example. */
const PROSE_OR_MAP = /\.(?:x?html?|mdx?|map)$/i;
const MAX_KEY_FILE_BYTES = 64 * 1024;
const NAMES_SHOWN = 8;

/**
 * Takes the secrets out of what walks have found, and the files outside the inputs that links lead to. A file that was
 * named always stays. The warning says what was left out.
 */
export function withoutPrivateFiles(found: Found, cwd: string): Found {
  const inside = new Set(found.files.flatMap(({ realPath, isOutside }) => (isOutside ? [] : realPath)));
  const named = new Set(found.files.flatMap(({ realPath, walkedFrom }) => (walkedFrom ? [] : realPath)));
  const isPrivate = (file: InputFile) => !named.has(file.realPath) && (!inside.has(file.realPath) || isSecret(file));
  const secrets = new Set(found.files.filter(isPrivate).map(({ realPath }) => realPath));
  if (secrets.size === 0) return found;
  const names = found.files.flatMap((file) => (secrets.has(file.realPath) ? relativePath(cwd, file.path) : []));
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "";
  const message =
    `Not copied, as secret or as linked from outside the input: ${names.slice(0, NAMES_SHOWN).join(", ")}${more}. ` +
    "Name a file to copy it, or --ignore it.";
  return {
    ...found,
    files: found.files.filter(({ realPath }) => !secrets.has(realPath)),
    diagnostics: [...found.diagnostics, { severity: "warning", code: "left-out", message }],
  };
}

/** A link counts by its own name and by that of its target. */
function isSecret({ name, realPath, size, walkedFrom = realPath }: InputFile): boolean {
  const targetName = path.relative(walkedFrom, realPath);
  const isNamedSo = (file: string) => SECRET_FOLDER.test(file) || SECRET_NAME.test(path.basename(file));
  // The program may import a module such as .env.js.
  if (isCodeFile(realPath)) return SECRET_FOLDER.test(name) || SECRET_FOLDER.test(targetName);
  if (isNamedSo(name) || isNamedSo(targetName)) return true;
  return size <= MAX_KEY_FILE_BYTES && !PROSE_OR_MAP.test(name) && PRIVATE_KEY.test(readTextOrEmpty(realPath));
}
