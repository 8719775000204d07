#!/usr/bin/env node
import module from "node:module";

// From Node 22.1 on, this keeps compiled code between runs. It has to come before the import.
module.enableCompileCache?.();

const { main } = await import("../dist/bundle/main.js");
process.exitCode = await main(process.argv.slice(2));
