// Walks the statements of one function in the order in which they run.
import { constantOf } from "../../../analysis/values.js";
import { hasInitializer, isFunction, isLoop, type Node, type NodeOf } from "../../../syntax/tree/nodes.js";
import { NEVER, NO_VALUE, REACHED, UNKNOWN, type Cell } from "./cells.js";
import { assignTo, descend, evaluate, noteChoice } from "./expressions.js";
import type { CaseFinding } from "./forks.js";
import type { Path, State } from "./path.js";
import { ANY, isEmpty, isExact, mayBeSame, NONE } from "./value-set.js";

/** A statement that a jump can name, with the states in which jumps arrive. */
interface JumpTarget {
  node: Node;
  breaks: State[];
  continues: State[];
}

export class Statements {
  readonly #targets: JumpTarget[] = [];
  #results: Cell = UNKNOWN;

  constructor(private readonly path: Path) {}

  walk(): void {
    const { path } = this;
    const { owner, solver } = path;
    if (owner.type === "Program" || owner.type === "StaticBlock") return this.#list(owner.body);
    if (owner.type === "PropertyDefinition" && owner.value) evaluate(owner.value, path);
    if (!isFunction(owner)) return;
    const { passed, results } = solver.callee(owner);
    this.#results = results;
    for (const [index, parameter] of owner.params.entries()) assignTo(parameter, passed[index] as Cell, path);
    if (owner.body.type !== "BlockStatement") return this.#return(evaluate(owner.body, path));
    this.#list(owner.body.body);
    this.#return(NO_VALUE);
  }

