// Programs that the fuzzer has shrunk. They need not run: each must be rewritten, and not change on a second run.
import { expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";

function settle(source, options) {
  const results = [false, true].map((all) => {
    const settings = { sourceType: source.includes("export {}") ? "module" : "commonjs", ...options, all };
    const { code, warnings } = inline(source, settings);
    expect(warnings.filter((warning) => warning.code === "internal-error")).toEqual([]);
    expect(inline(code, settings).code).toBe(code);
    return code;
  });
  return results[0];
}

test.each([
  "var unused = () => 0\n;/* @__NOINLINE__ */\nfunction kept() {}",
  "function unused() {} /* @__NOINLINE__ */\nfunction kept() {}",
  "var unused = 0, /* @__NOINLINE__ */\n  kept = function () {};",
])("an annotation at the end of a line stays with the next line in %j", (source) => {
  expect(settle(source)).toMatch(/^(?:;|var )?\/\* @__NOINLINE__ \*\/\s+(?:function )?kept/);
});

test("an annotation that means nothing does not come to stand before a call in a copy", () => {
  const source = "function run() { log(/* @__PURE__ */ (true ? save() : 0)); }";
  expect(settle(`/* @__NOINLINE__ */ ${source}\n/* @__INLINE__ */ run();\nrun();`)).toContain("log( save())");
});

test.each([
  "place({ x: 1, y: 2 });\nplace({ y: next(), x: next() });",
  "place({ y: next(), x: next() });\nplace({ x: 1, y: 2 });",
])("an options object is split in the order that %j needs", (calls) => {
  expect(settle(`function place({ x, y }) { move(x, y); draw(x, y); }\n${calls}`)).toContain("place(y, x)");
});

test("a member whose name is read keeps it, also where variables need not", () => {
  const source = "var tools = { cut: function () {} };\nlog(tools.cut.name);";
  expect(settle(source, { keepNames: false })).toContain("cut: function");
});

test.each([
  [
    "a marked function is copied twice within a sealed one",
    "/* @__NOINLINE__ */ let job = () => { /* @__INLINE__ */ const use = function (a) { a; }; use(use()); };",
  ],
  [
    "a marked call in a sealed function would hide a global",
    `/* @__NOINLINE__ */ function job() {
      var box = function (a) { var b = new Box(a); return [b]; };
      /* @__INLINE__ */ box.apply(b, []);
    }`,
  ],
  [
    "the copy of an annotated variable is declared anew",
    `outer; outer();
    /** @inline */ function outer() {
      /* @__INLINE__ */ var inner = function (p) { new.target; };
      (function* () { log(inner()); });
      log(...0);
    }`,
  ],
  [
    "a function that is moved to its `.call` turns an argument into a string",
    "var add = function (a, job) { text += job; }; add.call(0, 0, function () {});",
  ],
  [
    "a local whose name is read has a namesake that can be renamed",
    `(function (a = []) {
      const alias = a;
      var run = () => { function a() {} for (var i = 0; i < 2; i++) ({ a }); log(alias); };
      run() ? a : 0;
    })();`,
  ],
  [
    "the direct call of an empty function goes before the indirect one",
    "const empty = function named() {}; for (var i = 0; i < 2; i++) (0, empty)(); empty();",
  ],
  [
    "a variable no longer gives a function its name",
    `/* @__INLINE__ */ const outer = function () { function step(f = function () {}) { --f; } step(0); };
    /* @__INLINE__ */ const alias = outer;
    alias(alias());`,
  ],
  [
    "a store leaves a block and comes to stand beside its declaration",
    "function __INLINE__hold(f) { f; () => f; } const result = __INLINE__hold('a' % 0 != undefined >= 0 + 0); log(result);",
  ],
  [
    "the last fixed name of a branch has gone",
    "(() => { if (log) return 0; else { function unused() {} a; } a; })(); export {};",
  ],
  [
    "a dead function in a branch holds a local of its own name",
    "if (1) log(); else function job() { const run = function () { let job = log; }; run(); }",
  ],
  [
    "the call that handed a function to a string is opened, and another call stays",
    `/* @__INLINE__ */ function same(value) { return value; }
    log(same(function (p = /* @__NOINLINE__ */ same()) { log(\`\${p}\`); const unused = 0; }));`,
  ],
  [
    "a function that turns its argument into a string is called beside a call that is opened",
    "(function (job) { log(0 + job); }).call(0, function () { const unused = 0; }, (function () { { var n = log(); } })());",
  ],
  [
    "a parameter goes with its lint hint",
    `function cast(value,
      // eslint-disable-next-line no-unused-vars
      type) {
      return value;
    }
    log(cast(first, 1), cast(second, 2));`,
  ],
  ["a namesake of a dead block function has gone", "log(((job) => {})()); if (0) function job() {}"],
  [
    "a local is renamed that had the name of a block function",
    `function reset(a) { [1].map(function () { (() => { a = 0; })(...[]); }); }
    log(function () { { function a() { reset(first); } } });`,
  ],
  [
    "the last use of `arguments` and its parameter go",
    "function pick(n) { if ([]) return n = 0; else 0; arguments[0] += 0; } log(pick.call(first, 0));",
  ],
  [
    "an alias is no longer captured",
    `const make = (a) => [new Box(a)];
    switch (0) { case 1: const alias = make; (function () { alias; log(alias); })(); } export {};`,
  ],
  [
    "a closure that kept a block closed has gone",
    `(function () {
      const hold = (c = first) => function held() {};
      let result = (function () { const list = []; hold(function () { list; }.p); return {}; })();
      result;
    })();`,
  ],
  [
    "a name is freed by the removal of sealed code",
    `let x = []; var get = () => x; ({ m(x = get.call()?.m?.(get())) {} });
    if (0) if (0) 0; else { const job = (p = x) => p; log(\`<\${job}>\`); } export {};`,
  ],
  [
    "a class with an unused private method is copied",
    "/** @inline */ let make = function (x) { (class { #p = x; #m() { x = 0; } }); }; log(make(), make()); export {};",
  ],
  ["a function that writes to `arguments` is opened", "0?.m?.((function (p) { arguments[0] = 0; })(0));"],
])("one run is enough where %s", (_name, source) => void settle(source));

test("a call is opened once an edit in another function has made the file small", () => {
  const caller = `log(function () {
    ${"log(next());".repeat(10)}
    (function () { const a = next(), b = next(), c = next(), d = next(); log(d, d, c, c, b, b, a, a); })();
  });`;
  const shrinking = `log(function () { class Late { #unused() { ${"log(1);".repeat(100)} } } log(Late, Late); });`;
  expect(settle(caller + shrinking)).not.toContain("})();");
});
