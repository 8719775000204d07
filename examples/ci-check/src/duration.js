const UNITS = { h: 60 * 60, m: 60, s: 1 };

function partsOf(text) {
  return [...text.matchAll(/(\d+)\s*([hms])/g)];
}

function secondsIn(part) {
  return Number(part[1]) * UNITS[part[2]];
}

/** `parseDuration("1h 30m")` is 5400. */
export function parseDuration(text) {
  let seconds = 0;
  for (const part of partsOf(text)) seconds += secondsIn(part);
  return seconds;
}
