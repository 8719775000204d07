import { spawnSync } from "node:child_process";
import remapping from "@jridgewell/remapping";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { expect, test } from "@jest/globals";
import { encode } from "@jridgewell/sourcemap-codec";
import fc from "fast-check";
import { chainMaps } from "../../dist/plugins/maps.js";
import { ROOT } from "../cli/support.js";

const SIZE = 6;
const NAMES = ["a", "b", "c"];

/** Maps in which each line has a segment at its start, and each segment may or may not have a source and a name. */
function mapsOf(sources) {
  const place = [fc.nat(sources.length - 1), fc.nat(SIZE - 1), fc.nat(SIZE - 1)];
  const origin = fc.oneof(fc.constant([]), fc.tuple(...place), fc.tuple(...place, fc.nat(NAMES.length - 1)));
  const line = fc.array(fc.option(origin), { minLength: SIZE, maxLength: SIZE });
  const segmentsOf = (origins) =>
    origins.flatMap((each, column) => (each || column === 0 ? [[column, ...(each ?? [])]] : []));
  return fc.array(line.map(segmentsOf), { minLength: SIZE, maxLength: SIZE }).map((lines) => {
    return JSON.stringify({ version: 3, sources, names: NAMES, mappings: encode(lines) });
  });
}

test("two maps compose as they do with remapping", () => {
  const places = Array.from({ length: SIZE * SIZE }, (_, n) => ({ line: 1 + Math.floor(n / SIZE), column: n % SIZE }));
  const originsIn = (map) => places.map((place) => originalPositionFor(new TraceMap(map), place));
  const property = fc.property(mapsOf(["step.js"]), mapsOf(["one.js", "two.js"]), (later, earlier) => {
    expect(originsIn(chainMaps(later, earlier))).toEqual(originsIn(remapping([later, earlier], () => null).toString()));
  });
  fc.assert(property, { seed: 1 });
});

test("maps of a million segments compose on a heap of 64 MB", () => {
  const script = `import { chainMaps } from "./dist/plugins/maps.js";
    const mappings = "AAAA" + ",EAAE".repeat(1_000_000);
    const map = JSON.stringify({ version: 3, sources: ["a.js"], names: [], mappings });
    console.log(JSON.parse(chainMaps(map, map)).mappings === mappings);`;
  const flags = ["--max-old-space-size=64", "--input-type=module", "-e", script];
  expect(spawnSync(process.execPath, flags, { cwd: ROOT, encoding: "utf8" }).stdout).toBe("true\n");
});
