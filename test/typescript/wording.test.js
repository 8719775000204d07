// What a reader sees of typed code: its casts, and the reasons for what stays.
import { expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { lines, rewrite } from "../modules/support.js";

test.each([
  ["an argument", "function f(a: Size) { run(a); }", "f(size as Size);"],
  ["a result", "function f(): Size { return run() as Size; }", "use(f());"],
  ["a call", "function f(): Size { return run(); }", "use(f() as Size);"],
  ["a union", "function f(): Size | null { return run() as Size|null; }", "use(f());"],
  ["a chain", "function f(a: Size): Size { return a; }\nfunction g(a: Size): Size { return f(a); }", "use(g(size));"],
])("the cast of %s is not doubled", (_, ...texts) => {
  const { code } = inline(lines("export type Size = number;", ...texts), { filename: "a.ts", all: true });
  expect(code).not.toContain("function");
  expect(code.match(/as Size/g)).toHaveLength(1);
});

test.each([
  ["is named in a type", "export type Props = typeof Row;\nexport const list = <Row n={1} />;"],
  ["is passed on", "export const Quick = memo(Row);"],
  ["is called", "export const row = Row({ n: 1 });"],
])("a component that %s stays as one", (_, use) => {
  const source = lines("interface Own { n: number }", "function Row({ n }: Own) { return <li>{n}</li>; }", use);
  expect(inline(source, { filename: "a.tsx" }).kept).toMatchObject([{ name: "Row", reason: "component" }]);
});

test("so does one that another file uses", async () => {
  const { reasons } = await rewrite(
    {
      "row.tsx": lines("interface Own { n: number }", "export function Row({ n }: Own) { return <li>{n}</li>; }"),
      "main.tsx": lines('import { Row } from "./row";', "export const list = <Row n={1} />;"),
    },
    { entry: "main.tsx" },
  );
  expect(reasons("row.tsx")).toEqual({ Row: "component" });
});
