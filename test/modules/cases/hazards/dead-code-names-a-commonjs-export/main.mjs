// Node finds these names by reading the other file, and refuses an import of one that it does not find.
import { dump, hook, probe, run, trace } from "./tools.cjs";
console.log(dump, hook, probe, run, trace);
