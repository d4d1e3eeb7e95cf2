// `node benches/groups.js cells.csv r`: times `compareGroups` for every pair of types in Chromium, default outlines
// included, on a table of `image`, `x`, `y`, `type` and a group, and then on ten copies of each of its images.

import { readFileSync } from "node:fs";

import { withPackagePage } from "./chromium.js";

const ROUNDS = 5;

/**
 * Runs in the page.
 * @param {{ text: string, r: number, rounds: number }} work
 */
async function timeInPage({ text, r, rounds }) {
  /** @type {typeof import("../pkg/index.js")} */
  const { compareGroups, engineInfo, readImages, readPoints } = await import(location.href);
  const [head, ...rows] = text.trim().split("\n");
  const requests = [];
  for (const copies of [1, 10]) {
    const copied = Array.from({ length: copies }, (_, copy) =>
      rows.map((row) => `${copy},${row}`).join("\n"),
    );
    const bytes = new TextEncoder().encode([`copy,${head}`, ...copied].join("\n"));
    const options = { image: "copy + image", type: "type", compact: true };
    requests.push({
      points: await readPoints(bytes, options),
      images: (await readImages(bytes, options)).images,
      r,
    });
  }
  const results = requests.map(({ points }) => ({
    points: points.x.length,
    images: 0,
    pairs: 0,
    seconds: /** @type {number[]} */ ([]),
  }));
  for (let round = 0; round < rounds; round++) {
    for (const [size, request] of requests.entries()) {
      const start = performance.now();
      const { images, pairs } = await compareGroups(request);
      results[size].seconds.push((performance.now() - start) / 1000);
      Object.assign(results[size], { images: images.length, pairs: pairs.length });
    }
  }
  return { threads: (await engineInfo()).threads, results };
}

const work = { text: readFileSync(process.argv[2], "utf8"), r: Number(process.argv[3]), rounds: ROUNDS };
const { threads, results } = await withPackagePage(true, (page) => page.evaluate(timeInPage, work));
const medians = results.map(({ seconds }) => seconds.toSorted((a, b) => a - b)[(ROUNDS - 1) / 2]);
console.log(
  `| Images | Points | Pairs | Median on ${threads} threads | Ratio |\n| --- | --- | --- | --- | --- |`,
);
results.forEach(({ images, points, pairs }, size) =>
  console.log(
    `| ${images} | ${points} | ${pairs} | ${medians[size].toFixed(2)} s | ${(medians[size] / medians[0]).toFixed(1)} |`,
  ),
);
