// The member's value is computed before the constant is set.
// present: read LIMIT
export function run(): void {
  const read = (): number => LIMIT;
  enum Size { Large = read() }
  const LIMIT = 5;
  console.log(Size.Large);
}
try { run(); } catch (error) { console.log((error as Error).name); }
