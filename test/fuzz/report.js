// A hunt's results in words.

export function describeFailure({ kind, seed, options, runsStrict, source, output, detail }) {
  return [
    `=== ${kind} (again: npm run fuzz -- --seed ${seed} --count 1)`,
    `options: ${JSON.stringify(options)}${runsStrict ? ", run in strict mode" : ""}`,
    `--- input\n${source}`,
    ...(output === undefined || output === source ? [] : [`--- output\n${output}`]),
    `--- problem\n${detail}\n`,
  ].join("\n");
}

export function describeTally({ tried, outcomes, rewritten, forms, failing }, { seed, seconds }) {
  const { ended = 0, threw = 0, invalid = 0, runaway = 0 } = outcomes;
  const ran = ended + threw;
  const share = (count) => `${((100 * count) / (ran || 1)).toFixed(1)}%`;
  const list = (counts) =>
    Object.entries(counts)
      .map(([name, count]) => `${count} ${name}`)
      .join(", ") || "none";
  return [
    `${ran} programs ran in ${seconds.toFixed(1)} s, from seed ${seed}; ${share(ended)} ran to their end.`,
    `Skipped, of ${tried} made: ${invalid} invalid, ${runaway} out of time or stack.`,
    `Rewritten: ${share(rewritten.default)} by default, ${share(rewritten.all)} under all.`,
    `Forms under all: ${list(forms)}.`,
    `Failures: ${list(failing)}.`,
  ].join("\n");
}
