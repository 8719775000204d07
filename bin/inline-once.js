#!/usr/bin/env node
import module from "node:module";

// From Node 22.1 on, this keeps compiled code between runs. It only serves what is loaded after it.
module.enableCompileCache?.();
const { main } = await import("../dist/bundle/main.js");

// All output has been awaited. Left to end by itself, Node would first take its heap apart.
process.exit(await main(process.argv.slice(2)));
