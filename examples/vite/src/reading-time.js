const WORDS_PER_SECOND = 4;

function countWords(text) {
  return text.trim().split(/\s+/).length;
}

export function readingTime(text) {
  return `${Math.ceil(countWords(text) / WORDS_PER_SECOND)} s to read`;
}
