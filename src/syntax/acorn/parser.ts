// Parses JavaScript with acorn, which is extended as its plugins extend it: by a subclass that overrides a few methods.
import * as acorn from "acorn";
import type { Comment } from "../text/source-text.js";
import type { Node, Program } from "../tree/nodes.js";
import { indexIfLarge, type ParserScope } from "./declared-names.js";

/** acorn ships no types for the methods that plugins use, so those in use are listed here. */
interface PluginInterface {
  type: acorn.TokenType;
  start: number;
  lastTokEnd: number;
  next(): void;
  eat(type: acorn.TokenType): boolean;
  parse(): Program;
  finishNode(node: Node, type: Node["type"]): Node;
  currentScope(): ParserScope;
  declareName(name: string, bindingType: number, position: number): void;
  parseBlock(...args: unknown[]): acorn.BlockStatement;
  parseStatement(context: string): acorn.Statement;
  parseParenExpression(): acorn.Expression;
  parseParenAndDistinguishExpression(...args: unknown[]): Node;
}

const AcornParser = acorn.Parser as unknown as new (options: acorn.Options, input: string) => PluginInterface;

/** A node that has from the start the fields that most nodes get later, since adding a field is slow. */
class ParsedNode {
  type = "";
  end = 0;
  parent = null;
  rank = undefined;
  editedAt = undefined;

  constructor(public start: number) {}

  /** eslint-scope reads positions in this form. acorn's `ranges` option would store an array in every node. */
  get range(): [number, number] {
    return [this.start, this.end];
  }
}

class Parser extends AcornParser {
  startNode(): ParsedNode {
    return new ParsedNode(this.start);
  }

  startNodeAt(start: number): ParsedNode {
    return new ParsedNode(start);
  }

  copyNode(node: Node): ParsedNode {
    return Object.assign(new ParsedNode(node.start), node);
  }

  override declareName(name: string, bindingType: number, position: number): void {
    super.declareName(name, bindingType, position);
    indexIfLarge(this.currentScope());
  }

  /** Records the span of the parentheses around an expression, which have no node of their own. */
  override parseParenAndDistinguishExpression(...args: unknown[]): Node {
    const { start } = this;
    const node = super.parseParenAndDistinguishExpression(...args);
    if (node.start > start) node.outer = { start, end: this.lastTokEnd };
    return node;
  }

  /** Reads an `else if` chain in a loop. acorn recurses, and runs out of stack on a few thousand links. */
  parseIfStatement(first: acorn.IfStatement): acorn.IfStatement {
    const chain = [first];
    for (let node = first; ; chain.push(node)) {
      this.next();
      node.test = this.parseParenExpression();
      node.consequent = this.parseStatement("if");
      node.alternate = null;
      if (!this.eat(acorn.tokTypes._else)) break;
      if (this.type !== acorn.tokTypes._if) {
        node.alternate = this.parseStatement("if");
        break;
      }
      node = node.alternate = this.startNode() as unknown as acorn.IfStatement;
    }
    for (const node of chain) this.finishNode(node, "IfStatement");
    return first;
  }
}

/** Looks only for errors. It empties each block once that is read, so the tree never takes up memory. */
class SyntaxChecker extends Parser {
  override parseBlock(...args: unknown[]): acorn.BlockStatement {
    const block = super.parseBlock(...args);
    block.body = [];
    return block;
  }
}

/** Throws acorn's `SyntaxError`, whose `pos` is the offset. */
export function parseWithAcorn(text: string, isModule: boolean): { program: Program; comments: Comment[] } {
  const comments: Comment[] = [];
  const onComment = (isBlock: boolean, _: string, start: number, end: number) => comments.push({ start, end, isBlock });
  return { program: new Parser({ ...optionsFor(isModule), onComment }, withoutHashbang(text)).parse(), comments };
}

export function isValidJavaScript(text: string, isModule: boolean): boolean {
  try {
    new SyntaxChecker(optionsFor(isModule), withoutHashbang(text)).parse();
    return true;
  } catch {
    return false;
  }
}

function optionsFor(isModule: boolean): acorn.Options {
  return { ecmaVersion: "latest", sourceType: isModule ? "module" : "commonjs" };
}

/** acorn takes `#!` for a comment only at offset 0, so behind a byte-order mark it is replaced by `//`. */
function withoutHashbang(text: string): string {
  return text.startsWith("\uFEFF#!") ? `\uFEFF//${text.slice(3)}` : text;
}
