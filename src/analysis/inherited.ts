// The members that objects inherit. Any file may add a member to `Object.prototype`, so the read of a missing member is
// never folded. A store is assumed to create a plain property, unless this file adds that name to the prototype.
import { isEmptyObject, isFunction, keyName, parentOf, plainStoreOf } from "../syntax/tree/nodes.js";
import type { Node, NodeOf } from "../syntax/tree/nodes.js";
import { GLOBAL_OBJECTS, words } from "./built-ins.js";
import { callOf } from "./calls.js";
import type { Facts } from "./facts.js";
import { onlyOriginOf } from "./flow/origins.js";
import { someOf, type Answer } from "./flow/search.js";
import type { Timeline } from "./flow/timeline.js";
import { useByTarget, UseSearch, type Use } from "./flow/uses.js";
import { memberName, propertyKey } from "./keys.js";

const OF_OBJECTS = words(`__proto__ __defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__ constructor
  hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf`);
const OF_FUNCTIONS = words("apply arguments bind call caller length name prototype");

/** `__esModule`, and the names under which TypeScript looks for its helpers, such as `__importDefault`. */
export function isInteropMark(name: string): boolean {
  return INTEROP_MARKS.has(name);
}

const INTEROP_MARKS = words(`__esModule __addDisposableResource __assign __asyncDelegator __asyncGenerator __asyncValues
  __await __awaiter __classPrivateFieldGet __classPrivateFieldIn __classPrivateFieldSet __createBinding __decorate
  __disposeResources __esDecorate __exportStar __extends __generator __importDefault __importStar __makeTemplateObject
  __metadata __param __propKey __read __rest __runInitializers __setFunctionName __setModuleDefault __spread
  __spreadArray __spreadArrays __values`);

export function isObjectMember(name: string, facts: Facts): boolean {
  return OF_OBJECTS.has(name) || mayBeAdded(name, "Object", facts);
}

/** Whether every function has a member of this name, as its own or by inheritance. */
export function isFunctionMember(name: string, facts: Facts): boolean {
  return OF_FUNCTIONS.has(name) || isObjectMember(name, facts) || mayBeAdded(name, "Function", facts);
}

/** The accesses to a member that an object does not have when it is created. */
export interface AddedMember {
  name: string;
  /** The member expressions that are assigned or updated. */
  writes: readonly Node[];
  /** The other member expressions, and the properties of patterns. */
  reads: readonly Node[];
}

/** How many stores to a member are tried as the proof that it exists at a read. */
const MAX_STORES = 20;

// A read of a member that is not there goes on to the prototype, and a getter on that gets the object:
//   import "should";  const user = { name: "Ada" };  const it = user.should;  it.have.property("name");
export function mayReadInherited({ name, writes, reads }: AddedMember, timeline: Timeline): boolean {
  if (isInteropMark(name)) return false;
  const stores = writes.flatMap((write) => namespaceGuardOf(write) ?? plainStoreOf(write) ?? []);
  const tried = stores.slice(0, MAX_STORES);
  return [...reads, ...writes.filter((write) => !plainStoreOf(write))].some(
    (read) => !namespaceGuardOf(read) && !tried.some((store) => timeline.hasRun(store, read)),
  );
}

// Compilers open a namespace with `App.Text || (App.Text = {})` or `App.Text ||= {}`. Only a capitalised name is taken
// for one, since the members that get added to `Object.prototype` start in lower case:
//   Object.prototype.cache = shared;  const box = {};  box.cache ||= {};
function namespaceGuardOf(member: Node): Node | undefined {
  if (member.type !== "MemberExpression" || !/^[A-Z]/.test(memberName(member) ?? "")) return undefined;
  const guard = plainStoreOf(member) ? parentOf(member).parent : member.parent;
  const store = guard?.type === "LogicalExpression" && guard.operator === "||" ? guard.right : guard;
  if (store?.type !== "AssignmentExpression" || store.operator !== (store === guard ? "||=" : "=")) return undefined;
  const [tested, stored] = [(guard as typeof store).left, store.left];
  const isSame =
    tested.type === "MemberExpression" && stored.type === "MemberExpression" && isSameMember(tested, stored);
  return isSame && isEmptyObject(store.right) && (member === tested || member === stored)
    ? (guard ?? undefined)
    : undefined;
}

function isSameMember(a: NodeOf<"MemberExpression">, b: NodeOf<"MemberExpression">): boolean {
  const isSameObject =
    a.object.type === "Identifier" && b.object.type === "Identifier" && a.object.binding === b.object.binding;
  return isSameObject && memberName(a) === memberName(b);
}

type Owner = "Object" | "Function";

/** A member that a file gives to a prototype. */
interface Addition {
  owner: Owner;
  /** Absent where it is only known at run time. */
  name: string | undefined;
  /** The call or the member expression that adds it. */
  site: Node;
}

const additions = new WeakMap<Facts, Addition[]>();

