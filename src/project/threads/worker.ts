// What a worker thread can be asked to do. Each export takes and gives plain data.
export { rewriteFile } from "../rewrite-file.js";
export { summariseFile, visitFile } from "../linking/visit-file.js";
