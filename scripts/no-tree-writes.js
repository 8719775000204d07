// A lint rule that forbids writing to nodes, bindings and facts. It goes by types, so an alias does not get past it.

/** The types whose properties are guarded, beside all that are declared in the module "acorn". */
const GUARDED_TYPES = new Set(["Binding", "Facts", "ToolPatterns", "Protection"]);
const MUTATORS = new Set(
  "add clear copyWithin delete fill pop push reverse set shift sort splice unshift remove registerName mark markReadOnly unmarkReadOnly watch".split(
    " ",
  ),
);

export const noTreeWrites = {
  meta: {
    type: "problem",
    schema: [],
    messages: { write: "Only the parser, the analysis and the editor write to nodes, bindings and facts." },
  },

  create(context) {
    const services = context.sourceCode.parserServices;
    const checker = services.program.getTypeChecker();
    const propertiesOf = (node) => {
      const type = services.getTypeAtLocation(node).getNonNullableType();
      return (type.isUnion() ? type.types : [type]).flatMap((each) => checker.getPropertiesOfType(each));
    };
    const isGuardedObject = (node) => propertiesOf(node).some(isGuarded);
    const isGuardedMember = (node) => {
      if (node.type.startsWith("TS") || node.type === "ChainExpression") return isGuardedMember(node.expression);
      if (node.type !== "MemberExpression") return false;
      if (node.computed) return isGuardedMember(node.object) || isGuardedObject(node.object);
      return propertiesOf(node.object).some((each) => each.name === node.property.name && isGuarded(each));
    };
    const report = (node) => context.report({ node, messageId: "write" });
    const checkTarget = (target) => isGuardedMember(target) && report(target);
    return {
      AssignmentExpression: ({ left }) => checkTarget(left),
      "UpdateExpression, UnaryExpression[operator='delete']": ({ argument }) => checkTarget(argument),
      "ArrayPattern > MemberExpression, ObjectPattern > Property > MemberExpression.value": checkTarget,
      "CallExpression[callee.object.name='Object'][callee.property.name='assign']"({ arguments: [target] }) {
        if (isGuardedObject(target)) report(target);
      },
      "CallExpression > MemberExpression.callee"(callee) {
        if (MUTATORS.has(callee.property.name) && (isGuardedMember(callee) || isGuardedMember(callee.object)))
          report(callee);
      },
    };
  },
};

function isGuarded(property) {
  return (property.declarations ?? []).some(
    (declaration) =>
      GUARDED_TYPES.has(declaration.parent?.name?.text) ||
      declaration.parent?.parent?.parent?.name?.text === "acorn" ||
      declaration.getSourceFile().fileName.includes("/node_modules/acorn/"),
  );
}