function additionsIn(facts: Facts): Addition[] {
  if (!additions.has(facts)) additions.set(facts, someOf(new PrototypeSearch().search(facts)));
  return additions.get(facts) ?? [];
}

// A store to an inherited member may run a setter:
//   Object.defineProperty(Object.prototype, "size", { set: log });  const box = {};  box.size = 1;
function mayBeAdded(name: string, owner: Owner, facts: Facts): boolean {
  return additionsIn(facts).some((each) => each.owner === owner && (each.name ?? name) === name);
}

/** Whether a call visibly adds a member to `Object.prototype` or `Function.prototype`. */
export function addsInheritedMember(call: Node, facts: Facts): boolean {
  return additionsIn(facts).some(({ site }) => site === call);
}

/** The objects on the path from the global object to the two prototypes. */
type Value = "globalThis" | Owner | `${Owner}.prototype`;

const NEXT = new Map<string, Value>([
  ["globalThis.Object", "Object"],
  ["globalThis.Function", "Function"],
  ["Object.prototype", "Object.prototype"],
  ["Function.prototype", "Function.prototype"],
]);

/** Follows `Object` and `Function` to their prototypes, and those to the code that adds a member. */
class PrototypeSearch extends UseSearch<Addition[], Value> {
  protected readonly found: Addition[] = [];
  protected override readonly limitOnceIncomplete = Infinity;

  search({ globals }: Facts): Answer<Addition[]> {
    const named = (names: readonly string[]) => names.flatMap((name) => globals.get(name) ?? []);
    for (const owner of ["Object", "Function"] as const) this.followAll(named([owner]), owner);
    for (const { parent } of named(["Object", "Reflect"]).flatMap(({ reads }) => reads)) {
      const call = parent?.type === "MemberExpression" ? callOf(parent) : undefined;
      const subject = call?.args?.[0] && onlyOriginOf(call.args[0]);
      if (!call || !subject) continue;
      if (calledNameOf(parent as Node) === "getPrototypeOf") this.#followPrototype(call.node, subject);
      else if (subject.type === "MemberExpression" && memberName(subject) === "__proto__")
        this.#followPrototype(subject, onlyOriginOf(subject.object));
    }
    return this.run(named(GLOBAL_OBJECTS), "globalThis");
  }

  #followPrototype(lookup: Node, instance: Node): void {
    if (isFunction(instance)) this.follow(lookup, "Function.prototype");
    else if (instance.type === "ObjectExpression") this.follow(lookup, "Object.prototype");
  }

  protected visit(use: Use, value: Value, expression: Node): boolean {
    const next = (name: string | undefined) => NEXT.get(`${value}.${name}`);
    const add = (name: string | undefined, site: Node) =>
      value.endsWith(".prototype") && this.found.push({ owner: value.split(".")[0] as Owner, name, site }) > 0;
    switch (use.kind) {
      case "read": {
        const member = next(use.name);
        return !member || this.follow(use.member, member);
      }
      case "destructure":
        for (const property of use.pattern.properties) {
          const member = property.type === "Property" ? next(propertyKey(property)) : undefined;
          if (member && "value" in property) this.visit(useByTarget(property.value), member, property);
        }
        return true;
      case "write":
        return add(use.name === "__proto__" ? undefined : use.name, use.member);
      case "method":
        return use.name?.startsWith("__define") === true && add(undefined, parentOf(use.member));
      case "argument": {
        const { callee, arguments: args } = use.call;
        const [fn, index] = [onlyOriginOf(callee), (args as Node[]).indexOf(use.operand)];
        const parameter = isFunction(fn) ? fn.params[index] : undefined;
        if (parameter) this.visit(useByTarget(parameter), value, parameter);
        const method = index === 0 ? `${calledNameOf(callee)} ${calledNameOf(fn)}` : "";
        if (/defineProperty|\bset\b/i.test(method)) return add(args[1] && keyName(args[1], true), use.call);
        return /defineProperties|assign|setPrototypeOf/i.test(method) && add(undefined, use.call);
      }
      case "escape": {
        const list = use.operand.parent;
        const target = list?.type === "ArrayExpression" ? itemTargetOf(list) : undefined;
        return target !== undefined && this.visit(useByTarget(target), value, target);
      }
      default:
        return this.followCopies(use, value, expression);
    }
  }
}

/** The `type` of `for (const type of list)` and of `list.forEach((type) => …)`. */
function itemTargetOf({ parent: user }: Node): Node | undefined {
  if (user?.type === "ForOfStatement")
    return user.left.type === "VariableDeclaration" ? user.left.declarations[0]?.id : user.left;
  const callback = user?.type === "MemberExpression" ? callOf(user)?.args?.[0] : undefined;
  const fn = callback && onlyOriginOf(callback);
  return fn && isFunction(fn) ? fn.params[0] : undefined;
}

function calledNameOf(callee: Node): string {
  return keyName(callee.type === "MemberExpression" ? callee.property : callee, false) ?? "";
}
