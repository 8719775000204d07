// In the function that declares it, the compiler reports a read that it cannot see a value for.
// absent: showShared
// present: total showTotal showLate shared
export function run(isLate: boolean): void {
  let total: number;
  [1].forEach((n) => (total = n));
  function showTotal(): void { console.log(total); }
  showTotal();
  function showLate(): void { console.log(late, late); }
  if (isLate) showLate();
  const late = [1];
}
let shared: number;
export const set = (n: number): void => void (shared = n);
function showShared(): void { console.log(shared); }
export function later(): void { showShared(); }
run(false);
