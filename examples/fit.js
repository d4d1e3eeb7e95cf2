// Which covariates matter to the rainforest trees? After `make package`: node examples/fit.js

import { readFile } from "node:fs/promises";
import { fit, readPoints, readRaster, readWindow } from "stipple";

/** @param {string} name */
const file = (name) => readFile(new URL(`../www/examples/bei/${name}`, import.meta.url));

const report = await fit({
  points: await readPoints(await file("trees.csv")),
  window: await readWindow(await file("window.csv")),
  covariates: {
    elev: await readRaster(await file("elev.asc")),
    grad: await readRaster(await file("grad.asc")),
  },
});
report.terms.forEach((term, i) => {
  const [estimate, lower, upper] = [report.estimate, report.lower, report.upper].map((values) =>
    values[i].toFixed(3),
  );
  console.log(`${term}: ${estimate} (${lower} to ${upper})`);
});
for (const note of report.notes) console.log(note);
