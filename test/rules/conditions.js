// Finds the conditions that the safety rules are made of by their shape, and gives each a switch.
import { parse } from "acorn";
import { ancestor } from "acorn-walk";
import MagicString from "magic-string";

/**
 * The conditions in a module, in source order. `off` is the truth value with which one no longer has a say.
 * @returns {{ start: number, end: number, off: boolean, owner: string, text: string }[]}
 */
export function findConditions(code) {
  const found = new Map();
  const add = (parts, ancestors) => {
    for (const { node, off } of parts) {
      // `const mayThrow = a || b;` is two conditions.
      const value = valueOf(node, ancestors);
      const inner = value ? partsOf(value, off) : [];
      if (inner.length > 1) add(inner, ancestors);
      if (inner.length > 1 || node.type === "ObjectExpression" || node.name === "undefined") continue;
      const { start, end } = node;
      const text = code.slice(start, end).replace(/\s+/g, " ");
      found.set(node, { start, end, off, owner: ownerOf(ancestors), text });
    }
  };
  ancestor(parse(code, { ecmaVersion: "latest", sourceType: "module" }), {
    // if (a || b) return "reason";
    IfStatement({ test, consequent }, _, ancestors) {
      if (isGuarded(consequent)) add(partsOf(test, false), ancestors);
    },
    // a ? RUNS_CODE : 0
    ConditionalExpression({ test, consequent, alternate }, _, ancestors) {
      if (isFlag(consequent) !== isFlag(alternate)) add(partsOf(test, isFlag(alternate)), ancestors);
    },
    // body.dependsOnMode ||= a || b;
    AssignmentExpression({ operator, right }, _, ancestors) {
      if (operator === "||=") add(partsOf(right, false), ancestors);
    },
    ReturnStatement({ argument }, _, ancestors) {
      if (argument) add(partsOfAnswer(argument), ancestors);
    },
    ArrowFunctionExpression({ body }, _, ancestors) {
      add(partsOfAnswer(body), ancestors);
    },
  });
  return [...found.values()].sort((a, b) => a.start - b.start || b.end - a.end);
}

/** The module with each condition passed through the global `ruleSwitch(id, off, value)`. */
export function addSwitches(code, conditions) {
  const text = new MagicString(code);
  for (const { id, start, end, off } of conditions) {
    text.appendLeft(start, ` ruleSwitch(${id}, ${off}, (`).prependLeft(end, "))");
  }
  return text.toString();
}

/** `return a && b;` and `return a ? "reason" : plan;` */
function partsOfAnswer(node) {
  if (node.type === "UnaryExpression" && node.operator === "!") return partsOfAnswer(node.argument);
  if (isChain(node)) return partsOf(node, node.operator === "&&");
  if (node.type !== "ConditionalExpression") return [];
  const { test, consequent, alternate } = node;
  const own = isFixed(consequent) || isFixed(alternate) ? partsOf(test, !isRefusing(consequent, alternate)) : [];
  return [...own, ...partsOfAnswer(consequent), ...partsOfAnswer(alternate)];
}

/** The operands that can each keep a test from being `off`. In `a && (b || c)` these are the whole, `b` and `c`. */
function partsOf(node, off) {
  if (node.type === "UnaryExpression" && node.operator === "!" && isChain(node.argument)) {
    return partsOf(node.argument, !off);
  }
  if (!isChain(node)) return [{ node, off }];
  const operands = operandsOf(node, node.operator).map((operand) => partsOf(operand, off));
  if (off === (node.operator === "&&")) return operands.flat();
  const inner = operands.filter((parts) => parts.length > 1).flat();
  return inner.length > 0 ? inner : [{ node, off }];
}

function isChain(node) {
  return node.type === "LogicalExpression" && node.operator !== "??";
}

function operandsOf(node, operator) {
  return node.operator === operator ? [node.left, node.right].flatMap((each) => operandsOf(each, operator)) : [node];
}

/** Whether a statement gives an answer without more ado, or gives a binding a hidden use. */
function isGuarded(statement) {
  if (statement.type === "BlockStatement") return statement.body.length > 0 && isGuarded(statement.body[0]);
  if (statement.type === "ExpressionStatement") return statement.expression.left?.property?.name === "hiddenUse";
  if (statement.type !== "ReturnStatement" || !statement.argument) return false;
  const { argument } = statement;
  return isFixed(argument) || /^(?:refusal|dynamic|hiddenUse)$/.test((argument.property ?? argument).name);
}

function isFixed(node) {
  if (node.type === "ConditionalExpression") return isFixed(node.consequent);
  if (node.type === "ArrayExpression") return node.elements.length === 0;
  return node.type === "Literal" || node.name === "undefined" || isFlag(node);
}

function isFlag(node) {
  return node.operator === "|" ? isFlag(node.left) || isFlag(node.right) : /^[A-Z_]+$/.test(node.name ?? "");
}

/** Whether the first of two answers is the one that holds a rewrite back. */
function isRefusing(first, second) {
  return isFlag(first) || (isFixed(first) && !isFlag(second));
}

/** What a local constant is set to. */
function valueOf({ name }, ancestors) {
  const statements = ancestors.flatMap((node) => (node.type === "BlockStatement" ? node.body : []));
  const declarators = statements.flatMap((node) => (node.kind === "const" ? node.declarations : []));
  return name && declarators.findLast(({ id }) => id.name === name)?.init;
}

function ownerOf(ancestors) {
  const owner = ancestors.findLast(({ type }) => type === "FunctionDeclaration" || type === "MethodDefinition");
  return (owner?.id ?? owner?.key)?.name ?? "(top level)";
}
