import { expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { fateOf, rewritten } from "./support.js";

// Each class is used as it is meant to be, and then with a stranger for `this`.
const USE = `
  console.log(new Till().use());
  try { console.log(Till.prototype.use.call({})); } catch (error) { console.log(error.name); }`;

test.each([
  ["is never used", "#m() { return 1; } use() { return 2; }", "removed"],
  ["is an unused accessor", "get #m() { return 1; } set #m(value) {} use() { return 2; }", "removed"],
  ["is used only by an unused one", "#m() { return this.#n(); } #n() { return this.#m(); } use() {}", "removed"],
  ["is called by the constructor", "#m() { console.log(1); } constructor() { this.#m(); } use() {}", "expression"],
  ["is called by a field", "#m() { return 1; } total = this.#m(); use() { return this.total; }", "expression"],
  ["reads a field first", "#x = 1; #m(by) { return this.#x + by; } use() { return this.#m(2); }", "expression"],
  ["follows a check", "#x = 1; #m() { return 2; } use() { console.log(this.#x); return this.#m(); }", "expression"],
  ["is static", "static #m() { return 1; } use() { return Till.#m(); }", "expression"],
  ["checks nothing", "#m() { return 1; } use() { return this.#m(); }", "brand-check"],
  ["checks late", "#x; #m() { console.log(1); return this.#x; } use() { return this.#m(); }", "brand-check"],
  ["checks after a store", "#x; #m() { this.#x = console.log(1); } use() { this.#m(); }", "brand-check"],
  ["checks on a branch", "#x; #m(on) { return on && this.#x; } use() { return this.#m(false); }", "brand-check"],
  ["checks after its argument", "#x; #m(a) { return this.#x; } use() { this.#m(console.log(1)); }", "brand-check"],
  ["follows a check on a branch", "#x; #m() {} use(on) { if (on) this.#x; this.#m(); }", "brand-check"],
  ["follows a check in a closure", "#x; #m() {} use() { console.log(() => this.#x); this.#m(); }", "brand-check"],
  ["is called on a parameter", "#m() { return 1; } use(other = this) { return other.#m(); }", "brand-check"],
  ["is called on an alias", "#m() { return 1; } use() { const self = this; return self.#m(self); }", "brand-check"],
  [
    "is called by one that is passed on",
    "#m() { return 1; } #n() { return this.#m(); } use() { try { return (0, this.#n)(); } catch { return 0; } }",
    "brand-check",
  ],
  ["is tested for", "#m() {} use() { return #m in this; }", "brand-check"],
  ["is called twice", "#m() { return 1; } use() { return this.#m() + this.#m(); }", "multiple-uses"],
  ["is seen by eval", "#m() { return 1; } use() { return eval('this.#m()'); }", "direct-eval"],
  ["is marked", "/* @noinline */ #m() {} use() {}", "noinline"],
])("a private method that %s", async (_, members, fate) => {
  expect(fateOf(await rewritten(`class Till { ${members} }${USE}`), "#m")).toBe(fate);
});

test("the last private member stays where it keeps an object from being constructed twice", async () => {
  const result = await rewritten(`
    class Base { constructor(object) { return object; } }
    class Stamp extends Base { #m() {} }
    const object = new Stamp({});
    try { new Stamp(object); console.log("twice"); } catch (error) { console.log(error.name); }`);
  expect(fateOf(result, "#m")).toBe("brand-check");
});

test("markedOnly leaves private methods alone", () => {
  const source = "export class Till { #m() {} }";
  expect(inline(source, { markedOnly: true }).code).toBe(source);
});
