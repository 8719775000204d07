// Finds the variables of a minified text whose name is one letter, and which of them may not share a letter.
import type { Binding } from "../analysis/binding.js";
import type { Facts } from "../analysis/facts.js";
import { append } from "../syntax/collections.js";
import { isFunction, type Identifier, type Node } from "../syntax/tree/nodes.js";

export interface Variable {
  /** The character code of its name in the input. */
  original: number;
  /** The same in the output, or 0 while it has none. */
  letter: number;
  /** The offsets of its identifiers. */
  offsets: number[];
  /** The variables that would capture a use of it, or the other way round, if they had its name. */
  rivals: Variable[];
}

export interface Variables {
  /** Those that may take another letter. Outer scopes come first, and in a scope the variables with the most uses. */
  renamable: Variable[];
  /** The character codes of the names that they may take. */
  alphabet: number[];
}

/** Without `$` and `_`, which minifiers are often told to leave alone. */
const LETTERS = [..."etnrialosucdfpmhgvybxwkjzqSCTEDOAMNPFILRBVHUWGKJYXZQ"];

export function variablesOf(facts: Facts): Variables {
  // In sloppy code a function in a block also declares its name around that block, with no binding to show it:
  //   function f(a) { { function b() {} } return a; }
  const alphabet = new Set(LETTERS.filter((letter) => !facts.unboundNames.has(letter)));
  const bindings = [...facts.globals.values(), ...facts.bindings].filter(({ name }) => alphabet.has(name));
  const entries = bindings.map((binding) => {
    const identifiers = [...binding.declarations, ...binding.uses];
    const letter = binding.name.charCodeAt(0);
    const variable: Variable = { original: letter, letter, offsets: identifiers.map(({ start }) => start), rivals: [] };
    return { binding, identifiers, variable, scope: scopeOf(binding) };
  });

  const declared = new Map<Node, Variable[]>();
  for (const { variable, scope } of entries) {
    for (const sibling of declared.get(scope) ?? []) addRivals(variable, sibling);
    append(declared, scope, variable);
  }
  for (const { variable, scope, identifiers } of entries) {
    const crossed = new Set([scope]);
    for (const identifier of identifiers) {
      for (let at = identifier.parent; at && !crossed.has(at); at = at.parent) {
        const inner = declared.get(at);
        if (inner) crossed.add(at);
        for (const other of inner ?? []) addRivals(variable, other);
      }
    }
  }

  const renamable = entries
    .filter(({ binding, identifiers }) => !isSeenFromOutside(binding) && identifiers.every(isOnlyVariableName))
    .sort(
      (a, b) =>
        a.scope.start - b.scope.start || b.scope.end - a.scope.end || b.identifiers.length - a.identifiers.length,
    );
  return {
    renamable: renamable.map(({ variable }) => variable),
    alphabet: [...alphabet].map((letter) => letter.charCodeAt(0)),
  };
}

function addRivals(a: Variable, b: Variable): void {
  a.rivals.push(b);
  b.rivals.push(a);
}

// A parameter and a variable at the top of the body cannot share a name, even if neither is used:
//   function f(a) { let b; }    try {} catch (a) { let b; }
function scopeOf({ scope }: Binding): Node {
  const { parent } = scope;
  const isBody = scope.type === "BlockStatement" && parent && (isFunction(parent) || parent.type === "CatchClause");
  return isBody ? parent : scope;
}

/** By `eval` or `with`, or at the top level by an importer, another script or a footer. */
function isSeenFromOutside({ scope, hiddenUse, nameReader }: Binding): boolean {
  return scope.type === "Program" || hiddenUse !== undefined || nameReader !== undefined;
}

// A shorthand is a key too, and an escape is longer than a letter:
//   ({ a })    const { a = 1 } = options;    \u0061
function isOnlyVariableName({ parent, start, end }: Identifier): boolean {
  const property = parent?.type === "AssignmentPattern" ? parent.parent : parent;
  return end === start + 1 && !(property?.type === "Property" && property.shorthand && property.start === start);
}
