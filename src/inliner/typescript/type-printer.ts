import type { Call } from "../../analysis/calls.js";
import type { Facts } from "../../analysis/facts.js";
import type { TextReplacement } from "../../syntax/text/source-text.js";
import type { FunctionNode, Span } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import type { TypeText } from "../../syntax/typescript/dialect.js";
import { needsContextualTypes } from "./expressions.js";
import { unseenUsesIn } from "./names.js";

/** Prints the types of a function, with a stand-in for each of its type parameters. */
export class TypePrinter {
  constructor(
    private readonly facts: Facts,
    readonly standIns: ReadonlyMap<string, string>,
    /** Whether the stand-ins are explicit type arguments of the call. */
    readonly isExact: boolean,
  ) {}

  print(type: TypeText): string {
    return this.facts.source.sliceWithReplacements(type, this.replacementsIn(type));
  }

  replacementsIn(span: Span): TextReplacement[] {
    return (this.standIns.size > 0 ? unseenUsesIn(span, this.facts) : []).flatMap((use) => {
      const text = use.meaning === "type" ? this.standIns.get(use.name) : undefined;
      return text === undefined ? [] : { start: use.start, end: use.end, text };
    });
  }
}

/**
 * The printer for one call. The type that would be inferred for a type parameter is unknown, so its constraint or `any`
 * stands in.
 */
export function typePrinterFor(fn: FunctionNode, { node, args = [] }: Call, facts: Facts): TypePrinter | undefined {
  const parameters = fn.signature?.typeParameters ?? [];
  const given = node.typeArgumentTexts ?? [];
  const standIns = new Map<string, string>();
  const printer = new TypePrinter(facts, standIns, given.length === parameters.length);
  if (parameters.length === 0) return printer;
  const isRedeclared = ({ name }: { name: string }) =>
    some(fn, (inner) => inner !== fn && inner.unseenNames?.has(name) === true);
  if (parameters.some(isRedeclared) || node.mustKeepText || (!printer.isExact && args.some(needsContextualTypes)))
    return undefined;
  for (const { name } of parameters) standIns.set(name, "any");
  for (const [index, { name, constraint }] of parameters.entries()) {
    const type = given[index] ?? constraint;
    if (!type) continue;
    if (type === constraint && printer.replacementsIn(type).length > 0) return undefined;
    const text = facts.source.sliceWithReplacements(type);
    standIns.set(name, /^[\w$.]+$/.test(text) ? text : `(${text})`);
  }
  return printer;
}

/**
 * Whether a body uses a type parameter of its function. Copies of a body share its text, so they cannot have different
 * type arguments.
 */
export function referencesOwnTypeParameter(fn: FunctionNode, facts: Facts): boolean {
  const standIns = new Map(fn.signature?.typeParameters.map(({ name }) => [name, name]));
  return new TypePrinter(facts, standIns, false).replacementsIn(fn.body).length > 0;
}
