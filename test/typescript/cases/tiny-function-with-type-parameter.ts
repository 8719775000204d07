// All copies would share the text of the body.
function wrap<Item>(item: Item): Item[] { return [item as Item]; }
console.log(wrap<number>(1)[0]!.toFixed(), wrap<string>("a")[0]!.trim());
export {};
