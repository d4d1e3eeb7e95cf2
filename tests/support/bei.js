// The bei files, and their layers as the built package reads them.

import { readFileSync } from "node:fs";

import { readPoints, readRaster, readWindow } from "../../pkg/index.js";

export const BEI_FILES = ["trees.csv", "window.csv", "elev.asc", "grad.asc"].map(
  (name) => `www/examples/bei/${name}`,
);

export async function bei() {
  const [trees, window, elev, grad] = BEI_FILES.map((path) => readFileSync(path));
  return {
    points: await readPoints(trees),
    window: await readWindow(window),
    covariates: { elev: await readRaster(elev), grad: await readRaster(grad) },
  };
}
