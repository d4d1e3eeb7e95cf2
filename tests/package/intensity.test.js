import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import {
  fitAtSites,
  kernelIntensity,
  meanIntensity,
  sampleIntervals,
  thinningIntervals,
} from "../../pkg/index.js";
import { bei } from "../support/bei.js";
import { assertNear } from "../support/near.js";

const { points, window, covariates } = await bei();

test("the mean intensity has three curves, a test, and a ratio that shows clustering", async () => {
  const report = await meanIntensity({ points, window, hypothesis: 0.02 });
  assertNear([report.estimate, report.se ** 2 * 500_000], [3604 / 500_000, report.variance], 1e-12);
  assert.ok(report.ratio > 20 && report.test.p < 0.001);
  assert.equal(report.curves.productDensity.length, report.curves.bandwidth.length);
  const variance = { method: "subsampling", bandwidth: 400 };
  await assert.rejects(meanIntensity({ points, window, variance }), { code: "WINDOW_TOO_SMALL" });
});

test("the kernel intensity is spatstat's, and lies between its limits", async () => {
  const cases = JSON.parse(readFileSync("tests/reference/density.json", "utf8"));
  const { bandwidth, correction, values } = cases.find(
    (known) => known.window === "plot" && known.bandwidth === 100,
  );
  for (const interval of [undefined, { method: "studentised", keep: 0.3, replicates: 50 }]) {
    const report = await kernelIntensity({ points, window, bandwidth, correction, resolution: 20, interval });
    assertNear(report.estimate.values, values, 0.01);
    assert.ok(
      report.estimate.values.every(
        (value, i) => report.lower.values[i] < value && value < report.upper.values[i],
      ),
    );
    assert.ok(report.clustered);
  }
});

test("thinning gives about the Poisson errors, and warns that the trees cluster", async () => {
  const report = await thinningIntervals({ points, window, covariates, keep: 0.8, replicates: 200 });
  assertNear([report.intensity.se, report.coefficients[2].se], [Math.sqrt(3604) / 500_000, 0.24], 0.2);
  assert.equal(report.coefficients[1].replicates.length, 200);
  assert.match(report.notes.join("\n"), /Warning: The points cluster.*adaptive method/);
});

test("a sample's jackknife error is the textbook one, and a seed repeats its thinnings", async () => {
  const request = { values: [2, 4, 4, 4, 5, 5, 7, 9, NaN], seed: 3 };
  const report = await sampleIntervals(request);
  assertNear([report.thinning.estimate, report.jackknife.se], [5, Math.sqrt(32 / 7 / 8)], 1e-12);
  assert.deepEqual(await sampleIntervals(request), report);
});

test("a site in every cell gives the fit to the maps", async () => {
  const { grad } = covariates;
  const cells = Array.from(grad.values.keys());
  const [columns, rows] = [
    cells.map((cell) => cell % grad.nx),
    cells.map((cell) => Math.floor(cell / grad.nx)),
  ];
  const share = (index, count) => (index === 0 || index === count - 1 ? 0.5 : 1);
  const table = (raster) =>
    Array.from(
      points.x,
      (x, i) => raster.values[Math.round(points.y[i] / 5) * raster.nx + Math.round(x / 5)],
    );
  const report = await fitAtSites({
    points,
    window,
    sites: { x: columns.map((column) => 5 * column), y: rows.map((row) => 5 * row) },
    inclusion: cells.map((cell) => 1 / (25 * share(columns[cell], grad.nx) * share(rows[cell], grad.ny))),
    atPoints: { elev: table(covariates.elev), grad: table(grad) },
    atSites: { elev: covariates.elev.values, grad: grad.values },
  });
  assertNear(report.estimate, [-8.566, 0.021456, 5.8484], 1e-4);
  assert.ok(report.siteShare.every((part) => part > 0 && part < 0.5));
});

test("adaptive kernel limits are far wider than those for independent points on clustered trees", async () => {
  const request = { points, window, bandwidth: 100, resolution: 20 };
  const [score, adaptive] = await Promise.all(
    [undefined, { method: "adaptive" }].map((interval) => kernelIntensity({ ...request, interval })),
  );
  assert.deepEqual(adaptive.estimate, score.estimate);
  const width = ({ lower, upper }, cell) => upper.values[cell] - lower.values[cell];
  assert.ok(score.estimate.values.every((_, cell) => width(adaptive, cell) > 3 * width(score, cell)));
  assert.deepEqual(
    [score, adaptive].map(({ notes }) => notes.some((note) => note.startsWith("Warning"))),
    [true, false],
  );
});
