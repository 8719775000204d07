/* global DEBUG */

function trace(message) {
  console.error(`slugify: ${message}`);
}

function withoutAccents(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "");
}

function wordsOf(text) {
  return text.toLowerCase().match(/[a-z0-9]+/g) ?? [];
}

export function slugify(title) {
  if (DEBUG) trace(title);
  const plain = withoutAccents(title);
  return wordsOf(plain).join("-");
}
