function reader<Table extends Record<string, number>>(table: Table): (key: keyof Table) => number {
  console.log(table);
  return (key) => table[key];
}
export const read: (key: "a") => number = reader({ a: 1 });
console.log(read("a"));
