// acorn's parser as a class to extend. acorn ships no types for its plugin interface, so the parts in use are listed.
import * as acorn from "acorn";
import type { Expression, Node, Program } from "../tree/nodes.js";

export interface TokenType extends acorn.TokenType {
  /** The precedence of a binary operator. */
  binop: number | null;
  isAssign: boolean;
  /** Whether a slash behind it starts a regular expression. */
  beforeExpr: boolean;
  updateContext: ((this: ParserInternals, previous: TokenType) => void) | null;
}

export const TOKENS = acorn.tokTypes as Record<keyof typeof acorn.tokTypes, TokenType>;

/** Set in the head of a `for`, where `in` is no operator. */
export type ForInit = boolean | "await" | undefined;

/** What only a pattern, or only an expression, may hold. */
export type PendingErrors = object | null | undefined;

/** What acorn asks of a list of names. */
export interface DeclaredNames {
  push(name: string): unknown;
  indexOf(name: string): number;
}

export type ParserScope = Record<"var" | "lexical" | "functions", string[] | DeclaredNames>;

interface ParserInternals {
  options: { onComment: ((isBlock: boolean, text: string, start: number, end: number) => void) | null };
  input: string;
  pos: number;
  start: number;
  end: number;
  lastTokStart: number;
  lastTokEnd: number;
  type: TokenType;
  value: unknown;
  containsEsc: boolean;
  exprAllowed: boolean;
  potentialArrowAt: number;
  context: { preserveSpace: boolean }[];
  reservedWordsStrictBind: RegExp;
  next(ignoresEscapes?: boolean): void;
  nextToken(): void;
  eat(type: TokenType): boolean;
  unexpected(): never;
  expect(type: TokenType): void;
  skipLineComment(openerLength: number): void;
  readWord(): void;
  readString(quote: number): void;
  getTokenFromCode(code: number): void;
  finishToken(type: TokenType, value?: unknown): void;
  canInsertSemicolon(): boolean;
  parse(): Program;
  startNode(): object;
  startNodeAt(start: number): object;
  finishNode<T>(node: T, type: string): T;
  currentScope(): ParserScope;
  declareName(name: string, bindingType: number, position: number): void;
  checkLValSimple(target: Node): void;
  parseIdent(isProperty: boolean): Node;
  parsePrivateIdent(): Node;
  parseSubscript(base: Node, start: number, location: undefined, ...flags: [false, false, false, ForInit]): Expression;
  parseSubscripts(base: Node, start: number, location: undefined, noCalls: boolean, forInit: ForInit): Expression;
  buildBinary(
    start: number,
    location: undefined,
    left: Node,
    right: Node,
    operator: "**",
    isLogical: false,
  ): Expression;
  parseMaybeUnary(errors: PendingErrors, sawUnary: boolean, isUpdated: boolean, forInit: ForInit): Expression;
  parseExprOp(left: Node, start: number, location: undefined, precedence: number, forInit: ForInit): Expression;
  parseMaybeAssign(forInit?: ForInit, errors?: PendingErrors, afterLeft?: unknown): Expression;
  parseExpression(forInit?: ForInit, errors?: PendingErrors): Expression;
  parseParenExpression(): acorn.Expression;
  parseStatement(context: string | null, isTopLevel?: boolean, exports?: object): acorn.Statement;
  parseLabeledStatement(node: object, name: string, label: Node, context: string | null): acorn.Statement;
  parseExpressionStatement(node: object, expression: Expression): acorn.Statement;
  parseParenAndDistinguishExpression(canBeArrow: boolean, forInit: boolean): Node;
}

export const BaseParser = acorn.Parser as unknown as new (options: acorn.Options, input: string) => ParserInternals;
