// What crosses the boundary between the program and other code. What comes in is followed forwards, with its members
// and results, to the values that the program hands to it. What goes out is followed backwards to its classes:
//   import { use } from "server";  use(new Plugin());
import { bodyOf, resultsOf } from "../../../analysis/body.js";
import { passedOperandsOf } from "../../../analysis/flow/passing.js";
import { allOf, someOf, type Holder } from "../../../analysis/flow/search.js";
import { memberName } from "../../../analysis/keys.js";
import { isPlainPrimitive } from "../../../analysis/values.js";
import { addNew } from "../../../syntax/collections.js";
import { isTarget, parentOf, type FunctionNode, type Node } from "../../../syntax/tree/nodes.js";
import type { ReasonCode } from "../../reasons.js";
import { isOnImport } from "../flow/sinks.js";
import {
  bindingsIn,
  givesPrimitive,
  isConversion,
  isConverted,
  isOnlyFrom,
  itemsOf,
  mayBeContainer,
  onlyReads,
  plainFunctionOf,
} from "./crossing-values.js";
import type { Recorder } from "./recorder.js";
import { ESCAPED_CLASSES, NO_CLASS, type Exposure, type Subjects } from "./summary.js";

const MAX_VALUES = 300;

export class ProgramBoundary {
  /** The expressions and variables at which values come in. */
  readonly #incoming = new Set<Holder>();
  readonly #handed = new Set<Node>();

  /** `limits` narrow what the other side can do with a class that it finds among the values. */
  constructor(
    private readonly recorder: Recorder,
    private readonly reason: ReasonCode,
    private readonly limits: Pick<Exposure, "isByNode" | "when" | "factKind"> = {},
  ) {}

  /** The other side may get any class that escapes. */
  leak(site: Node): void {
    this.recorder.expose(site, { subjects: ESCAPED_CLASSES, reason: this.#indirectReason, ...this.limits });
  }

  /** The other side gets a value, and from an object may get to any other. What is seen in it stays even on trust. */
  hand(value: Node, reason = this.reason): void {
    if (!addNew(this.#handed, value) || this.#holdsNothing(value)) return;
    const { when, isByNode, factKind } = this.limits;
    const fn = when || isByNode ? undefined : plainFunctionOf(value);
    const parts =
      value.type === "ObjectExpression" || value.type === "ArrayExpression" ? itemsOf(value) : passedOperandsOf(value);
    if (fn) this.#handFunction(fn);
    else if (parts.length > 0 && value.type !== "AssignmentExpression")
      for (const part of parts) this.hand(part, reason);
    else {
      this.recorder.expose(value, { subjects: () => this.#seenIn(value), reason, when, factKind });
      this.leak(value);
    }
  }

  // The other side may call a function with its own values, and gets what that returns or throws:
  //   export const handler = async (event) => ({ body: String(new Cart(Number(event.id)).total()) });
  #handFunction(fn: FunctionNode): void {
    for (const start of [...fn.params.flatMap(bindingsIn), ...bodyOf(fn).thisUses]) this.receive(fn, start);
    for (const result of resultsOf(fn)) this.hand(result, this.#indirectReason);
    this.recorder.noteCondition(fn, "is-called");
  }

  get #indirectReason(): ReasonCode {
    return this.reason === "entry-export" ? "outside-code" : this.reason;
  }

  /** `start` is a variable or an expression that gives a module, or another value from outside. */
  receive(site: Node, start: Holder): void {
    this.#incoming.add(start);
    const values = new Set([start]);
    const [handed, passedOn]: [Node[], Node[]] = [[], []];
    for (const value of values) {
      const answer = this.recorder.flow.sinksOf([value]);
      const { uses, unknownCalls, isStored, isExported, isInherited, platformArguments } = someOf(answer);
      const isLost = !answer.isComplete || isStored || isExported || isInherited || !platformArguments.every(onlyReads);
      if (isLost || values.size > MAX_VALUES) this.leak(site);
      if (values.size > MAX_VALUES) break;
      passedOn.push(...unknownCalls);
      for (const use of uses) this.#follow(use, values, handed);
    }
    for (const value of handed) this.hand(value);
    if (passedOn.some((call) => !values.has(call))) this.leak(site);
  }

  #follow(value: Node, values: Set<Holder>, handed: Node[]): void {
    const parent = parentOf(value);
    if (value.type === "ObjectPattern" || value.type === "ArrayPattern")
      for (const each of bindingsIn(value)) values.add(each);
    else if (parent.type === "CallExpression" || parent.type === "NewExpression") {
      if (!givesPrimitive(value)) values.add(parent);
      // The promise of a module is the language's own, and the search has followed it into its callbacks.
      if (!isOnImport(parent)) handed.push(...parent.arguments);
    } else if (parent.type === "MemberExpression") {
      if (parent.object !== value) return;
      if (isTarget(parent)) handed.push(parent.parent?.type === "AssignmentExpression" ? parent.parent.right : parent);
      else if (!/^(?:length|size)$/.test(memberName(parent) ?? "")) values.add(parent);
    } else if (parent.type === "BinaryExpression" && parent.operator === "instanceof") {
      // The `Symbol.hasInstance` of a class gets the value. Those of Node call no method of it.
      if (parent.right === value && !this.limits.isByNode) handed.push(parent.left);
    } else if (!isConverted(value)) this.leak(value);
  }

  /** A primitive, a literal of primitives that is never filled, or what has come from outside. */
  #holdsNothing(value: Node): boolean {
    if (isPlainPrimitive(value) || isOnlyFrom(value, this.#incoming)) return true;
    if (value.type === "CallExpression" && isConversion(value.callee)) return true;
    const origins = allOf(this.recorder.flow.originsOf(value));
    if (!origins?.isClassless || mayBeContainer(origins.platform)) return false;
    return [...origins.values].every((each) => /Literal$|^Binary/.test(each.type) || this.#isLeftEmpty(each));
  }

  #isLeftEmpty(literal: Node): boolean {
    if (literal.type !== "ObjectExpression") return false;
    if (!literal.properties.every((each) => each.type === "Property" && isPlainPrimitive(each.value))) return false;
    const sinks = allOf(this.recorder.flow.sinksOf([literal]));
    if (!sinks || sinks.isStored || sinks.platformArguments.length > 0 || sinks.unknownCalls.length > 1) return false;
    return !sinks.uses.some(({ parent }) => parent?.type === "MemberExpression" && isTarget(parent));
  }

  /** The classes that are found in a value and in the literals that it may be. `leak` stands for all others. */
  #seenIn(value: Node): Subjects {
    const found = new Set([value]);
    for (const each of found) {
      for (const literal of found.size < MAX_VALUES ? someOf(this.recorder.flow.originsOf(each)).values : []) {
        if (literal.type !== "ObjectExpression" && literal.type !== "ArrayExpression") continue;
        for (const item of itemsOf(literal)) found.add(item);
      }
    }
    const all = [...found]
      .filter((each) => !someOf(this.recorder.flow.originsOf(each)).isFoundByName)
      .map((each) => this.recorder.subjectsOf(each));
    const imports = all.flatMap((each) => each.imports);
    return { ...NO_CLASS, classes: all.flatMap(({ classes }) => classes), imports };
  }
}