  #list(statements: readonly Node[]): void {
    const { path } = this;
    let { reach } = path;
    for (const node of statements) {
      const start = path.reach;
      if (start !== reach && start.isEmpty) path.solver.forks.push({ kind: "statement", node, reach, start });
      reach = start;
      this.#statement(node);
    }
  }

  #statement(node: Node): void {
    descend(this.path);
    this.#run(node);
    this.path.depth--;
  }

  #run(node: Node): void {
    const { path } = this;
    switch (node.type) {
      case "ExpressionStatement":
        return void evaluate(node.expression, path);
      case "BlockStatement":
        return this.#list(node.body);
      case "VariableDeclaration":
        return this.#declaration(node);
      case "IfStatement": {
        const test = noteChoice(node, evaluate(node.test, path), "truthy", path);
        return void path.branch(test, "truthy", (passes) => {
          const arm = passes ? node.consequent : node.alternate;
          if (arm) this.#statement(arm);
          return UNKNOWN;
        });
      }
      case "ReturnStatement":
        return this.#return(node.argument ? evaluate(node.argument, path) : NO_VALUE);
      case "ThrowStatement":
        evaluate(node.argument, path);
        path.reach = NEVER;
        return;
      case "BreakStatement":
      case "ContinueStatement":
        return this.#jump(node);
      case "LabeledStatement":
        return this.#breakable(node, () => this.#statement(node.body));
      case "SwitchStatement":
        return this.#breakable(node, (target) => this.#switch(node, target));
      case "WhileStatement":
      case "DoWhileStatement":
      case "ForStatement":
        return this.#breakable(node, (target) => this.#loop(node, target));
      case "ForInStatement":
      case "ForOfStatement":
        return this.#breakable(node, () => this.#iteration(node));
      case "TryStatement":
        return path.region(node, (anywhere) => this.#try(node, anywhere));
      case "WithStatement":
        evaluate(node.object, path);
        return this.#statement(node.body);
      case "ExportNamedDeclaration":
        return node.declaration ? this.#statement(node.declaration) : undefined;
      case "ImportDeclaration":
        return;
      default:
        evaluate(node, path);
    }
  }

  #declaration({ kind, declarations }: NodeOf<"VariableDeclaration">): void {
    const { path } = this;
    for (const { id, init } of declarations) {
      if (init || kind !== "var") assignTo(id, init ? evaluate(init, path) : NO_VALUE, path);
      // `var count;` leaves the variable as it is, which may be without a value.
      else if (id.type === "Identifier" && id.binding)
        path.solver.flow(NO_VALUE, path.solver.variable(id.binding).assigned, REACHED);
    }
  }

  #return(value: Cell): void {
    this.path.solver.flow(value, this.#results, this.path.reach);
    this.path.reach = NEVER;
  }

  #breakable(node: Node, walk: (target: JumpTarget) => void): void {
    const target: JumpTarget = { node, breaks: [], continues: [] };
    this.#targets.push(target);
    walk(target);
    this.#targets.pop();
    this.path.join([this.path.state, ...target.breaks]);
  }

  #jump({ type, label }: NodeOf<"BreakStatement" | "ContinueStatement">): void {
    const targets = this.#targets;
    const isBreak = type === "BreakStatement";
    const named = targets.findLastIndex(({ node }) => {
      if (label) return node.type === "LabeledStatement" && node.label.name === label.name;
      return isLoop(node) || (isBreak && node.type === "SwitchStatement");
    });
    const target = isBreak ? targets[named] : targets.find(({ node }, index) => index >= named && isLoop(node));
    target?.[isBreak ? "breaks" : "continues"].push(this.path.state);
    this.path.reach = NEVER;
  }

  #switch(node: NodeOf<"SwitchStatement">, { breaks }: JumpTarget): void {
    const { path } = this;
    const { solver } = path;
    const subject = evaluate(node.discriminant, path);
    const object = node.discriminant.type === "MemberExpression" ? node.discriminant.object : undefined;
    if (object?.type === "Identifier" && object.binding && solver.isSwitchedOn(object)) path.noteObject(object.binding);
    const { reach, locals } = path.state;
    const matches = node.cases.map(({ test }) => {
      if (!test) return undefined;
      const subjects = solver.gate(subject, solver.mayMatch(test));
      return solver.derive(subjects, evaluate(test, path), (a, b) => (mayBeSame(a, b) ? ANY : NONE));
    });
    const listed = new Set(
      node.cases.flatMap(({ test }) => (test && constantOf(test)) ?? []).map(({ value }) => value),
    );
    // A `Set` finds NaN, but no `case` matches it.
    const isListed = (value: unknown) => (listed as Set<unknown>).has(value) && !Number.isNaN(value);
    const unmatched = solver.narrow(reach, subject, (values) => !isExact(values) || !values.constants.every(isListed));
    const cases: CaseFinding[] = [];
    path.solver.forks.push({ kind: "switch", node, reach, cases });
    path.reach = NEVER;
    for (const [index, each] of node.cases.entries()) {
      const match = matches[index];
      const picked = match ? solver.narrow(reach, match, (values) => !isEmpty(values)) : unmatched;
      path.join([path.state, { reach: picked, locals }]);
      if (picked.isEmpty) cases.push({ node: each, picked, body: path.reach });
      this.#list(each.consequent);
    }
    if (matches.every(Boolean)) breaks.push({ reach: unmatched, locals });
  }

  #loop(node: NodeOf<"WhileStatement" | "DoWhileStatement" | "ForStatement">, target: JumpTarget): void {
    const { path } = this;
    const leaveOnTest = () => {
      const { test } = node;
      if (!test) return;
      const value = evaluate(test, path);
      if (node.type !== "DoWhileStatement") noteChoice(node, value, "truthy", path);
      target.breaks.push({ reach: path.where(value, "truthy", false), locals: path.state.locals });
      path.reach = path.where(value, "truthy", true);
    };
    if (node.type === "ForStatement" && node.init) this.#statement(node.init);
    path.region(node, (anywhere) => {
      path.state = anywhere;
      if (node.type !== "DoWhileStatement") leaveOnTest();
      this.#statement(node.body);
      path.join([path.state, ...target.continues]);
      if (node.type === "DoWhileStatement") leaveOnTest();
      else if (node.type === "ForStatement" && node.update) evaluate(node.update, path);
    });
    path.reach = NEVER;
  }

  #iteration(node: NodeOf<"ForInStatement" | "ForOfStatement">): void {
    const { path } = this;
    const { left } = node;
    if (hasInitializer(node)) this.#statement(left);
    evaluate(node.right, path);
    path.region(node, (anywhere) => {
      path.state = anywhere;
      assignTo(left.type === "VariableDeclaration" ? (left.declarations[0]?.id ?? left) : left, UNKNOWN, path);
      this.#statement(node.body);
      path.state = anywhere;
    });
  }

  /** Anything in the block may throw, so `catch` and `finally` start from the state that covers all of it. */
  #try({ block, handler, finalizer }: NodeOf<"TryStatement">, anywhere: State): void {
    const { path } = this;
    this.#statement(block);
    const ends = [path.state];
    if (handler) {
      path.state = anywhere;
      if (handler.param) assignTo(handler.param, UNKNOWN, path);
      this.#statement(handler.body);
      ends.push(path.state);
    }
    path.state = anywhere;
    if (finalizer) this.#statement(finalizer);
    path.join(ends);
  }
}
