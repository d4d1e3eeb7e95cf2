// `node benches/types.js points.csv window.csv covariate.asc r`: times `fitByType` and `association` in Node, on one
// thread, against spatstat's loops over the types. The window must be a rectangle, as spatstat shifts round a torus.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

import { association, fitByType, inspect, readPoints, readRaster, readWindow } from "../pkg/index.js";

const FOLDER = "target/bench";
/** spatstat runs out of memory on much larger types, which are left out of its time and not of ours. */
const MOST_POINTS = 10_000;
/** spatstat is timed on this many pairs, evenly spread from the fewest points to the most. */
const SAMPLE = 8;

const [table, outline, grid] = process.argv.slice(2, 5).map((path) => readFileSync(path));
const r = Number(process.argv[5]);
const points = await readPoints(table, { type: (await inspect(table)).typeColumn });
const [window, z] = [await readWindow(outline), await readRaster(grid)];

/**
 * @template T
 * @param {() => Promise<T>} work
 * @returns {Promise<[T, number]>} Its result, and its median time of five in seconds.
 */
async function timed(work) {
  const times = [];
  for (let round = 0; round < 5; round++) {
    const start = performance.now();
    await work();
    times.push((performance.now() - start) / 1000);
  }
  return [await work(), times.sort((a, b) => a - b)[2]];
}

/**
 * @template T
 * @param {T[]} all
 * @param {(item: T) => number} size
 */
function spread(all, size) {
  const sorted = all.toSorted((a, b) => size(a) - size(b));
  return Array.from({ length: SAMPLE }, (_, i) => sorted[Math.floor(((i + 0.5) * all.length) / SAMPLE)]);
}

const [byType, fitting] = await timed(() => fitByType({ points, window, covariates: { z } }));
const [together, testing] = await timed(() => association({ points, window, r }));
const count = (/** @type {string} */ name) => byType.counts[byType.types.indexOf(name)];
const types = byType.fits.flatMap((fit, kind) =>
  "error" in fit || fit.count > MOST_POINTS
    ? []
    : [{ name: byType.types[kind], slope: fit.estimate[1], se: fit.se[1] }],
);
const pairs = spread(together.pairs, ({ from, to }) => count(from) + count(to));

const corners = window.rings?.[0] ?? [
  [window.xmin, window.ymin],
  [window.xmax, window.ymax],
];
const labels = /** @type {string[]} */ (points.type);
const tables = {
  points: Array.from(points.x, (x, i) => [x, points.y[i], byType.types.indexOf(labels[i])]),
  corners,
  grid: [[z.x0, z.y0, z.dx, z.dy, z.nx, z.ny, ...z.values]],
  types: types.map(({ name }) => [byType.types.indexOf(name)]),
  pairs: pairs.map(({ from, to }) => [from, to].map((name) => byType.types.indexOf(name))),
};
mkdirSync(FOLDER, { recursive: true });
for (const [name, rows] of Object.entries(tables))
  writeFileSync(`${FOLDER}/${name}.txt`, rows.map((row) => row.join(" ") + "\n").join(""));
const [fits, slopes, envelopes] = execFileSync("Rscript", ["benches/types.R", FOLDER, String(r)], {
  encoding: "utf8",
})
  .trim()
  .split("\n")
  .map((line) => line.trim().split(" ").map(Number));
types.forEach(({ name, slope, se }, i) =>
  assert.ok(Math.abs(slope - slopes[i]) < 0.2 * se, `${name}: ${slope} against ${slopes[i]}`),
);

console.log(
  "| Work | Stipple | spatstat, as timed | Scaled to all | Ratio |\n| --- | --- | --- | --- | --- |",
);
for (const { name, own, sample, all } of [
  { name: "fits", own: fitting, sample: fits, all: types.length },
  { name: "pairs", own: testing, sample: envelopes, all: together.pairs.length },
]) {
  const sum = sample.reduce((a, b) => a + b);
  const whole = (sum / sample.length) * all;
  console.log(
    `| ${all} ${name} | ${own.toFixed(2)} s | ${sum.toFixed(1)} s | ${whole.toFixed(0)} s | ${Math.floor(whole / own)}× |`,
  );
}
