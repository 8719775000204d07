/** Why a candidate stays. The codes are public and stable; the wording is not. */
export const REASONS = {
  exported: {
    why: "it is exported, so other modules may use it",
    remedy: "Stop exporting it, or name the project's ways in with --entry.",
  },
  "script-global": {
    why: "it is a global of a classic script, so other scripts may use it",
    remedy: "Wrap the script in a function, or say what the file is with --source-type.",
  },
  "direct-eval": {
    why: "a direct `eval` can see it, or would see its variables",
    remedy: "Call `eval` indirectly, as `(0, eval)(code)`.",
  },
  with: {
    why: "a `with` statement may give its names another meaning",
    remedy: "Replace the `with` statement by property accesses.",
  },
  asm: { why: "it belongs to an asm.js module, whose shape is fixed", remedy: "Leave it as it is." },
  "block-function": {
    why: "it involves a function declared in a block of sloppy code, which also acts as a `var`",
    remedy: 'Add "use strict", or declare the function outside the block.',
  },
  redeclared: {
    why: "its name, or a name in it, is declared twice",
    remedy: "Give each declaration a name of its own.",
  },
  reassigned: {
    why: "it is assigned again, so a use may reach another function",
    remedy: "Give the other value a variable of its own.",
  },
  "multiple-uses": {
    why: "it is used more than once",
    remedy: "Mark it with `/* @__INLINE__ */` to inline it at every call.",
  },
  "used-as-value": {
    why: "it is used as a value, not only called",
    remedy: "Wrap that use in an arrow function that calls it.",
  },
  recursive: { why: "it calls or mentions itself", remedy: "Use a loop, or leave it as it is." },
  "before-definition": {
    why: "it, or a variable that its use reads, may not be set yet",
    remedy: "Move that declaration up, or make it a function declaration.",
  },
  noinline: { why: "it is marked not to be inlined", remedy: "Remove the annotation." },
  pure: {
    why: "it is marked free of effects, which lets a bundler drop it only while it is a call",
    remedy: "Remove the annotation if the result is always needed.",
  },
  "runs-repeatedly": {
    why: "its one use may run many times, and would make a new function each time",
    remedy: "Leave it as it is.",
  },
  "function-name": {
    why: "its `.name` would change",
    remedy: "Pass --no-keep-names if nothing depends on function names.",
  },
  "class-effects": {
    why: "defining the class runs code, which has to stay in order",
    remedy: "Define it right before its use.",
  },
  async: { why: "it is async, so its body has its own timing and errors", remedy: "Leave it as it is." },
  generator: { why: "it is a generator, so its body runs later", remedy: "Leave it as it is." },
  arguments: {
    why: "it uses `arguments` in a way that needs the real object",
    remedy: "Use named or rest parameters.",
  },
  spread: {
    why: "the arguments of its call are only known at run time",
    remedy: "Pass the arguments one by one.",
  },
  parameters: {
    why: "a default value depends on a parameter that is not yet set",
    remedy: "Reorder the parameters.",
  },
  this: {
    why: "`this`, `super`, `new.target` or `arguments` would mean something else at its use",
    remedy: "Pass the value as a parameter.",
  },
  "private-name": {
    why: "it uses a private name that may mean something else at its use",
    remedy: "Define it in the class that uses it.",
  },
  "reserved-name": {
    why: "it uses a name, such as `await` or `yield`, that is a keyword in other places",
    remedy: "Rename the variable.",
  },
  strictness: {
    why: "only one of it and its use is strict code, and that would make a difference",
    remedy: 'Put "use strict" at the top of the file.',
  },
  directive: {
    why: 'it has a directive, such as "use server", that applies to it as a function',
    remedy: "Leave it as it is.",
  },
  using: {
    why: "it has a `using` declaration, which is disposed of when the function ends",
    remedy: "Leave it as it is.",
  },
  "template-identity": {
    why: "it has a tagged template, and each copy would give the tag another strings array",
    remedy: "Move the template to a function of its own.",
  },
  "name-clash": {
    why: "two things that must both keep their names would hide each other",
    remedy: "Rename one of them, or pass --no-keep-names.",
  },
  "captured-in-loop": {
    why: "it is called in a loop, and its closures would come to share one variable",
    remedy: "Declare the variable with `let` or `const`.",
  },
  "new-global": {
    why: "its variables would become globals of a classic script",
    remedy: "Wrap the script in a function, or say what the file is with --source-type.",
  },
  "call-position": {
    why: "its body needs statements, and there is no room for them before its call",
    remedy: "Give the call a statement of its own.",
  },
  finally: {
    why: "a `finally` block in it can cancel a `return`",
    remedy: "Do not jump out of `finally`.",
  },
  "commonjs-exports": {
    why: "Node finds the named exports of a CommonJS file by how they are written",
    remedy: "Leave it as it is.",
  },
  bundler: {
    why: "a bundler, or --define, would see a specifier or a member that is hidden from it, or miss one",
    remedy: "Write the specifier or member out, or inline after bundling.",
  },
  framework: {
    why: "a framework's compiler or a test runner matches how it is written",
    remedy: "Inline after compiling.",
  },
  "tool-comment": {
    why: "a comment for a tool, such as a coverage or lint hint, would lose its code or come to speak of other code",
    remedy: "Mark it with `/* @__INLINE__ */` if the comment may go.",
  },
  "function-text": {
    why: "it would change the text of a function that is marked not to be inlined, or is turned into a string",
    remedy: "Mark the call with `/* @__INLINE__ */` if that text may change.",
  },
  placeholder: {
    why: "a minifier would come to fold a string that a deployment replaces, such as `__API__`",
    remedy: "Leave it as it is.",
  },
  "script-result": {
    why: "its call is the last statement of a classic script, whose value `eval` and the like give back",
    remedy: "Pass --source-type if the file is no classic script.",
  },
  stack: {
    why: "it or a function that it calls reads the stack, and may count the frames",
    remedy: "Leave it as it is.",
  },
  lifetime: {
    why: "a value would stay in memory for longer, or be collected sooner",
    remedy: "Leave it as it is.",
  },
  "entry-export": {
    why: "it is exported by an entry, so code outside the project may use it",
    remedy: "Stop exporting it from the entry.",
  },
  "whole-module": {
    why: "its module is handed on as a whole, so any of its exports may be used",
    remedy: "Import the names that are needed, one by one.",
  },
  "computed-import": {
    why: "a module is loaded in a way that could reach any file",
    remedy: "Write out the path of each module that may be loaded.",
  },
  "unknown-importer": {
    why: "code that was not read, or an import that may mean several files, may use it",
    remedy: "Give all the files of the project as input.",
  },
  "module-state": {
    why: "it uses a variable that is private to its module, or assigns to one of the module's variables",
    remedy: "Export the variable, or pass it as a parameter.",
  },
  "module-location": {
    why: "it depends on where its file is, through `import.meta`, `import()`, `require` or an import that cannot be repeated",
    remedy: "Pass the value as a parameter.",
  },
  "import-cycle": {
    why: "its module and its user may be part of an import cycle, where it may not be set yet",
    remedy: "Break the cycle, or move it to a module of its own.",
  },
  "module-boundary": {
    why: 'its module and its user differ in language or encoding, one has a directive such as "use client", or `sideEffects` lets a bundler skip its module',
    remedy: "Move it to a module of the same kind as its user, and without effects.",
  },
  types: {
    why: "its syntax does not show that the program would still type-check, with the same declarations",
    remedy: "Annotate its parameters and result, or inline after compiling.",
  },
  component: {
    why: "it is a component, whose identity and hooks belong to it",
    remedy: "Leave it as it is.",
  },
  "brand-check": {
    why: "it is private, and using it checks the class of an object, which nothing else does at that point",
    remedy: "Leave it as it is.",
  },
  "spelled-name": {
    why: "its name stands somewhere that could reach it, other than in a call",
    remedy: "Give it a name that nothing else has.",
  },
  "built-name": {
    why: "its name can be put together from strings of the program",
    remedy: "Give it a name that nothing else has a part of.",
  },
  "platform-name": {
    why: "the language or the platform may read a member of that name",
    remedy: "Rename it, if they are not meant to.",
  },
  "unknown-receiver": {
    why: "its one call may be on another object, or reach another method",
    remedy: "Call it on `this`, or give it a name of its own.",
  },
  "outside-superclass": {
    why: "its class extends one that is not known to be the program's, which may call any method",
    remedy: "Make it private, or a function.",
  },
  "outside-code": {
    why: "its object may get to code outside the program",
    remedy: "Bundle the packages that the program imports.",
  },
  "listed-prototype": {
    why: "code may list the methods of its class, and so reach it without its name",
    remedy: "Make it private, or a function.",
  },
  decorated: { why: "a decorator or a namespace gets hold of its class", remedy: "Make it private, or a function." },
  "keep-method": { why: "it is named by --keep-method", remedy: "Take it off the list." },
  library: {
    why: "the build is a library, whose users may call any method",
    remedy: "Use --whole-program for applications only.",
  },
  worker: {
    why: "the build is that of a worker, whose page may name any method in a message",
    remedy: "Use --whole-program for the page only.",
  },
  "cached-chunk": {
    why: "its file keeps its name, and a browser may combine a cached copy with a later build of the others",
    remedy: "Leave --whole-program out for finished builds.",
  },
  federated: {
    why: "the build shares modules with others, which may call any method",
    remedy: "Use --whole-program for applications that are built as one.",
  },
  "too-deep": { why: "the result would be nested too deeply", remedy: "Leave it as it is." },
  "too-large": {
    why: "its copies would be too large",
    remedy: "Make it smaller, or remove the marker.",
  },
  "large-caller": {
    why: "its caller would grow too large for engines to optimise",
    remedy: "Pass --all, or mark it with `/* @__INLINE__ */`.",
  },
  "not-smaller": {
    why: "inlining it is not expected to make the compressed bundle smaller",
    remedy: "Pass --all, or measure with --minifier.",
  },
} as const satisfies Record<string, { why: string; remedy: string }>;

export type ReasonCode = keyof typeof REASONS;

/** A decision is a plan, or the reason why there is none. */
export function isRefusal(decision: object | ReasonCode): decision is ReasonCode {
  return typeof decision === "string";
}
