/** Whether a file of this name holds code that can be rewritten. */
export function isCodeFile(filename: string): boolean {
  return /\.[cm]?js$/i.test(filename);
}
