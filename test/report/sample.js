// A report of any size, as the renderers get it.
import { REASONS } from "../../dist/inliner/reasons.js";
import { packagesOf } from "../../dist/report/packages.js";

/** Text that means something in HTML, in Markdown and to a terminal. */
export const HOSTILE = "</script><img src=x onerror=alert(1)>|`*_[a](b)\u001b[31m";

const REASON_CODES = Object.keys(REASONS);

export function sampleFile(path, { name = "helper", entries = 1, saving = 10, code = "run();" } = {}) {
  const each = (make) => Array.from({ length: entries }, (_, index) => make(index, { line: index + 1, column: 1 }));
  const excerpt = { before: `function f() {\n  ${code}\n}\nf();`, after: code };
  return {
    path,
    status: "rewritten",
    sizes: { before: { raw: 3000, compressed: 1000 }, after: { raw: 2900, compressed: 1000 - saving } },
    inlined: each((index, position) => ({ name: name + index, kind: "function", form: "block", position, excerpt })),
    kept: each((index, position) => {
      const reason = REASON_CODES[index % REASON_CODES.length];
      return { name: `${name}Kept${index}`, reason, message: REASONS[reason].why, position };
    }),
    warnings: [],
  };
}

export function sampleReport(files) {
  const sum = (when, kind) => files.reduce((total, file) => total + file.sizes[when][kind], 0);
  const totalOf = (when) => ({ raw: sum(when, "raw"), compressed: sum(when, "compressed") });
  const total = { before: totalOf("before"), after: totalOf("after") };
  return { measure: { compression: "gzip" }, files, total, packages: packagesOf(files), budgets: [], warnings: [] };
}
