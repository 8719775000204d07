// Each type is mentioned once more, but by itself, by a namesake or by code that goes too.
// absent: first second third fourth fifth
// present: Shape
import { type ReactNode, Component } from "react";
type Tree = { children: Tree[] };
type Item = number;
export type List<Item> = Item[];
class Shape { size = 1; }
function first(_tree: Tree): void { console.log(1); }
function second(_item: Item): void { console.log(2); }
function third(_node: ReactNode): void { console.log(3); }
function fourth(_shape: Shape): void { console.log(4); }
function fifth(_view?: Component): void { console.log(5); }
first({ children: [] });
second(1);
third(null);
fourth({ size: 1 });
fifth();
