// acorn's parser as a class to extend. acorn ships no types for its plugin interface, so the parts in use are listed.
import * as acorn from "acorn";
import type { Node, Program } from "../tree/nodes.js";

interface ParserInternals {
  input: string;
  pos: number;
  start: number;
  end: number;
  lastTokEnd: number;
  type: acorn.TokenType;
  value: unknown;
  containsEsc: boolean;
  reservedWordsStrictBind: RegExp;
  next(): void;
  eat(type: acorn.TokenType): boolean;
  skipSpace(): void;
  readWord(): void;
  finishToken(type: acorn.TokenType, value: string): void;
  canInsertSemicolon(): boolean;
  parse(): Program;
  startNode(): object;
  finishNode<T>(node: T, type: string): T;
  parseIdent(isProperty: boolean): object;
  parseParenExpression(): acorn.Expression;
  parseStatement(context: string): acorn.Statement;
  parseParenAndDistinguishExpression(canBeArrow: boolean, forInit: boolean): Node;
}

export const BaseParser = acorn.Parser as unknown as new (options: acorn.Options, input: string) => ParserInternals;
