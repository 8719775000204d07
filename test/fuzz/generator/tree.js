// A generated program is a tree of text, not a syntax tree: strings, and nodes whose `parts` are more of the same.
// The nodes say what the shrinker may do. It drops the items of a list, and replaces an expression or statement by a
// smaller one; plain strings it cannot take apart, which is how an annotation stays with what makes it true.

/** How tightly an expression binds. Values have no types, so operators of one level may group as they like. */
export const SEQUENCE = 0;
export const ASSIGNMENT = 1;
export const OPERATOR = 2;
export const PRIMARY = 3;

/** Stand-ins for what the layout decides: a line break that may be a space, and a semicolon that may be left out. */
export const BREAK = "\ue000";
export const END = "\ue001";

function tag(kind, level) {
  return (strings, ...holes) => {
    const parts = [strings[0]];
    holes.forEach((hole, index) => parts.push(hole, strings[index + 1]));
    return { kind, level, parts };
  };
}

export const text = tag("text");
export const statement = tag("statement");
export const sequence = tag("expression", SEQUENCE);
export const loose = tag("expression", ASSIGNMENT);
export const operation = tag("expression", OPERATOR);
export const primary = tag("expression", PRIMARY);

// A slot gets parentheses when it is printed, and only if what stands in it by then needs them.
const slot = (level, forbiddenStart) => (node) => ({ kind: "slot", level, forbiddenStart, parts: [node] });
export const item = slot(ASSIGNMENT);
export const operand = slot(OPERATOR);
export const tight = slot(PRIMARY);
export const arrowBody = slot(ASSIGNMENT, /^(\/\*.*?\*\/ )*\{/);
const opening = slot(SEQUENCE, /^(\/\*.*?\*\/ )*(\{|function\b|class\b|async function\b)/);

export const commas = (parts) => ({ kind: "list", separator: ", ", parts });
export const lines = (parts) => ({ kind: "list", separator: BREAK, parts });
export const braces = (node) => ({ kind: "braces", parts: [node] });

export const evaluate = (expression) => statement`${opening(expression)}${END}`;
export const logged = (expression) => statement`log(${item(expression)})${END}`;
export const guarded = (node) => statement`try ${braces(node)} catch (e) { log(e); }`;
