// Short ways through acorn's parser for the expressions that can be neither a pattern nor an arrow's head, which are nearly
// all. They give the trees that acorn would, in a fraction of the calls.
import type { Statement } from "acorn";
import type { Expression, Node, NodeOf } from "../tree/nodes.js";
import { TOKENS, type ForInit, type PendingErrors } from "./base.js";
import { QuickTokenizer } from "./quick-tokenizer.js";

/** Nearly half of all nodes. Each has all its fields from the start, since V8 is slow to add one. */
class ParsedIdentifier {
  readonly type = "Identifier";
  parent = null;
  binding = undefined;
  role = undefined;
  isSet = undefined;
  readIndex = 0;

  constructor(
    public start: number,
    public end: number,
    public name: string,
  ) {}
}

const { backQuote, braceL, bracketL, colon, comma, dot, incDec, name, parenL, privateId } = TOKENS;
const { question, questionDot, starstar } = TOKENS;

export class QuickParser extends QuickTokenizer {
  override parseIdent(isProperty: boolean): Node {
    const { plainName } = this;
    if (plainName === undefined) return super.parseIdent(isProperty);
    const node = new ParsedIdentifier(this.start, this.end, plainName);
    this.next();
    return node;
  }

  override parseStatement(context: string | null, isTopLevel?: boolean, exports?: object): Statement {
    if (this.plainName === undefined && this.type !== TOKENS._this)
      return super.parseStatement(context, isTopLevel, exports);
    const node = this.startNode();
    const expression = this.parseExpression();
    return expression.type === "Identifier" && this.eat(colon)
      ? this.parseLabeledStatement(node, expression.name, expression, context)
      : this.parseExpressionStatement(node, expression);
  }

  /** acorn also catches a stack overflow here, as it does around the whole text. */
  override parseExpression(forInit?: ForInit, errors?: PendingErrors): Expression {
    const { start } = this;
    const first = this.parseMaybeAssign(forInit, errors);
    if (this.type !== comma) return first;
    const node = this.startNodeAt(start) as NodeOf<"SequenceExpression">;
    node.expressions = [first];
    while (this.eat(comma)) node.expressions.push(this.parseMaybeAssign(forInit, errors));
    return this.finishNode(node, "SequenceExpression");
  }

  override parseMaybeAssign(forInit?: ForInit, errors?: PendingErrors, afterLeft?: unknown): Expression {
    const { start, type } = this;
    const isPlain =
      type === name
        ? this.plainName !== undefined && !this.mayPrecedeArrow()
        : type !== parenL && type !== braceL && type !== bracketL;
    if (!isPlain) return super.parseMaybeAssign(forInit, errors, afterLeft);
    let left = this.parseMaybeUnary(null, false, false, forInit);
    if (this.type.binop !== null) left = this.parseExprOp(left, start, undefined, -1, forInit);
    if (this.type === question) left = this.#parseConditional(left, start, forInit);
    return this.type.isAssign ? this.#parseAssignment(left, start, forInit) : left;
  }

  #parseConditional(test: Expression, start: number, forInit: ForInit): Expression {
    const node = this.startNodeAt(start) as NodeOf<"ConditionalExpression">;
    this.next();
    node.test = test;
    node.consequent = this.parseMaybeAssign();
    this.expect(colon);
    node.alternate = this.parseMaybeAssign(forInit);
    return this.finishNode(node, "ConditionalExpression");
  }

  #parseAssignment(target: Node, start: number, forInit: ForInit): Expression {
    const node = this.startNodeAt(start) as NodeOf<"AssignmentExpression">;
    node.operator = this.value as typeof node.operator;
    this.checkLValSimple(target);
    node.left = target as typeof node.left;
    this.next();
    node.right = this.parseMaybeAssign(forInit);
    return this.finishNode(node, "AssignmentExpression");
  }

  override parseMaybeUnary(errors: PendingErrors, sawUnary: boolean, isUpdated: boolean, forInit: ForInit): Expression {
    const { start } = this;
    const isPlain = this.plainName === undefined ? this.type === TOKENS._this : this.potentialArrowAt !== start;
    if (!isPlain) return super.parseMaybeUnary(errors, sawUnary, isUpdated, forInit);
    let operand = this.#parseChain(start, forInit);
    while (this.type === incDec && !this.canInsertSemicolon()) operand = this.#parsePostfix(operand, start);
    if (isUpdated || this.type !== starstar) return operand;
    if (sawUnary) this.unexpected();
    this.next();
    return this.buildBinary(start, undefined, operand, this.parseMaybeUnary(null, false, false, forInit), "**", false);
  }

  #parsePostfix(argument: Expression, start: number): Expression {
    const node = this.startNodeAt(start) as NodeOf<"UpdateExpression">;
    node.operator = this.value as typeof node.operator;
    node.prefix = false;
    node.argument = argument;
    this.checkLValSimple(argument);
    this.next();
    return this.finishNode(node, "UpdateExpression");
  }

  /** A name or `this`, with its members and calls. */
  #parseChain(start: number, forInit: ForInit): Expression {
    let base = (this.plainName === undefined ? this.#parseThis() : this.parseIdent(false)) as Expression;
    for (let { type } = this; ; { type } = this) {
      if (type === dot) base = this.#parseMember(base, start);
      else if (type === parenL || type === bracketL || type === backQuote)
        base = this.parseSubscript(base, start, undefined, false, false, false, forInit);
      else return type === questionDot ? this.parseSubscripts(base, start, undefined, false, forInit) : base;
    }
  }

  #parseThis(): object {
    const node = this.startNode();
    this.next();
    return this.finishNode(node, "ThisExpression");
  }

  #parseMember(object: Expression, start: number): Expression {
    const node = this.startNodeAt(start) as NodeOf<"MemberExpression">;
    this.next();
    node.object = object;
    node.property = (this.type === privateId ? this.parsePrivateIdent() : this.parseIdent(true)) as Expression;
    node.computed = false;
    node.optional = false;
    return this.finishNode(node, "MemberExpression");
  }
}
