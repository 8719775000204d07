// Templates of the helpers that bundlers and compilers emit, in each form that their versions and targets give them.
// They are compared by canonical text, so names and layout do not matter.
import { Recogniser, ShapeTable } from "../shapes/recogniser.js";

export interface WrapperHelper {
  /** A `commonjs` wrapper gives `module.exports`. An `esm` wrapper gives nothing. */
  kind: "commonjs" | "esm";
  /** The module is passed as the only method of an object, rather than as a function. */
  isKeyed: boolean;
  /** How many of `exports`, `module` and `this` it passes. */
  inputs: number;
  /** After the module has thrown, a call runs it again or throws again. */
  remembersFailure: boolean;
}

/** A helper that decides what the `default` export of a CommonJS module is. */
export interface InteropHelper {
  /** `to-esm` returns a namespace, `default-export` the default itself, and `default-holder` an object that has it. */
  kind: "to-esm" | "default-export" | "default-holder";
  /**
   * The members that mark a compiled ES module; `__esModule` must also be true. Any other module is its own default.
   */
  signs: readonly string[];
  /** Whether every module is its own default, as in Node. Absent if the helper's second argument decides that. */
  isNodeMode?: boolean;
}

export type BundlerHelper = WrapperHelper | InteropHelper | { kind: "copy-properties" | "merge-namespaces" };

const HAS_OWN = "Object.prototype.hasOwnProperty.call";

function wrapperTemplates(isKeyed: boolean): [string, BundlerHelper][] {
  const run = isKeyed ? "(0, body[Object.getOwnPropertyNames(body)[0]])" : "body";
  const commonJs = [2, 3].flatMap((inputs): [string, BundlerHelper][] => {
    const load = `${run}((mod = { exports: {} }).exports, mod${inputs === 3 ? ", mod.exports" : ""})`;
    const helper = { kind: "commonjs", isKeyed, inputs, remembersFailure: false } as const;
    return [
      [`(body, mod) => () => (mod || ${load}, mod.exports)`, helper],
      [`(body, mod) => () => (mod || (${load}, body = null), mod.exports)`, helper],
      [
        `(body, mod) => () => { try { return mod || ${load}, mod.exports; } catch (e) { throw mod = 0, e; } }`,
        { ...helper, remembersFailure: true },
      ],
    ];
  });
  const initialize = `return body && (result = ${run}(body = 0)), result;`;
  const esm = { kind: "esm", isKeyed, inputs: 0, remembersFailure: false } as const;
  return [
    ...commonJs,
    [`(body, result) => () => { ${initialize} }`, esm],
    [
      `(body, result, failure) => () => {
        if (failure) throw failure[0];
        try { ${initialize} } catch (e) { throw failure = [e], e; }
      }`,
      { ...esm, remembersFailure: true },
    ],
  ];
}

function copyTemplates(): string[] {
  const isWanted = `!${HAS_OWN}(to, key) && key !== except`;
  const describe = "desc = Object.getOwnPropertyDescriptor(from, key)";
  const define = (getter: string, absent = `!(${describe})`) =>
    `Object.defineProperty(to, key, { get: ${getter}, enumerable: ${absent} || desc.enumerable });`;
  const eachKey = "for (let key of Object.getOwnPropertyNames(from))";
  const loops = [
    `${eachKey} if (${isWanted}) ${define("() => from[key]")}`,
    `${eachKey} if (${isWanted}) {
      ${describe};
      ${define("desc && desc.get && !desc.configurable ? desc.get : () => from[key]", "!desc")}
    }`,
    `for (var keys = Object.getOwnPropertyNames(from), i = 0, n = keys.length, key; i < n; i++) {
      key = keys[i];
      if (${isWanted}) ${define("((name) => from[name]).bind(null, key)")}
    }`,
  ];
  return loops.map(
    (loop) => `(to, from, except, desc) => {
      if (from && typeof from === "object" || typeof from === "function") ${loop}
      return to;
    }`,
  );
}

function interopTemplates(needsOwnDefault: boolean): [string, BundlerHelper][] {
  const toEsm = (target: string) => `(mod, isNodeMode, target) => (
    target = mod != null ? Object.create(Object.getPrototypeOf(mod)) : {},
    copyProperties(${target}, mod))`;
  const withDefault = `Object.defineProperty(target, "default", { value: mod, enumerable: true })`;
  const lacksDefault = `!mod || !mod.__esModule ${needsOwnDefault ? `|| !${HAS_OWN}(mod, "default")` : ""}`;
  const hasDefault = `mod && mod.__esModule ${needsOwnDefault ? `&& ${HAS_OWN}(mod, "default")` : ""}`;
  const signs = needsOwnDefault ? ["__esModule", "default"] : ["__esModule"];
  const helper = { kind: "to-esm", signs } as const;
  return [
    [toEsm(`isNodeMode || ${lacksDefault} ? ${withDefault} : target`), helper],
    [toEsm(`${lacksDefault} ? ${withDefault} : target`), { ...helper, isNodeMode: false }],
    [toEsm(withDefault), { ...helper, isNodeMode: true }],
    [`(mod) => ${hasDefault} ? mod.default : mod`, { kind: "default-export", signs, isNodeMode: false }],
  ];
}

/** What Babel, TypeScript and Rollup write into the libraries that they compile to CommonJS. */
function compilerTemplates(): [string, BundlerHelper][] {
  const tests = { __esModule: "mod && mod.__esModule", default: `mod && typeof mod === "object" && "default" in mod` };
  return Object.entries(tests).flatMap(([sign, test]): [string, BundlerHelper][] => [
    [`(mod) => ${test} ? mod : { default: mod }`, { kind: "default-holder", signs: [sign], isNodeMode: false }],
    [`(mod) => ${test} ? mod.default : mod`, { kind: "default-export", signs: [sign], isNodeMode: false }],
  ]);
}

function mergeTemplates(): string[] {
  const isModule = `mod && typeof mod !== "string" && !Array.isArray(mod)`;
  const isWanted = `key !== "default" && !(key in to)`;
  const describe = "desc = Object.getOwnPropertyDescriptor(mod, key)";
  const define = "Object.defineProperty(to, key, desc.get ? desc : { enumerable: true, get: () => mod[key] });";
  const loops = [
    `mods.forEach((mod) => {
      if (${isModule}) Object.keys(mod).forEach((key) => { if (${isWanted}) { var ${describe}; ${define} } });
    });`,
    `for (var i = 0; i < mods.length; i++) {
      const mod = mods[i];
      if (typeof mod !== "string" && !Array.isArray(mod))
        for (const key in mod) if (${isWanted}) { const ${describe}; if (desc) ${define} }
    }`,
  ];
  const results = ["to", `Object.defineProperty(to, Symbol.toStringTag, { value: "Module" })`];
  return loops.flatMap((loop) => results.map((result) => `(to, mods) => { ${loop} return Object.freeze(${result}); }`));
}

function templates(): [string, BundlerHelper][] {
  return [
    ...copyTemplates().map((text): [string, BundlerHelper] => [text, { kind: "copy-properties" }]),
    ...mergeTemplates().map((text): [string, BundlerHelper] => [text, { kind: "merge-namespaces" }]),
    ...[false, true].flatMap(wrapperTemplates),
    ...[false, true].flatMap(interopTemplates),
    ...compilerTemplates(),
  ];
}

const TABLE = new ShapeTable(templates, /"exports"|"__esModule"|"default"|"enumerable"|=\(\$0,number "0"\)/);

/** Tells which of a bundler's helpers a call runs. */
export class Helpers extends Recogniser<BundlerHelper> {
  constructor() {
    super(TABLE);
  }
}
