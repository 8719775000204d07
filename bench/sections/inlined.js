// How many functions go under `--all`, and in which form.
import { count, table } from "../format.js";
import { rewrite } from "../rewrite.js";

const COLUMNS = {
  Expression: ["expression"],
  Block: ["block"],
  "Inlined at a call": ["expression", "block"],
  Moved: ["move"],
  Removed: ["removed"],
};

export const defaultFiles = ["classic"];

export function measure({ files }) {
  const formsByFile = files.map((file) =>
    rewrite(file, { all: true })
      .inlined.filter(({ kind }) => kind === "function")
      .map(({ form }) => form),
  );
  const row = (label, forms) => [
    label,
    ...Object.values(COLUMNS).map((wanted) => count(forms.filter((form) => wanted.includes(form)).length)),
  ];
  const rows = [...files.map(({ id }, index) => row(id, formsByFile[index])), row("Total", formsByFile.flat())];
  return { text: table(["File", ...Object.keys(COLUMNS)], rows) };
}
