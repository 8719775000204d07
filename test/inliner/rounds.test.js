import { expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";

function rewrite(source) {
  const causes = [];
  const { code } = inline(source, { filename: "a.cjs", onRoundRequest: (cause) => causes.push(cause) });
  expect(inline(code, { filename: "a.cjs" }).code).toBe(code);
  return { code, causes };
}

const PROGRAM = "const unit = 2;\nconsole.log(unit);\n";

test("a read of `callee` that stays asks for no further round", () => {
  const { code, causes } = rewrite(`${PROGRAM}exports.isArguments = (value) => "callee" in value;\n`);
  expect(code).toContain("console.log(2)");
  expect(causes).toEqual([]);
});

test("the last read of `callee` asks for a round when it goes", () => {
  const { code, causes } = rewrite(`${PROGRAM}function unused() { return arguments.callee; }\n`);
  expect(code).not.toContain("callee");
  expect(causes).toEqual(["callee"]);
});
