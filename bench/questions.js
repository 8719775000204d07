// Calls across the whole API of lodash, moment and date-fns. Each asker gives a map from a call to its answer in words.
import { inspect } from "node:util";

// Made anew for each call, as many of them change their arguments.
const lodashArguments = () => [
  [[3, 1, 2, 1, null, [4, [5]]], 2],
  [[1.5, 2, 3, 4], (n) => n % 2, 0],
  [[1, 2, 3], [2, 3, 4], Math.floor],
  [[{ a: 2, b: "x" }, { a: 1 }, { a: 2, b: "y" }], "a"],
  [{ a: { b: [1, { c: 2 }] }, d: new Date(0), e: new Map([[1, /x/g]]) }, "a.b[1].c", 7],
  [{ a: 1, b: { c: 2 } }, { b: { d: 3 } }],
  ["  Déjà vu, <b>fooBar</b> &amp; <%= 1 + 1 %> 😀 ", 12, "_-"],
  [(a, b) => [a, b], 1, 2],
  [4.567, 2, 9],
  [],
];

// These depend on chance or the clock, or change lodash itself.
const UNSTEADY = /^(random|sample.*|shuffle|now|defer|delay|debounce|throttle|mixin|noConflict|runInContext)$/;

export function askLodash(_) {
  const answers = new Map();
  for (const name of methodsOf(_).filter((name) => !UNSTEADY.test(name))) {
    for (const index of lodashArguments().keys()) {
      const args = () => lodashArguments()[index];
      const chained = ([first, ...rest]) => {
        const wrapper = _.chain(first);
        return wrapper[name](...rest).value();
      };
      answers.set(
        `_.${name}, arguments ${index}`,
        answer(() => _[name](...args())),
      );
      answers.set(
        `chained ${name}, arguments ${index}`,
        answer(() => chained(args())),
      );
    }
  }
  return answers;
}

const MOMENTS = [
  ["2020-02-29T23:59:58.123+05:30"],
  ["2016-W52-7"],
  ["Tue, 01 Nov 2016 01:23:45 GMT"],
  ["3rd March 99 4:05 pm", ["YYYY-MM-DD", "Do MMMM YY h:mm a"]],
  [{ year: 1969, month: 11, day: 31 }],
  ["2021-13-45", "YYYY-MM-DD", true],
];
const DURATIONS = [[123456789], ["P1Y2M3DT4H5M6S"], [-45, "days"], ["7.23:59:59"]];
const METHOD_ARGUMENTS = [
  [],
  [3, "months"],
  ["week"],
  ["2019-07-04", "days"],
  ["dddd Do MMMM gggg [Q]Q LTS Z"],
  [true],
];

export function askMoment(moment) {
  moment.now = () => Date.UTC(2021, 5, 15);
  moment.suppressDeprecationWarnings = true;
  const answers = new Map();
  for (const [create, inputs] of [
    [moment.utc, MOMENTS],
    [moment.duration, DURATIONS],
  ]) {
    for (const input of inputs) {
      for (const name of methodsOf(Object.getPrototypeOf(create(...input)))) {
        for (const args of METHOD_ARGUMENTS) {
          answers.set(
            JSON.stringify([input, name, args]),
            answer(() => create(...input)[name](...args)),
          );
        }
      }
    }
  }
  return answers;
}

const dateArguments = () => {
  const [leap, summer] = [new Date(2020, 1, 29, 23, 59, 58, 123), new Date(2019, 6, 4, 9)];
  const interval = { start: new Date(2020, 1, 27), end: leap };
  return [
    [leap],
    [leap, 3],
    [leap, summer, { addSuffix: true, weekStartsOn: 1 }],
    [leap, "EEEE do MMMM yyyy QQQ PPpp XXX"],
    [leap, { year: 1999, months: 2, hours: 5 }],
    [leap, [summer, leap]],
    [interval, interval],
    ["2016-W52-7T10:30+02:00"],
    ["3rd March 99 4:05 pm", "do MMMM yy h:mm a", summer],
    [123456],
    [NaN, NaN],
    [],
  ];
};

// These depend on the clock, or change date-fns itself.
const UNSTEADY_DATES = /Now|Today|Tomorrow|Yesterday|^isThis|^is(Past|Future)$|^setDefaultOptions$/;

export function askDateFns(api) {
  const answers = new Map([["exports", Object.keys(api).join()]]);
  for (const name of methodsOf(api).filter((name) => !UNSTEADY_DATES.test(name))) {
    for (const index of dateArguments().keys()) {
      answers.set(
        `${name}, arguments ${index}`,
        answer(() => api[name](...dateArguments()[index])),
      );
    }
  }
  return answers;
}

function methodsOf(object) {
  return Object.keys(object).filter((name) => typeof object[name] === "function");
}

function answer(ask) {
  try {
    const result = ask();
    const text = inspect(typeof result === "function" ? [result.name, result(3, 4)] : result, { depth: 4 });
    // `_.attempt` gives an error, whose stack names the folder that the code is in.
    return text.replace(/\n +at .*/g, "");
  } catch (error) {
    return `throws ${error.name}`;
  }
}
