// Gets the whole corpus. The benchmark gets what it needs by itself; this is for work on the inputs.
import { corpus, corpusFolder, fetchFiles, packageFolder } from "./corpus.js";

await fetchFiles(corpus);
console.log(`${corpus.length} files are in ${corpusFolder}, and the modern packages in ${packageFolder("")}`);
