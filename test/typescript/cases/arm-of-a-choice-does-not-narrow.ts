// Only the test of a conditional narrows.
// absent: report function
export const run = (flag: boolean, other: boolean): void => {
  function report(): void { console.log(flag === false); }
  console.log(other ? flag : 0);
  report();
};
run(true, true);
