// The last step of the build: joins the inliner's several hundred modules into a few files in dist/bundle/, for the
// command line and for workers. Loading the modules one by one would be half of a small run.
import { build } from "rolldown";

await build({
  input: {
    main: "./dist/cli/main.js",
    worker: "./dist/project/threads/worker.js",
    "plugin-tasks": "./dist/plugins/tasks/run.js",
  },
  platform: "node",
  // Packages stay where they are installed.
  external: /^(?:node:|@|[a-z][\w-]+(?:\/|$))/,
  // As deep as dist/project/, so that the relative URL of package.json still holds.
  output: { dir: "dist/bundle", cleanDir: true },
});
