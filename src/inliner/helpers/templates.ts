// The helpers that compilers add, in each way that their versions write them. They are compared by canonical text.
import { ShapeTable, type Shape, type Template } from "../shapes/recogniser.js";

export interface CompilerHelper extends Shape {
  /**
   * - `set-name`: gives its first argument the second as its `name`, and returns it.
   * - `type-of`: is `typeof`, where symbols are native.
   * - `to-primitive`: returns a primitive as it is. Nothing is known of what it does with an object.
   * - `to-key`: returns a string or a symbol as it is.
   * - `define`: makes a data property, given an object, a key and a value, and returns the object.
   */
  kind: "set-name" | "type-of" | "to-primitive" | "to-key" | "define";
}

/** As esbuild, Rolldown and swc write `__name`, and as a minifier leaves it. */
const SET_NAME = [`(target, value) => Object.defineProperty(target, "name", { value, configurable: true })`];

function typeOfTemplates(): string[] {
  const isNative = `typeof Symbol === "function" && typeof Symbol.iterator === "symbol"`;
  const isPolyfill = `value && typeof Symbol === "function" && value.constructor === Symbol && value !== Symbol.prototype`;
  const [native, polyfill] = ["(value) => typeof value", `(value) => ${isPolyfill} ? "symbol" : typeof value`];
  const choices = [
    `self = ${isNative} ? ${native} : ${polyfill}`,
    `${isNative} ? self = ${native} : self = ${polyfill}`,
  ];
  return [`"@babel/helpers - typeof";`, ""].flatMap((mark) =>
    choices.map((choice) => `function self(value) { ${mark} ${choice}; return self(value); }`),
  );
}

function keyTemplates(typeOf: string): Template<CompilerHelper>[] {
  const isNoObject = `${typeOf}(value) !== "object"`;
  const guards = [
    `${isNoObject} || !value`,
    `${isNoObject} || value === null`,
    `${isNoObject} && typeof value !== "function" || !value`,
  ];
  return [
    ...guards.map((guard): Template<CompilerHelper> => [
      `(value, hint) => { if (${guard}) return value; }`,
      { kind: "to-primitive", isOpening: true },
    ]),
    ...[`key + ""`, "String(key)"].map((text): Template<CompilerHelper> => [
      `(value) => { var key = toPrimitive(value, "string"); return ${typeOf}(key) === "symbol" ? key : ${text}; }`,
      { kind: "to-key" },
    ]),
  ];
}

/** `_defineProperty` of Babel and oxc, and `_define_property` of swc. */
function defineTemplates(): string[] {
  const descriptor = "{ value, enumerable: true, configurable: true, writable: true }";
  const store = `in object ? Object.defineProperty(object, key, ${descriptor}) : object[key] = value`;
  return ["key", "(key = toKey(key))", "key = toKey(key); key"].map(
    (start) => `(object, key, value) => { ${start} ${store}; return object; }`,
  );
}

function templates(): Template<CompilerHelper>[] {
  const all = (texts: string[], kind: CompilerHelper["kind"]) =>
    texts.map((text): Template<CompilerHelper> => [text, { kind }]);
  return [
    ...all(SET_NAME, "set-name"),
    ...all(typeOfTemplates(), "type-of"),
    ...["typeof", "typeOf"].flatMap(keyTemplates),
    ...all(defineTemplates(), "define"),
  ];
}

export const HELPERS = new ShapeTable(templates, /"configurable"|"symbol"|^opening.*"object".*return\(\$0\)/, true);
