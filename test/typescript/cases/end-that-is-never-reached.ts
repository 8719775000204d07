function decode(kind: "text" | "count"): unknown {
  switch (kind) {
    case "text":
      return "a";
    case "count":
      return 1;
  }
}
export function run(kind: "text" | "count"): unknown {
  if (kind.length > 0) return decode(kind);
  return null;
}
console.log(run("text"));
