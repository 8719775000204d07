// One is declared again inside, one has the last use of a type as its argument, and one types a callback.
// absent: first second third fourth
type Size = number;
function first<Item>(item: Item): void { console.log(item, [""].map(<Item>(inner: Item): Item => inner)[0]!.length); }
function second<Item>(_item: Item): void { console.log(2); }
function third<Item>(item: Item, visit: (item: Item) => void): void { visit(item); }
function fourth<Item, List extends Item[]>(item: Item, list: List): void { console.log(item, list.length); }
first<number>(1);
second<Size>(2);
third([3], (list) => list.forEach((item) => console.log(item)));
fourth(4, [4]);
export {};
