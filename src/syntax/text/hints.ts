// Advice to go with a syntax error.
import type { Language } from "../language.js";

export function hintFor(text: string, offset: number, language: Language): string | undefined {
  const cause = likelyCause(text, offset, language);
  return cause && `${cause} To copy the file unchanged, pass --keep-going.`;
}

/** The likely cause of a syntax error at an offset, where the text looks like a language that cannot be read. */
function likelyCause(text: string, offset: number, language: Language): string | undefined {
  const lineEnd = text.indexOf("\n", offset);
  const line = text.slice(text.lastIndexOf("\n", offset) + 1, lineEnd < 0 ? undefined : lineEnd).slice(0, 500);
  const rest = text.slice(offset, offset + 80);
  const isTyped = language === "ts" || language === "tsx";
  if (!isTyped && /@(?:no)?flow\b/.test(text.slice(0, 3000)))
    return "The file has Flow annotations, which cannot be read: strip them first.";
  const declaresType = /^\s*(?:export |import )?(?:opaque )?(?:type(?:of)?|interface|enum) [\w{]/.test(line);
  if (!isTyped && (declaresType || /^\??:|^(?:as|satisfies) /.test(rest) || /function\s*[\w$]*</.test(line)))
    return "This looks like a Flow or TypeScript annotation. Flow cannot be read, and TypeScript needs a .ts or .tsx name.";
  if (!isTyped && rest.startsWith("@")) return "This looks like a decorator, which is only read in TypeScript files.";
  if (language === "ts" && /<\/[\w.]*>|\/>/.test(line)) return "This looks like JSX, which needs a .tsx name.";
  if (/^assert\s*\{/.test(rest)) return "Import assertions are now written `with { … }`.";
  if (/\bimport[ .](?:defer|source)\b|\|>|::|\baccessor\s/.test(line))
    return "This looks like a proposal that is not yet standard JavaScript.";
  return undefined;
}
