// The files that can reach a method, and are not read as code.
import { readText } from "../files/encoding.js";

const UNREAD =
  /\.(?:vue|svelte|astro|mdx|marko|coffee|x?html?|ejs|hbs|handlebars|mustache|njk|pug|liquid|twig|erb|php|d\.[cm]?ts)$/i;

export function isUnread(file: string): boolean {
  return UNREAD.test(file);
}

/** A file that is not there spells nothing. */
export function readUnread(file: string): string {
  try {
    return readText(file);
  } catch {
    return "";
  }
}
