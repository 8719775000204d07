// Builds `main.js` in the working directory into `dist/`. It takes `{ plugin, alias, ...rolldownOptions }` as JSON.
import { build } from "vite";
import inlineOnce from "../../../dist/plugins/vite.js";

const { plugin, alias, ...settings } = JSON.parse(process.argv[2]);
await build({
  configFile: false,
  logLevel: "error",
  resolve: { alias: alias && [{ find: /^react$/, replacement: alias }] },
  plugins: plugin ? [inlineOnce(plugin)] : [],
  build: { assetsDir: "", rolldownOptions: { input: "main.js", output: { entryFileNames: "main.js" }, ...settings } },
});
