// Parses a built file for the facts that set a minifier's options. Its output is checked against the same facts.
import { type Comment, type Options, parse, type Program, type Token, tokTypes } from "acorn";
import { isLicence } from "../../syntax/annotations.js";

/** A text as acorn has read it. */
export interface Parsed {
  code: string;
  program: Program;
  comments: Comment[];
}

export interface Survey extends Parsed {
  isModule: boolean;
  /**
   * The newest edition of the language that the output may use: 5, or a year. It follows only the syntax that minifiers
   * introduce, such as `?.`. Other syntax says nothing about the target: a build
   * for ES2015 keeps its `import()`, and there are browsers that have that but not `?.`.
   */
  ecma: number;
  /** Licences, and comments that tell a debugger or a browser extension about the file. */
  notices: string[];
  /** The variables of a script that other scripts can assign to. */
  globals: string[];
  /** It has an `import` or `export` declaration. */
  hasModuleDeclaration: boolean;
  /** The tokens that hold a character beyond ASCII. */
  beyondAscii: { regExps: Token[]; others: Token[] };
  isMinified: boolean;
  /** It names `exports` or `module`, and not as a property. */
  referencesExports: boolean;
}

const YEAR_OF_OPERATOR = new Map([
  ["**", 2016],
  ["**=", 2016],
  ["?.", 2020],
  ["??", 2020],
  ["??=", 2021],
  ["||=", 2021],
  ["&&=", 2021],
]);
const YEAR_OF_BARE_CATCH = 2019;
/** Formatted code has a space before most `{` and `=`. Minified code has none, except in a banner or wrapper. */
const MAX_SPACED_SHARE = 0.05;
const PRAGMA = /^\/\/[#@] \w+=/;
const READ_BY_TOOL = /^\/\/[#@] (?:debugId|chunkId|sourceURL)=|==UserScript==/;
const NOT_ASCII = /[^\0-\x7f]/;

/**
 * Throws a `SyntaxError` for what is not plain JavaScript. Without `isModule`, a text is a module if it is no valid
 * script.
 */
export function survey(code: string, isModule: boolean | undefined): Survey {
  const readings: Options[] = [
    ...(isModule ? [] : [{ ecmaVersion: 5 } as const, { ecmaVersion: "latest" } as const]),
    ...(isModule === false ? [] : [{ ecmaVersion: "latest", sourceType: "module" } as const]),
  ];
  let failure: unknown;
  for (const reading of readings) {
    try {
      return surveyAs(code, reading);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      failure = error;
    }
  }
  throw failure;
}

function surveyAs(code: string, reading: Options): Survey {
  const isModule = reading.sourceType === "module";
  const ecma = reading.ecmaVersion === 5 ? 5 : 2015;
  const found = { isModule, ecma, referencesExports: false };
  const beyondAscii: Survey["beyondAscii"] = { regExps: [], others: [] };
  const mayNotBeAscii = NOT_ASCII.test(code);
  let [spaced, spaceable] = [0, 0];
  let previous: Token["type"] | undefined;
  const onToken = (token: Token): void => {
    const { type, start, end } = token;
    if (mayNotBeAscii && NOT_ASCII.test(code.slice(start, end))) {
      beyondAscii[type === tokTypes.regexp ? "regExps" : "others"].push(token);
    }
    if (type === tokTypes.braceL || type === tokTypes.eq) {
      spaceable++;
      if (code[start - 1] === " ") spaced++;
    }
    if (type === tokTypes.name) {
      const name = code.slice(start, end);
      found.referencesExports ||=
        (name === "exports" || name === "module") && previous !== tokTypes.dot && code[end] !== ":";
    } else if (type === tokTypes.braceL && previous === tokTypes._catch) {
      found.ecma = Math.max(found.ecma, YEAR_OF_BARE_CATCH);
    } else if (end - start <= 3 && type !== tokTypes.template && type !== tokTypes.invalidTemplate) {
      found.ecma = Math.max(found.ecma, YEAR_OF_OPERATOR.get(code.slice(start, end)) ?? 0);
    }
    previous = type;
  };
  const onComment: Comment[] = [];
  const leniency = { allowHashBang: true, allowReturnOutsideFunction: !isModule };
  const program = parse(code, { ...reading, ...leniency, onToken, onComment });
  return {
    ...found,
    ...{ code, program, comments: onComment, beyondAscii },
    notices: paragraphsOf(onComment, code).filter((comment) => isLicence(comment) || READ_BY_TOOL.test(comment)),
    globals: isModule ? [] : assignableNamesOf(program),
    hasModuleDeclaration: program.body.some(({ type }) => /^(?:Import|Export)/.test(type)),
    isMinified: spaced <= MAX_SPACED_SHARE * spaceable,
  };
}

// Joins line comments on consecutive lines, which are one text:
//   // Copyright 2020 The Authors
//   // Permission is hereby granted …
function paragraphsOf(comments: readonly Comment[], code: string): string[] {
  const paragraphs: string[] = [];
  let endOfProse: number | undefined;
  for (const { start, end } of comments) {
    const text = code.slice(start, end);
    const isProse = text.startsWith("//") && !PRAGMA.test(text);
    const continues = isProse && endOfProse !== undefined && /^\r?\n[ \t]*$/.test(code.slice(endOfProse, start));
    if (!text.startsWith("#!")) paragraphs.push(continues ? `${paragraphs.pop()}\n${text}` : text);
    endOfProse = isProse ? end : undefined;
  }
  return paragraphs;
}

/**
 * Top-level functions, classes and variables. Names in patterns are left out, since no minifier assumes their values.
 */
function assignableNamesOf({ body }: Program): string[] {
  return body.flatMap((statement) => {
    if (statement.type === "FunctionDeclaration" || statement.type === "ClassDeclaration") return statement.id.name;
    if (statement.type !== "VariableDeclaration" || statement.kind === "const") return [];
    return statement.declarations.flatMap(({ id }) => (id.type === "Identifier" ? id.name : []));
  });
}
