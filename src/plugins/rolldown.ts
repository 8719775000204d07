// One plugin serves both, and tells them apart while it runs.
export { default } from "./rollup.js";
