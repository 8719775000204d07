// absent: title
// present: Badge
import { createElement, type ReactNode } from "react";
function Badge({ children }: { children: ReactNode }) {
  return <b>{children}</b>;
}
function title(text: string): string {
  return text.toUpperCase();
}
function row(Tag: "li" | "p", text: string) {
  return <Tag lang="two
    lines">{text}</Tag>;
}
const GAP = 4;
export function Page() {
  const Tag = "main";
  return (
    <Tag data-gap={GAP}>
      <Badge>{title("a")}</Badge> {row("p", "b")}
    </Tag>
  );
}
console.log(JSON.stringify(Page()), typeof createElement);
