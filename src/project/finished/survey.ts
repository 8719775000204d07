// What a minifier has to be told about a finished file, and what its output is checked for.
import { type Comment, type Options, parse, type Program, type Token, tokTypes } from "acorn";
import { isLicence } from "../../syntax/annotations.js";

export interface Survey {
  isModule: boolean;
  /**
   * 5, or the year of the newest syntax in it that a minifier might add more of. Other syntax proves nothing: a build
   * for ES2015 keeps its `import()`, and there are browsers that have that but not `?.`.
   */
  ecma: number;
  /** Licences, and comments that tell a debugger or a browser extension about the file. */
  comments: string[];
  /** The variables of a script that other scripts can assign to. */
  globals: string[];
  /** It has an `import` or `export` declaration. */
  hasModuleDeclaration: boolean;
  /** Its strings and names are spelled in ASCII. Minifiers leave comments and regular expressions as they are. */
  isAscii: boolean;
  isMinified: boolean;
  /** It names `exports` or `module`, and not as a property. */
  mentionsExports: boolean;
  /** Some function or class has a name that no minifier would have given it. */
  hasLongNames: boolean;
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
const LONGEST_MANGLED_NAME = 3;
/** Minified code has longer lines than this on average, even between licences, unless it is short. */
const MINIFIED_LINE_LENGTH = 200;
const PRAGMA = /^\/\/[#@] \w+=/;
const READ_BY_TOOL = /^\/\/[#@] (?:debugId|chunkId|sourceURL)=|==UserScript==/;
const NOT_ASCII = /[^\0-\x7f]/;

/** Throws a `SyntaxError` for what is not plain JavaScript. Left open, `isModule` holds where it can be no script. */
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
      failure = error;
    }
  }
  throw failure;
}

function surveyAs(code: string, reading: Options): Survey {
  const isModule = reading.sourceType === "module";
  const ecma = reading.ecmaVersion === 5 ? 5 : 2015;
  const found = { isModule, ecma, mentionsExports: false, hasLongNames: false, isAscii: true };
  const mayNotBeAscii = NOT_ASCII.test(code);
  let hasSpacing = false;
  let previous: Token["type"] | undefined;
  const onToken = ({ type, start, end }: Token): void => {
    if (mayNotBeAscii && type !== tokTypes.regexp) found.isAscii &&= !NOT_ASCII.test(code.slice(start, end));
    hasSpacing ||= (type === tokTypes.braceL || type === tokTypes.eq) && code[start - 1] === " ";
    if (type === tokTypes.name) {
      const name = code.slice(start, end);
      const isDeclared = previous === tokTypes._function || previous === tokTypes._class;
      found.hasLongNames ||= isDeclared && name.length > LONGEST_MANGLED_NAME;
      found.mentionsExports ||=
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
    comments: paragraphsOf(onComment, code).filter((comment) => isLicence(comment) || READ_BY_TOOL.test(comment)),
    globals: isModule ? [] : assignableNamesOf(program),
    hasModuleDeclaration: program.body.some(({ type }) => /^(?:Import|Export)/.test(type)),
    isMinified: !hasSpacing || code.length > MINIFIED_LINE_LENGTH * code.split("\n").length,
  };
}

// Line comments on lines that follow one another are one text:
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

/** No minifier takes the value of a name in a pattern for known. */
function assignableNamesOf({ body }: Program): string[] {
  return body.flatMap((statement) => {
    if (statement.type === "FunctionDeclaration" || statement.type === "ClassDeclaration") return statement.id.name;
    if (statement.type !== "VariableDeclaration" || statement.kind === "const") return [];
    return statement.declarations.flatMap(({ id }) => (id.type === "Identifier" ? id.name : []));
  });
}
