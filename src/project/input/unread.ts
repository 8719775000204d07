// Templates and other files that the tool does not parse, although they can call the program's methods.
import { readText } from "../files/encoding.js";

const UNREAD =
  /\.(?:vue|svelte|astro|mdx|marko|coffee|x?html?|ejs|hbs|handlebars|mustache|njk|pug|liquid|twig|erb|php|d\.[cm]?ts)$/i;

export function isUnread(file: string): boolean {
  return UNREAD.test(file);
}

/** The text of a file, or an empty text if it cannot be read. */
export function readUnread(file: string): string {
  try {
    return readText(file);
  } catch {
    return "";
  }
}
