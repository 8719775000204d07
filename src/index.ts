export { inline } from "./inline.js";
export type { ReasonCode } from "./inliner/reasons.js";
export { OptionError, SourceError } from "./syntax/errors.js";
export type { Position } from "./syntax/position.js";
export type * from "./types.js";
