import type * as acorn from "acorn";
import type { Comment } from "../text/source-text.js";
import type { Node, Program } from "../tree/nodes.js";
import { TOKENS } from "./base.js";
import { indexIfLarge } from "./declared-names.js";
import { QuickParser } from "./quick-parser.js";

/** Has the fields that most nodes get sooner or later, since V8 is slow to add one. */
class ParsedNode {
  type = "";
  end = 0;
  parent = null;
  rank = undefined;
  editedAt = undefined;

  constructor(public start: number) {}
}

// V8 sizes all objects of a class by its first seven. These make room for the four fields that a kind of node adds.
for (let count = 0; count < 7; count++) Object.assign(new ParsedNode(0), { a: 0, b: 0, c: 0, d: 0 });

class Parser extends QuickParser {
  /** Where only errors count, each block is let go as soon as it is read. */
  dropsBlocks = false;

  override startNode(): ParsedNode {
    return new ParsedNode(this.start);
  }

  override startNodeAt(start: number): ParsedNode {
    return new ParsedNode(start);
  }

  copyNode(node: Node): ParsedNode {
    return Object.assign(new ParsedNode(node.start), node);
  }

  /** A list that has grown by `push` has room for seventeen, and most hold one or two. */
  override finishNode<Finished>(finished: Finished, type: string): Finished {
    const node = finished as ParsedNode & Record<"arguments" | "body" | "declarations" | "params", unknown[]>;
    if (type === "CallExpression") node.arguments = node.arguments.slice();
    else if (type === "BlockStatement") node.body = this.dropsBlocks ? [] : node.body.slice();
    else if (type === "VariableDeclaration") node.declarations = node.declarations.slice();
    else if (type === "FunctionDeclaration" || type === "FunctionExpression") node.params = node.params.slice();
    node.type = type;
    node.end = this.lastTokEnd;
    return finished;
  }

  override declareName(name: string, bindingType: number, position: number): void {
    super.declareName(name, bindingType, position);
    indexIfLarge(this.currentScope());
  }

  override parseParenAndDistinguishExpression(canBeArrow: boolean, forInit: boolean): Node {
    const { start } = this;
    const node = super.parseParenAndDistinguishExpression(canBeArrow, forInit);
    if (node.start > start) node.outer = { start, end: this.lastTokEnd };
    return node;
  }

  /** Reads an `else if` chain in a loop, where acorn would recurse. */
  parseIfStatement(first: acorn.IfStatement): acorn.IfStatement {
    const chain = [first];
    for (let node = first; ; chain.push(node)) {
      this.next();
      node.test = this.parseParenExpression();
      node.consequent = this.parseStatement("if");
      node.alternate = null;
      if (!this.eat(TOKENS._else)) break;
      if (this.type !== TOKENS._if) {
        node.alternate = this.parseStatement("if");
        break;
      }
      node = node.alternate = this.startNode() as unknown as acorn.IfStatement;
    }
    for (const node of chain) this.finishNode(node, "IfStatement");
    return first;
  }
}

/** Throws acorn's `SyntaxError`, whose `pos` is the offset. */
export function parseWithAcorn(text: string, isModule: boolean): { program: Program; comments: Comment[] } {
  const comments: Comment[] = [];
  const options: acorn.Options = {
    ecmaVersion: "latest",
    sourceType: isModule ? "module" : "commonjs",
    onComment: (isBlock, _text, start, end) => comments.push({ start, end, isBlock }),
  };
  return { program: new Parser(options, withoutHashbang(text)).parse(), comments };
}

export function isAcceptedByAcorn(text: string, isModule: boolean): boolean {
  const parser = new Parser(
    { ecmaVersion: "latest", sourceType: isModule ? "module" : "commonjs" },
    withoutHashbang(text),
  );
  parser.dropsBlocks = true;
  try {
    parser.parse();
    return true;
  } catch {
    return false;
  }
}

/** acorn takes `#!` for a comment only at offset 0. Spelled `//` it is one behind a byte-order mark too. */
function withoutHashbang(text: string): string {
  return text.startsWith("\uFEFF#!") ? `\uFEFF//${text.slice(3)}` : text;
}
