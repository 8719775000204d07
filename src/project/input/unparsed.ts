// Templates and other files that the tool does not parse, although they can call the program's methods.

const UNPARSED_FILE =
  /\.(?:vue|svelte|astro|mdx|marko|coffee|x?html?|ejs|hbs|handlebars|mustache|njk|pug|liquid|twig|erb|php|d\.[cm]?ts)$/i;

export function isUnparsedFile(file: string): boolean {
  return UNPARSED_FILE.test(file);
}
