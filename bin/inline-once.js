#!/usr/bin/env node
import module from "node:module";
import { loadBundled } from "../dist/project/bundled.js";

// From Node 22.1 on, this keeps compiled code between runs. It has to come before the loading.
module.enableCompileCache?.();

// All output has been awaited. Left to end by itself, Node would first take its heap apart.
process.exit(await loadBundled("main.cjs").main(process.argv.slice(2)));
