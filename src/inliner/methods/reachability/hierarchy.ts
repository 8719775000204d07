// The classes of a whole program, and which inherits from which.
import { WHOLE } from "../../../analysis/module-entries.js";
import { append } from "../../../syntax/collections.js";
import type { ModuleOrigins } from "../../../syntax/text/origins.js";
import type { Import } from "../flow/answers.js";
import type { ClassSummary, MethodSummary, Subjects, Unit } from "../summary/summary.js";

export interface SummarisedText {
  summary: MethodSummary;
  /** Absent for the pages and other text around the code. */
  origins: ModuleOrigins | undefined;
}

export interface Resolved {
  classes: Set<ClassSummary>;
  isOutside: boolean;
  isPartial: boolean;
}

/** The units that an import leads to, in texts whose summaries have an outline. */
export function unitsBehind(imported: Import, importer: SummarisedText, texts: readonly SummarisedText[]): Unit[] {
  const units = new Set<Unit>();
  const seen = new Set<string>();
  const pending: [Import, SummarisedText][] = [[imported, importer]];
  for (const [{ specifier, name }, text] of pending) {
    const index = text.summary.targets.get(specifier);
    const exporter = typeof index === "number" ? texts[index] : undefined;
    if (!exporter || seen.size === seen.add(`${index} ${name}`).size) continue;
    const { outline, starExports, units: own } = exporter.summary;
    const named = outline?.exports.get(name);
    for (const target of name === WHOLE ? [0, ...(outline?.exports.values() ?? [])] : [named ?? 0]) {
      if (typeof target === "number") units.add(own[target] as Unit);
      else pending.push([target, exporter]);
    }
    if (named === undefined) for (const star of starExports) pending.push([{ specifier: star, name }, exporter]);
  }
  return [...units];
}

export class Hierarchy {
  readonly #parents = new Map<ClassSummary, Resolved[]>();
  readonly #children = new Map<ClassSummary, ClassSummary[]>();

  constructor(private readonly texts: readonly SummarisedText[]) {
    for (const text of texts) {
      for (const child of text.summary.classes) {
        const parents = child.parents.map((subjects) => this.resolve(subjects, text));
        this.#parents.set(child, parents);
        for (const parent of parents.flatMap(({ classes }) => [...classes])) append(this.#children, parent, child);
      }
    }
  }

  resolve(subjects: Subjects, text: SummarisedText): Resolved {
    const found: Resolved = { classes: new Set(), isOutside: false, isPartial: false };
    const seen = new Set<string>();
    const pending: [Subjects, SummarisedText][] = [[subjects, text]];
    const follow = ({ specifier, name, isRequired = false }: Import, importer: SummarisedText) => {
      const target = importer.summary.targets.get(specifier);
      const exporter = typeof target === "number" ? this.texts[target] : undefined;
      if (!exporter) return void (found.isOutside = true);
      if (seen.size === seen.add(`${target} ${name} ${isRequired}`).size) return;
      const { exports, starExports } = exporter.summary;
      const named = exports.get(name);
      for (const each of name === WHOLE ? exports.values() : named ? [named] : []) pending.push([each, exporter]);
      // CommonJS has exports that its summary does not name:
      //   const Base = require("./base.js");  class Upper extends Base { _transform() {} }
      if (exports.size + starExports.length === 0) found.isPartial ||= name !== WHOLE || isRequired;
      if (!named) for (const star of starExports) follow({ specifier: star, name }, exporter);
    };
    for (const [{ classes, imports, isPlatform, isPartial }, holder] of pending) {
      for (const index of classes) found.classes.add(holder.summary.classes[index] as ClassSummary);
      for (const each of imports) follow(each, holder);
      found.isOutside ||= isPlatform;
      found.isPartial ||= isPartial;
    }
    return found;
  }

  /** Whether it extends a class that is not the program's, or not known. */
  hasForeignParent(child: ClassSummary): boolean {
    return this.#parents.get(child)?.some(({ isOutside, isPartial }) => isOutside || isPartial) ?? false;
  }

  hasUnknownParent(child: ClassSummary): boolean {
    return this.#parents.get(child)?.some(({ isPartial }) => isPartial) ?? false;
  }

  withDescendants(classes: Iterable<ClassSummary>): Set<ClassSummary> {
    const found = new Set(classes);
    for (const each of found) for (const child of this.#children.get(each) ?? []) found.add(child);
    return found;
  }

  /** All that an object of one of the classes may have methods from. */
  familyOf(classes: Iterable<ClassSummary>): Set<ClassSummary> {
    const found = this.withDescendants(classes);
    for (const each of found) {
      for (const parents of this.#parents.get(each) ?? []) for (const parent of parents.classes) found.add(parent);
    }
    return found;
  }
}
