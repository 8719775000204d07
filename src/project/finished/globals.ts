// Another script may assign to a script's globals. oxc and esbuild go by the assignments that they see:
//   let debug = false; function onSave() {} function save() { onSave(); if (debug) log(); } // becomes save(){}
// So while a script is minified, it gets a function that assigns to them all. That is appended, to keep the source map
// right.

const NAME = "__INLINE_ONCE_OTHER_SCRIPTS__";
const STAND_IN = new RegExp(`function ${NAME}\\(\\)\\{[^{}]*\\}`);

export function withOtherScripts(code: string, globals: readonly string[]): string {
  const assignments = globals.map((name) => `${name}=${NAME}[0];`).join("");
  return assignments ? `${code}\n;function ${NAME}(){${assignments}}` : code;
}

export function withoutOtherScripts(minified: string): string {
  const code = minified.replace(STAND_IN, "");
  if (code.includes(NAME)) throw new Error("it did not keep the script's globals apart");
  return code;
}
