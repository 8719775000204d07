import type { Binding } from "../analysis/binding.js";
import type { Context } from "../inliner/context.js";
import { assign, declaration, declarator } from "../syntax/build.js";
import type { Expression, Node, Statement } from "../syntax/tree.js";
import { clone } from "./clone.js";
import { Editor } from "./editor.js";
import { place, unnamed } from "./place.js";

/** What every rewrite works with: the editor, the settings, and the small edits that they all make. */
export class Workshop {
  readonly editor: Editor;

  constructor(readonly context: Context) {
    this.editor = new Editor(context.facts, context.comment);
  }

  place(old: Node, value: Expression): void {
    place(old, value, this.editor, this.context);
  }

  /** A copy of a value, for the place of `use`. */
  copy(value: Expression, use: Node): Expression {
    if (value.type === "Identifier" && value.binding) {
      return Object.assign(value.binding.mention(use.start), {
        isSet: value.isSet,
        casts: value.casts,
        isNeeded: value.isNeeded,
      });
    }
    return clone(value, this.editor);
  }

  /** `variable = value` */
  store(variable: Binding, value: Expression): Expression {
    const target = variable.mention(value.start);
    return assign(target, this.unnamed(value, undefined));
  }

  /** `const variable = value;`, or without a value `let variable;` */
  declare(variable: Binding, value: Expression | undefined, at: number, isWritten = !value): Statement {
    const kind = !this.context.facts.hasLet ? "var" : isWritten ? "let" : "const";
    return declaration(kind, [declarator(variable.mention(at), value && this.unnamed(value, undefined))]);
  }

  /** Keeps a function from being named after `target`, or after any variable if that is absent. */
  unnamed(value: Expression, target: Node | undefined): Expression {
    return unnamed(value, target ?? value, this.context);
  }
}
