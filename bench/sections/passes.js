// Whether one pass is enough: how often another round is asked for, and whether a second run changes anything.
import { basename } from "node:path";
import { inline } from "../../dist/index.js";
import { count, table } from "../format.js";
import { POLICIES, rewrite } from "../rewrite.js";

export const defaultFiles = ["classic", "modern"];

export function measure({ files }) {
  const results = POLICIES.flatMap(({ policy, all }) =>
    files.map((file) => {
      const causes = new Set();
      const { code, inlined } = rewrite(file, { all, onRoundRequest: (cause) => causes.add(cause) });
      const isSettled = inline(code, { filename: basename(file.path), all }).code === code;
      return { file, policy, changes: inlined.length, causes: [...causes], isSettled };
    }),
  );
  const means = POLICIES.map(({ policy }) => {
    const group = results.filter((result) => result.policy === policy);
    const share = (test) => `${group.filter(test).length} of ${group.length}`;
    const changes = group.reduce((sum, result) => sum + result.changes, 0);
    return [policy, count(changes), share(({ causes }) => causes.length > 0), share(({ isSettled }) => !isSettled)];
  });
  const rows = results.map(({ file, policy, changes, causes }) => [file.id, policy, causes.join(", "), count(changes)]);
  return {
    text: table(["Policy", "Changes", "Ask for another round", "Change on a second run"], means),
    details: table(["File", "Policy", "Causes of another round", "Changes"], rows, 3),
    problems: results
      .filter(({ isSettled }) => !isSettled)
      .map(({ file, policy }) => `a second run changes ${file.id} (${policy})`),
  };
}
