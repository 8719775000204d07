// React keeps state for each component. A helper in lower case is none.
// absent: rule
// present: Title Footer m
function Title(): React.JSX.Element { return <b />; }
const Footer = (): React.JSX.Element => <i />;
const rule = (): React.JSX.Element => <hr />;
function m(n: number): number { return n + 1; }
import type React from "react";
console.log([Title(), Footer(), rule()].map(({ type }) => type), m(1));
