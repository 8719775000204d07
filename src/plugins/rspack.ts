import type { RspackPluginInstance } from "@rspack/core";
import type { PluginOptions } from "../options.js";
import { webpackPlugin } from "./webpack/plugin.js";

/** The plugin for Rspack. It leaves the development mode and server alone. */
export default function inlineOnce(options: PluginOptions = {}): RspackPluginInstance {
  // Rspack declares webpack's interface with classes of its own.
  return webpackPlugin(options) as unknown as RspackPluginInstance;
}
