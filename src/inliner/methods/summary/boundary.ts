// What crosses the boundary between the program and other code. What comes in is followed forwards, with its members and
// results, to the values that the program hands to it. What goes out is followed backwards to its classes:
//   import { use } from "server";  use(new Plugin());
import type { Binding } from "../../../analysis/binding.js";
import { builtInPath } from "../../../analysis/built-ins.js";
import { allOf, someOf, type Holder } from "../../../analysis/flow/search.js";
import { useOf } from "../../../analysis/flow/uses.js";
import { memberName } from "../../../analysis/keys.js";
import { isPlainPrimitive } from "../../../analysis/values.js";
import { isNamed, isTarget, parentOf, type Node } from "../../../syntax/tree/nodes.js";
import { childrenOf } from "../../../syntax/tree/walk.js";
import type { ReasonCode } from "../../reasons.js";
import type { PlatformArgument } from "../flow/answers.js";
import { isOnImport } from "../flow/sinks.js";
import type { Recorder } from "./recorder.js";
import { ESCAPED_CLASSES, NO_CLASS, type Exposure, type Subjects } from "./summary.js";

const MAX_VALUES = 300;

/** The built-ins that give a number or a string, and keep nothing of what they get. */
const CONVERSIONS =
  /^(?:String|Number|Boolean|BigInt|parseInt|parseFloat|isNaN|isFinite|isArray|stringify|(?:en|de)codeURI(?:Component)?)$/;

export class Boundary {
  /** The expressions and variables whose values come from outside. */
  readonly #incoming = new Set<Holder>();

  /** `limits` narrow what the other side can do with a class that it finds among the values. */
  constructor(
    private readonly recorder: Recorder,
    private readonly reason: ReasonCode,
    private readonly limits: Pick<Exposure, "isByNode" | "when"> = {},
  ) {}

  /** The other side may get any class that escapes. */
  leak(site: Node): void {
    const reason = this.reason === "entry-export" ? "outside-code" : this.reason;
    this.recorder.expose(site, { subjects: ESCAPED_CLASSES, reason, ...this.limits });
  }

  /** From an object, the other side may find its way to others. Those that are seen in it stay even if it is trusted. */
  hand(value: Node): void {
    const { recorder, reason } = this;
    if (this.#holdsNothing(value)) return;
    recorder.expose(value, { subjects: () => this.#seenIn(value), reason, when: this.limits.when });
    this.leak(value);
  }

  /** `start` is a variable or an expression that gives a module, or another value from outside. */
  receive(site: Node, start: Holder): void {
    const values = new Set([start]);
    const [handed, passedOn]: [Node[], Node[]] = [[], []];
    for (const value of values) {
      const answer = this.recorder.flow.sinksOf([value]);
      const { uses, unknownCalls, isStored, isExported, isInherited, platformArguments } = someOf(answer);
      const isLost = !answer.isComplete || isStored || isExported || isInherited || !platformArguments.every(onlyReads);
      if (isLost || values.size > MAX_VALUES) this.leak(site);
      if (values.size > MAX_VALUES) break;
      this.#incoming.add(value);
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
    } else if (!isConverted(value)) this.leak(value);
  }

  /** A primitive, a literal of primitives that is never filled, or what has come from outside. */
  #holdsNothing(value: Node): boolean {
    if (isPlainPrimitive(value) || this.#incoming.has(value)) return true;
    if (value.type === "Identifier" && value.binding?.kind === "import" && this.#incoming.has(value.binding))
      return true;
    if (value.type === "CallExpression" && CONVERSIONS.test(builtInPath(value.callee)?.replace("JSON.", "") ?? ""))
      return true;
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
        for (const item of childrenOf(literal)) found.add(item.type === "Property" ? item.value : item);
      }
    }
    const all = [...found]
      .filter((each) => !someOf(this.recorder.flow.originsOf(each)).isFoundByName)
      .map((each) => this.recorder.subjectsOf(each));
    return {
      ...NO_CLASS,
      classes: all.flatMap(({ classes }) => classes),
      imports: all.flatMap(({ imports }) => imports),
    };
  }
}

// The result is a number or a string, which carries no method of the other side:
//   `${count()} items`    total += count()    switch (count()) …
function isConverted(value: Node): boolean {
  const use = useOf(value);
  return (
    (use.kind === "operate" &&
      /^(?:Unary|Binary|Update|Assignment)Expression$|^Switch|^TemplateLiteral$/.test(parentOf(value).type)) ||
    (use.kind === "list" && parentOf(value).type !== "SpreadElement")
  );
}

//   price().toFixed(2)
function givesPrimitive(callee: Node): boolean {
  const name = callee.type === "MemberExpression" ? memberName(callee) : undefined;
  return /^(?:toString|toFixed|toPrecision|toISOString|to(?:Locale)?(?:Lower|Upper)Case|toLocaleString|pad(?:Start|End)|charAt|charCodeAt|startsWith|endsWith|indexOf)$/.test(
    name ?? "",
  );
}

// Other functions of the platform may call what they get:
//   setTimeout(use, 0, new Plugin());
function onlyReads({ call: { callee, arguments: args } }: PlatformArgument): boolean {
  const path = builtInPath(callee) ?? "";
  const isConsole = callee.type === "MemberExpression" && isNamed(callee.object, "console");
  return isConsole || path.startsWith("Math.") || (args.length === 1 && CONVERSIONS.test(path.replace(/^\w+\./, "")));
}

//   use(new Map([["log", new Plugin()]]));
function mayBeContainer(platformNames: ReadonlySet<string>): boolean {
  return [...platformNames].some((name) => !/^(?:undefined|NaN|Infinity|Date|RegExp|URL)$/.test(name));
}

export function bindingsIn(pattern: Node): Binding[] {
  if (pattern.type === "Identifier") return pattern.binding ? [pattern.binding] : [];
  if (pattern.type === "AssignmentPattern") return bindingsIn(pattern.left);
  return pattern.type === "Property" ? bindingsIn(pattern.value) : childrenOf(pattern).flatMap(bindingsIn);
}

/** The value in `object.a.b = value`. */
export function valuePutInto(object: Node): Node | undefined {
  let target = object;
  while (target.parent?.type === "MemberExpression" && target.parent.object === target) target = target.parent;
  return target.parent?.type === "AssignmentExpression" && target.parent.left === target
    ? target.parent.right
    : undefined;
}
