// Long lists take ways of their own into the engine, into storage and out of a saved analysis.

import assert from "node:assert/strict";
import { test } from "node:test";

import { fit, readPoints, readRaster } from "../../pkg/index.js";
import { csvOf, openSite, openView, saved, set, settled, upload } from "../support/browser.js";
import { file, table } from "../support/survey.js";

const [SIDE, COUNT] = [250, 60_000];
const spread = (index, step) => (SIDE * ((index * step) % 1)).toFixed(4);
const points = file(
  "many.csv",
  table(
    "x,y",
    Array.from({ length: COUNT }, (_, i) => [spread(i, Math.SQRT2), spread(i, Math.PI)]),
  ),
);
const cell = (i, j) => (i < 9 && j < 9 ? -9999 : Math.sin(i / 20 + j / 45).toFixed(3));
const rows = Array.from({ length: SIDE }, (_, j) =>
  Array.from({ length: SIDE }, (_, i) => cell(i, j)).join(" "),
);
const waves = file(
  "waves.asc",
  `ncols ${SIDE}\nnrows ${SIDE}\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9999\n${rows.join("\n")}`,
);

test("large data give the package's digits, on a new worker, after a reload and from a saved file", async (t) => {
  const page = await openSite(t, "?view=data");
  await upload(page, [points, waves]);
  assert.equal(
    (await csvOf(page, "Points, window and covariates")).trim().split("\n").length,
    1 + SIDE ** 2 - 81,
  );
  await openView(page, "Fit");
  const digits = await csvOf(page, "Coefficients");
  const { estimate, se } = await fit({
    points: await readPoints(points.buffer),
    covariates: { waves: await readRaster(waves.buffer) },
  });
  assert.deepEqual(digits.split("\n")[2].split(",").slice(1, 3).map(Number), [estimate[1], se[1]]);

  await page.evaluate(async () => (await import("/js/index.js")).configure());
  await set(page, "Seed", 2);
  assert.equal(await csvOf(page, "Coefficients"), digits);

  await page.reload();
  await settled(page);
  assert.equal(await csvOf(page, "Coefficients"), digits);

  await page.getByRole("button", { name: "Share" }).click();
  const analysis = await saved(page, "Save analysis");
  assert.ok(analysis.buffer.length > 1e6);
  const other = await openSite(t, "?view=data");
  await upload(other, { ...analysis, buffer: analysis.buffer.subarray(0, -9) });
  assert.match(await other.getByRole("alert").textContent(), /damaged or cut short/);
  await upload(other, analysis);
  await other.locator(".dataset", { hasText: "60,000 points" }).waitFor();
  await settled(other);
  assert.equal(await csvOf(other, "Coefficients"), digits);
});

test("long lists reach the build that projects", async (t) => {
  const page = await openSite(t, "?view=data");
  const degrees = (i) => [10 + spread(i, Math.SQRT2) / 1e4, 45 + spread(i, Math.PI) / 1e4];
  await upload(page, [
    file(
      "far.csv",
      table(
        "lon,lat",
        Array.from({ length: COUNT }, (_, i) => degrees(i)),
      ),
    ),
  ]);
  assert.match(
    await page.locator(".verdict").textContent(),
    /^60,000 points in a guessed window of area 5,4\d\d,\d+ m²/,
  );
});
