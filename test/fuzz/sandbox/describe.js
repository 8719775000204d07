import { types } from "node:util";

/**
 * Makes a function that puts a value into words without running any of its code. Objects are numbered as they are
 * first seen, so the words show identity too.
 */
export function createDescriber({ global, showsNames }) {
  const numbers = new Map();

  function describe(value, depth = 0) {
    if (typeof value === "string") return JSON.stringify(value);
    if (typeof value === "bigint") return `${value}n`;
    if (Object(value) !== value) return Object.is(value, -0) ? "-0" : String(value);
    if (value === global) return "global";
    if (types.isNativeError(value)) return value.name;
    if (!numbers.has(value)) numbers.set(value, numbers.size + 1);
    return `#${numbers.get(value)} ${kindOf(value)}${depth < 3 ? propertiesOf(value, depth + 1) : ""}`;
  }

  function kindOf(value) {
    if (typeof value === "function") return `function ${showsNames ? describe(value.name) : ""}/${value.length}`;
    if (types.isBoxedPrimitive(value)) return `boxed ${describe(value.valueOf())}`;
    return Object.prototype.toString.call(value).slice("[object ".length, -1);
  }

  function propertiesOf(object, depth) {
    const entries = Object.keys(object).map((key) => {
      const descriptor = Object.getOwnPropertyDescriptor(object, key);
      return `${key}: ${"value" in descriptor ? describe(descriptor.value, depth) : "accessor"}`;
    });
    return entries.length > 0 ? ` { ${entries.join(", ")} }` : "";
  }

  return describe;
}
