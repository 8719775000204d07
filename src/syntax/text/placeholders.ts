const NAME = "[A-Z][A-Z0-9_]*";
const FORMS = [
  `__${NAME}__`,
  String.raw`\$${NAME}\b`,
  String.raw`\$\{${NAME}\b`,
  `%${NAME}%`,
  String.raw`\{\{\s*${NAME}\s*\}\}`,
  String.raw`#\{${NAME}\}#`,
  `@${NAME}@`,
];
const PLACEHOLDER = new RegExp(FORMS.join("|"));

// A deployment script replaces such names in the built files, so the value of the string is not known yet:
//   const settings = { beta: "__BETA__" };  if (settings.beta === "true") startBeta();
export function hasPlaceholder(value: unknown): boolean {
  return typeof value === "string" && PLACEHOLDER.test(value);
}
