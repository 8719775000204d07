// The rewritten lodash and moment must answer as the originals do.
import { compileFunction } from "node:vm";
import { count, table } from "../format.js";
import { askLodash, askMoment } from "../questions.js";
import { POLICIES, rewrite } from "../rewrite.js";

const ASKERS = { lodash: askLodash, moment: askMoment };

export const fixedFiles = ["classic/lodash", "classic/moment"];

export function measure({ files }) {
  const problems = [];
  const rows = files.flatMap((file) =>
    POLICIES.map(({ policy, all }) => {
      const { source, code } = rewrite(file, { all });
      const [expected, actual] = [source, code].map((text) => ASKERS[file.name](load(text)));
      const questions = [...new Set([...expected.keys(), ...actual.keys()])];
      const wrong = questions.filter((question) => actual.get(question) !== expected.get(question));
      for (const question of wrong.slice(0, 3)) {
        problems.push(`${file.name}, ${policy}: ${question} was ${expected.get(question)}, is ${actual.get(question)}`);
      }
      return [file.id, policy, count(questions.length), count(wrong.length)];
    }),
  );
  return { text: table(["File", "Policy", "Calls", "Different answers"], rows, 2), problems };
}

function load(code) {
  const module = { exports: {} };
  compileFunction(code, ["module", "exports"]).call(module.exports, module, module.exports);
  return module.exports;
}
