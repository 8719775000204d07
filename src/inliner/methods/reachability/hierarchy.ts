// The classes of a whole program, and which inherits from which.
import { WHOLE } from "../../../analysis/module-entries.js";
import { addNew, append, reachableFrom } from "../../../syntax/collections.js";
import type { ModuleOrigins } from "../../../syntax/text/origins.js";
import type { Import } from "../flow/answers.js";
import { resolveSubjects } from "../summary/summary.js";
import type { ClassSummary, LazySubjects, MethodSummary, Subjects, Unit } from "../summary/summary.js";

export interface SummarisedText {
  summary: MethodSummary;
  /** Absent for the pages and other text around the code. */
  origins: ModuleOrigins | undefined;
}

interface Resolved {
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
    if (!exporter || !addNew(seen, `${index} ${name}`)) continue;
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
  readonly #parents = new Map<ClassSummary, Resolved>();
  readonly #children = new Map<ClassSummary, ClassSummary[]>();

  constructor(private readonly texts: readonly SummarisedText[]) {
    for (const text of texts) {
      for (const child of text.summary.classes) {
        const parents = this.resolve(child.parents, text);
        this.#parents.set(child, parents);
        for (const parent of parents.classes) append(this.#children, parent, child);
      }
    }
  }

  /** The classes that some subjects of a text stand for, once their imports are followed. */
  resolve(subjects: readonly LazySubjects[], text: SummarisedText): Resolved {
    const found: Resolved = { classes: new Set(), isOutside: false, isPartial: false };
    const seen = new Set<string>();
    const pending = subjects.map((each): [Subjects, SummarisedText] => [resolveSubjects(each), text]);
    const follow = ({ specifier, name, isRequired = false }: Import, importer: SummarisedText) => {
      const target = importer.summary.targets.get(specifier);
      const exporter = typeof target === "number" ? this.texts[target] : undefined;
      if (!exporter) return void (found.isOutside = true);
      if (!addNew(seen, `${target} ${name} ${isRequired}`)) return;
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
    return this.#parents.get(child)?.isOutside === true || this.hasUnknownParent(child);
  }

  hasUnknownParent(child: ClassSummary): boolean {
    return this.#parents.get(child)?.isPartial === true;
  }

  withDescendants(classes: Iterable<ClassSummary>): Set<ClassSummary> {
    return reachableFrom(classes, (each) => this.#children.get(each) ?? []);
  }

  /** The classes from which an object of one of `classes` may have methods: their descendants, and all ancestors. */
  familyOf(classes: Iterable<ClassSummary>): Set<ClassSummary> {
    return reachableFrom(this.withDescendants(classes), (each) => this.#parents.get(each)?.classes ?? []);
  }
}
