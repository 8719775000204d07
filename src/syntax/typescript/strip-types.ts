// Turns oxc's tree of TypeScript or JSX into a tree of plain JavaScript, and notes in a `Dialect` what the types said.
import { spanOf, type Identifier, type Node, type NodeOf, type Program } from "../tree/nodes.js";
import type { Cast, ConstEnum, Dialect, TypeText } from "./dialect.js";
import { rawsIn, rootOf, UnseenNames, type Raw, type VisitorKeys } from "./unseen-names.js";

const CASTS: Record<string, Cast["keyword"] | undefined> = {
  TSAsExpression: "as",
  TSTypeAssertion: "as",
  TSSatisfiesExpression: "satisfies",
  TSNonNullExpression: "!",
  TSInstantiationExpression: "<>",
};
const TYPE_FIELDS = new Set([
  "typeAnnotation",
  "typeParameters",
  "typeArguments",
  "superTypeArguments",
  "returnType",
  "implements",
]);
const TYPE_DECLARATIONS = new Set(["TSInterfaceDeclaration", "TSTypeAliasDeclaration", "TSNamespaceExportDeclaration"]);
const VALUE_DECLARATIONS = new Set([
  "TSEnumDeclaration",
  "TSModuleDeclaration",
  "TSImportEqualsDeclaration",
  "TSExportAssignment",
]);
const NAME = /(?:[\p{ID_Continue}$\u200c\u200d]|\\u(?:\{\w+\}|\w{4}))+/uy;

export function stripTypes(
  program: object,
  text: string,
  isTyped: boolean,
  keys: VisitorKeys,
): { program: Program; dialect: Dialect } {
  const dialect: Dialect = {
    isTyped,
    uses: [],
    declarations: [],
    privateMembers: new Set(),
    classBodies: [],
    constEnums: [],
    elements: [],
    refs: [],
  };
  const stripped = new Stripper(text, dialect, keys).convert(program as Raw) as Program;
  dialect.uses.sort((a, b) => a.start - b.start);
  return { program: stripped, dialect };
}

