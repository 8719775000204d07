// Until V8 has optimised a function, and most it never does in one run, an iterator costs several times what an index
// does. So the source may use `for…of` and array patterns freely: where the type is an array, they are compiled to indexes.
import ts from "typescript";

const { factory } = ts;

/** A transformer for TypeScript's emit. */
export function indexArrays(checker) {
  const isArray = (node) => {
    const type = checker.getTypeAtLocation(node);
    return (type.isUnion() ? type.types : [type]).every(
      (each) => checker.isArrayType(each) || checker.isTupleType(each),
    );
  };
  const isPlainLoop = (node) =>
    ts.isForOfStatement(node) && !node.awaitModifier && ts.isVariableDeclarationList(node.initializer);
  const isPlainPattern = (node) => ts.isArrayBindingPattern(node) && !node.elements.some((each) => each.dotDotDotToken);

  return (context) =>
    function visit(node) {
      const visited = ts.visitEachChild(node, visit, context);
      if (isPlainLoop(node) && isArray(node.expression)) return indexedLoop(visited);
      return isPlainPattern(node) && isArray(node) ? indexedPattern(visited) : visited;
    };
}

// Like an iterator, it sees the items that the body adds:
//   for (let index = 0, list = (…); index < list.length; index++) { const item = list[index]; … }
function indexedLoop({ initializer, expression, statement }) {
  const [index, list] = [factory.createUniqueName("index"), factory.createUniqueName("list")];
  const declare = (name, value) => factory.createVariableDeclaration(name, undefined, undefined, value);
  const item = declare(initializer.declarations[0].name, factory.createElementAccessExpression(list, index));
  return factory.createForStatement(
    factory.createVariableDeclarationList(
      [
        declare(index, factory.createNumericLiteral(0)),
        declare(list, factory.createParenthesizedExpression(expression)),
      ],
      ts.NodeFlags.Let,
    ),
    factory.createLessThan(index, factory.createPropertyAccessExpression(list, "length")),
    factory.createPostfixIncrement(index),
    factory.createBlock(
      [
        factory.createVariableStatement(undefined, factory.createVariableDeclarationList([item], initializer.flags)),
        statement,
      ],
      true,
    ),
  );
}

/** `[first, , third = 3]` becomes `{ 0: first, 2: third = 3 }`. */
function indexedPattern({ elements }) {
  return factory.createObjectBindingPattern(
    elements.flatMap(({ name, initializer }, index) =>
      name ? factory.createBindingElement(undefined, factory.createNumericLiteral(index), name, initializer) : [],
    ),
  );
}
