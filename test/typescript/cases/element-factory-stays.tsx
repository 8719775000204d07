// Elements are compiled to calls of `h`, which the text does not show.
/** @jsxRuntime classic */
/** @jsx h */
function h(tag: string): string { return tag; }
declare namespace h.JSX { interface IntrinsicElements { b: object } }
console.log(h("i"), <b />);
export {};
