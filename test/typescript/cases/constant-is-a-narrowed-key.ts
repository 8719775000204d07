// An element is narrowed under a name, and would not be under a cast.
export function show(row: Record<string, string | undefined>): void {
  const key: string = "id";
  if (row[key]) console.log(row[key].trim());
}
show({ id: " 7 " });
