// The globals through which a generated program shows what it does, and gets values that no rewriter can know.

/** The `define` option that agrees with the globals below, and with the variable that is marked `@define`. */
export const DEFINED = { DEBUG: "false", STAGE: '"live"', "process.env.MODE": '"live"' };

/**
 * Makes fresh globals for one run. Its source is evaluated inside the sandbox, so that errors and promises belong to
 * the program's realm; it can use nothing from this module.
 */
export function createHost(record, textOf) {
  "use strict";
  const turns = new Map();
  const postponed = [];
  let reentries = 3;

  /** Records its arguments and gives back the first. */
  function log(...values) {
    record("log", ...values);
    return values[0];
  }

  /** An object that records all that is done to it. */
  class Spy {
    constructor(id) {
      this.id = id;
    }
    get p() {
      record("get", this.id);
      return this.id;
    }
    set p(value) {
      record("set", this.id, value);
    }
    get m() {
      record("get m", this.id);
      return function method(...values) {
        record("call", this, ...values);
        return values[0];
      };
    }
    [Symbol.toPrimitive](hint) {
      record(hint, this.id);
      return this.id;
    }
    *[Symbol.iterator]() {
      try {
        for (const step of [1, 2]) {
          record("next", this.id);
          yield step;
        }
      } finally {
        record("closed", this.id);
      }
    }
  }

  /** Records when a promise or an async generator gives a result. */
  function watch(task) {
    const settled = (result) => record("settled", result);
    const rejected = (error) => record("rejected", error);
    if (typeof task?.next === "function") [1, 2, 3].forEach(() => task.next().then(settled, rejected));
    else Promise.resolve(task).then(settled, rejected);
  }

  /** Puts other functions in the place of two built-ins, as fake timers do from their own file. */
  function patch(id) {
    const replacement = () =>
      function replaced(value) {
        record("replaced", id);
        return value;
      };
    Math.sign = replacement();
    globalThis.WeakSet = replacement();
  }
  patch(0);

  // What an assertion library adds to all objects. A store makes a plain property, as if it were not there.
  Object.defineProperty(Object.prototype, "should", {
    configurable: true,
    get() {
      record("should", this);
      return 1;
    },
    set(value) {
      if (Object(this) === this)
        Reflect.defineProperty(this, "should", { value, writable: true, enumerable: true, configurable: true });
    },
  });

  const globals = {
    patch,
    /** Runs a function where nothing is in scope but the globals, as `page.evaluate` does. */
    fromText: (code, isStrict) => (0, eval)(`${isStrict ? '"use strict";' : ""}(${textOf.call(code)})`)(),
    log,
    watch,
    spy: (id) => new Spy(id),
    /** True, true, false, and so on, counted for each `id`. */
    turn(id) {
      turns.set(id, (turns.get(id) ?? 0) + 1);
      return turns.get(id) % 3 !== 0;
    },
    again: () => reentries-- > 0,
    /** Calls `callback` when the program has ended, so that it shows what it captured. */
    later: (callback) => void postponed.push(callback),
    fail() {
      throw new URIError();
    },
    // These two have no effects, so a call may be annotated as pure.
    box: (...values) => values,
    Box: class Box {
      constructor(...values) {
        this.values = values;
      }
    },
    DEBUG: false,
    process: { env: { MODE: "live" } },
  };

  function attempt(action) {
    try {
      record("gave", action());
    } catch (error) {
      record("threw", error);
    }
  }

  return {
    globals,
    /** Ticks alongside the program's microtasks: one more or fewer `await` changes the order of the records. */
    async startClock() {
      for (let tick = 1; tick <= 6; tick++) record("tick", await tick);
    },
    runPostponed() {
      for (const callback of postponed.slice(0, 20)) attempt(() => callback(1, 2));
    },
    /** Does what another file could do with something that the program makes public. */
    inspect(name, read) {
      record("public", name);
      attempt(read);
      attempt(() => (typeof read() === "function" ? read()(1, 2) : undefined));
    },
  };
}
