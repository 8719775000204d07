import type { WebpackPluginInstance } from "webpack";
import type { PluginOptions } from "../options.js";
import { webpackPlugin } from "./webpack/plugin.js";

/** The plugin for webpack 5. It leaves the development mode and server alone. */
export default function inlineOnce(options: PluginOptions = {}): WebpackPluginInstance {
  return webpackPlugin(options);
}