class Stripper {
  readonly #names: UnseenNames;

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
    private readonly keys: VisitorKeys,
  ) {
    this.#names = new UnseenNames(dialect, keys);
  }

  convert(raw: Raw, parent?: Raw): Node {
    const keyword = CASTS[raw.type];
    if (keyword || raw.type === "ParenthesizedExpression") return this.#unwrap(raw, keyword);
    if (raw.type === "JSXElement" || raw.type === "JSXFragment") return this.#element(raw);
    if (raw.type === "TSParameterProperty") return this.#parameterProperty(raw);
    if (isOpaque(raw)) return this.#opaque(raw, parent?.type.startsWith("Export") ?? false);

    const node = Object.assign(raw, placeOf(raw)) as unknown as Node;
    this.#describe(raw, node);
    if (raw.type === "ClassBody") this.dialect.classBodies.push(node);
    else if (raw.type.startsWith("Class") && hasDecoratedMember(raw)) node.runsUnseenCode = true;
    for (const key of this.keys[raw.type] ?? []) {
      const value = raw[key];
      if (!value) continue;
      if (key === "decorators" || TYPE_FIELDS.has(key)) {
        this.#names.note(value, node, key === "decorators");
        if (key === "decorators" && isDecorated(raw)) node.runsUnseenCode = true;
        raw[key] = undefined;
      } else if (!Array.isArray(value)) raw[key] = this.convert(value as Raw, raw);
      else {
        const items = (value as (Raw | null)[]).filter((item) => !item || !this.#leavesNoCode(item, key, node));
        raw[key] = items.map((item) => item && this.convert(item, raw));
      }
    }
    if (raw.type === "AccessorProperty") raw.type = "PropertyDefinition";
    return node;
  }

  /** Copies what the inliner asks about types, before they are dropped. */
  #describe(raw: Raw, node: Node): void {
    if (raw.directive === null) raw.directive = undefined;
    if (raw.accessibility === "private" || (raw.key as Raw | undefined)?.type === "PrivateIdentifier")
      this.#notePrivate(raw.key);
    if (raw.typeArguments) node.typeArgumentTexts = rawsIn((raw.typeArguments as Raw).params).map(textOf);
    if (raw.params && (raw.typeParameters ?? raw.returnType)) {
      const list = (raw.typeParameters ?? undefined) as Raw | undefined;
      const typeParameters = rawsIn(list?.params).map((each) => ({
        name: String((each.name as Raw).name),
        constraint: each.constraint ? textOf(each.constraint as Raw) : undefined,
      }));
      node.signature = {
        typeParameters,
        typeParameterList: list && spanOf(list),
        returnType: annotationIn(raw.returnType),
      };
    }
    if (raw.type !== "Identifier" && !raw.type.endsWith("Pattern") && raw.type !== "RestElement") return;
    if (raw.typeAnnotation) node.declaredType = annotationIn(raw.typeAnnotation);
    if (raw.optional) node.isOptional = true;
    if (raw.type === "Identifier" && (raw.typeAnnotation ?? raw.optional)) {
      NAME.lastIndex = raw.start;
      node.end = raw.start + (NAME.exec(this.text)?.[0].length ?? 0);
    } else if (raw.typeAnnotation) node.end = (raw.typeAnnotation as Raw).start;
  }

  #notePrivate(key: unknown): void {
    const { name } = (key ?? {}) as { name?: unknown };
    if (typeof name === "string") this.dialect.privateMembers.add(name);
  }

  /** Whether a list item is erased by the compiler: the `this` parameter, or a class member that is only a type. */
  #leavesNoCode(raw: Raw, key: string, holder: Node): boolean {
    const isSignature = raw.type === "MethodDefinition" && (raw.value as Raw).type === "TSEmptyBodyFunctionExpression";
    const isTypeOnly =
      key === "params" ? raw.name === "this" : isSignature || /^TS(?:Abstract|IndexSignature)/.test(raw.type);
    if (isTypeOnly) this.#names.note(raw, holder, isDecorated(raw));
    return isTypeOnly;
  }

  /** Gives the expression inside a cast or parentheses, which becomes its `outer` span. */
  #unwrap(raw: Raw, keyword: Cast["keyword"] | undefined): Node {
    const node = this.convert(raw.expression as Raw);
    const type = (raw.typeAnnotation ?? raw.typeArguments) as Raw | undefined;
    if (keyword) node.casts = [...(node.casts ?? []), { keyword, type: type ? textOf(type) : "" }];
    this.#names.note(type, node, false);
    node.outer = spanOf(raw);
    return node;
  }

  #parameterProperty(raw: Raw): Node {
    const node = this.convert(raw.parameter as Raw);
    const name = (node.type === "AssignmentPattern" ? node.left : node) as unknown as Raw;
    this.#names.use(name, node, "value");
    this.#names.note(raw.decorators, node, true);
    if (raw.accessibility === "private") this.#notePrivate(name);
    return node;
  }

  /** Makes a childless node for a declaration that the inliner treats as text, such as an enum or interface. */
  #opaque(raw: Raw, isExported: boolean): Node {
    const runs = VALUE_DECLARATIONS.has(raw.type) && !raw.declare;
    const node = { type: "OpaqueDeclaration", ...spanOf(raw), parent: null, runsUnseenCode: runs } as Node;
    this.#names.note(raw, node, runs);
    if (runs && raw.const && node.type === "OpaqueDeclaration") this.dialect.constEnums.push(constEnumOf(raw, node));
    const meaning = runs ? "value" : TYPE_DECLARATIONS.has(raw.type) ? "type" : "ambient";
    for (const { id } of raw.declarations ? rawsIn(raw.declarations) : [raw]) {
      this.#names.declare(id, node, meaning, isExported);
      // An overload, an interface or a namespace may merge with a function or class of the same name.
      this.#names.use(rootOf(id), node, meaning === "type" ? "type" : "typeof");
    }
    return node;
  }

  #element(raw: Raw): Node {
    const node: NodeOf<"JSXElement"> = { type: "JSXElement", ...placeOf(raw), tag: null, parts: [] };
    const opening = raw.openingElement as Raw | undefined;
    const root = rootOf(opening?.name);
    const name = typeof root?.name === "string" ? root.name : undefined;
    if (root && name !== undefined && (root !== opening?.name || !/^[a-z]|-/.test(name))) {
      node.tag = { type: name === "this" ? "ThisExpression" : "Identifier", name, ...placeOf(root) } as Identifier;
    }
    this.#names.note(opening?.typeArguments, node, false);
    for (const attribute of rawsIn(opening?.attributes)) {
      const [key] = rawsIn(attribute.name);
      if (rawsIn(key?.namespace)[0]?.name === "use") this.#names.use(rawsIn(key?.name)[0], node, "directive");
      const value = this.#part(attribute.type === "JSXAttribute" ? attribute.value : attribute, node);
      if (value && key?.name === "ref") this.dialect.refs.push(value);
    }
    for (const child of rawsIn(raw.children)) this.#part(child, node);
    this.dialect.elements.push(node);
    return node;
  }

  #part(value: unknown, element: NodeOf<"JSXElement">): Node | undefined {
    const [part] = rawsIn(value);
    const inner = (part?.argument ?? part?.expression ?? part) as Raw | undefined;
    if (!inner || inner.type === "JSXText" || inner.type === "JSXEmptyExpression") return undefined;
    const node = this.convert(inner) as NodeOf<"JSXElement">["parts"][number];
    element.parts.push(node);
    return node;
  }
}

/** The position of a node that has no parent yet. eslint-scope reads it from `range`. */
function placeOf({ start, end }: Raw) {
  return { start, end, parent: null, range: [start, end] as [number, number] };
}

function constEnumOf({ id, body }: Raw, declaration: ConstEnum["declaration"]): ConstEnum {
  const members = rawsIn((body as Raw).members).map((member) => ({
    name: (member.id as Raw).name as string | undefined,
    initializer: (member.initializer ?? undefined) as ConstEnum["members"][number]["initializer"],
  }));
  return { name: String((id as Raw).name), declaration, members };
}

function isOpaque({ type, declare }: Raw): boolean {
  if (declare === true && type.endsWith("Declaration")) return true;
  return type === "TSDeclareFunction" || TYPE_DECLARATIONS.has(type) || VALUE_DECLARATIONS.has(type);
}

// The decorators of parameters and of abstract members run when the class is made:
//   class Shop { constructor(@inject(Cart) cart: Cart) {} }
function hasDecoratedMember({ body }: Raw): boolean {
  const withParameters = (member: Raw) => [member, ...rawsIn(rawsIn(member.value)[0]?.params)];
  return rawsIn((body as Raw).body)
    .flatMap(withParameters)
    .some(isDecorated);
}

function isDecorated({ decorators }: Raw): boolean {
  return rawsIn(decorators).length > 0;
}

function textOf(type: Raw): TypeText {
  return { kind: type.type, ...spanOf(type) };
}

function annotationIn(annotation: unknown): TypeText | undefined {
  return annotation ? textOf((annotation as Raw).typeAnnotation as Raw) : undefined;
}
