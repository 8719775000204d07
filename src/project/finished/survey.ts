// What a minifier has to be told about a finished file, and what its output is checked for.
import { type Options, parse, type Token, tokTypes } from "acorn";
import { isLicence } from "../../syntax/annotations.js";

export interface Survey {
  isModule: boolean;
  /**
   * 5, or the year of the newest syntax in it that a minifier might add more of. Other syntax proves nothing: a build
   * for ES2015 keeps its `import()`, and there are browsers that have that but not `?.`.
   */
  ecma: number;
  /** Licences, and comments that name the file for a debugger. */
  comments: string[];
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
const DEBUG_COMMENT = /^\/\/[#@] (?:debugId|chunkId|sourceURL)=/;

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
  const found: Survey = { isModule, ecma, comments: [], mentionsExports: false, hasLongNames: false };
  let previous: Token["type"] | undefined;
  const onToken = ({ type, start, end }: Token): void => {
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
  const onComment = (_isBlock: boolean, _text: string, start: number, end: number): void => {
    const comment = code.slice(start, end);
    if (!comment.startsWith("#!") && (isLicence(comment) || DEBUG_COMMENT.test(comment))) found.comments.push(comment);
  };
  parse(code, { ...reading, allowHashBang: true, allowReturnOutsideFunction: !isModule, onToken, onComment });
  return found;
}
