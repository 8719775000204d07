// The plugin for Rollup serves Rolldown too, and tells the two apart while it runs.
export { default } from "./rollup.js";
