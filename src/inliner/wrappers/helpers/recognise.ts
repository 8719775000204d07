// Tells which of a bundler's helpers a call runs.
import { Recogniser, ShapeTable } from "../../shapes/recogniser.js";
import { templates, type BundlerHelper } from "./templates.js";

const TABLE = new ShapeTable(templates, /"exports"|"__esModule"|"default"|"enumerable"|=\(\$0,number "0"\)/);

export class Helpers extends Recogniser<BundlerHelper> {
  constructor() {
    super(TABLE);
  }
}
