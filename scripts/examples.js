// Writes the data of the simulated examples in www/examples/. Run `make package` first.

import { mkdirSync, writeFileSync } from "node:fs";

import { simulate } from "../pkg/index.js";

const CELL = 10;

/**
 * @param {number} nx
 * @param {number} ny
 * @param {(x: number, y: number) => number} value
 */
function raster(nx, ny, value) {
  const at = (/** @type {number} */ index) => (index + 0.5) * CELL;
  const values = Array.from({ length: nx * ny }, (_, cell) =>
    value(at(cell % nx), at(Math.floor(cell / nx))),
  );
  return { x0: 0, y0: 0, dx: CELL, dy: CELL, nx, ny, values };
}

/**
 * A ring with a few bays and headlands.
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 * @returns {[number, number][]}
 */
function shore(x, y, radius) {
  return Array.from({ length: 60 }, (_, vertex) => {
    const angle = (vertex * Math.PI) / 30;
    const reach = radius * (1 + 0.14 * Math.sin(3 * angle + radius) + 0.07 * Math.cos(5 * angle));
    return [Math.round(x + 1.35 * reach * Math.cos(angle)), Math.round(y + reach * Math.sin(angle))];
  });
}

/**
 * @param {string} folder
 * @param {Parameters<typeof simulate>[0] & { covariates: Record<string, ReturnType<typeof raster>>, window: { rings: number[][][] } }} truth
 */
async function write(folder, truth) {
  const { points } = await simulate(truth);
  mkdirSync(`www/examples/${folder}`, { recursive: true });
  const save = (/** @type {string} */ file, /** @type {string[]} */ lines) =>
    writeFileSync(`www/examples/${folder}/${file}`, lines.join("\n") + "\n");
  const grid = (/** @type {ReturnType<typeof raster>} */ { nx, ny, values }) => [
    ...[`ncols ${nx}`, `nrows ${ny}`, "xllcorner 0", "yllcorner 0", `cellsize ${CELL}`],
    ...Array.from({ length: ny }, (_, row) => values.slice(row * nx, (row + 1) * nx).join(" ")).reverse(),
  ];
  save("points.csv", ["x,y", ...Array.from(points.x, (x, i) => `${x.toFixed(2)},${points.y[i].toFixed(2)}`)]);
  save("window.csv", [
    "x,y,id",
    ...truth.window.rings.flatMap((ring, id) => ring.map((vertex) => `${vertex},${id + 1}`)),
  ]);
  for (const [name, values] of Object.entries(truth.covariates)) save(`${name}.asc`, grid(values));
}

/** @type {{ rings: [number, number][][] }} */
const plot = {
  rings: [
    [
      [0, 0],
      [600, 0],
      [600, 400],
      [0, 400],
    ],
  ],
};
const hill = (/** @type {number} */ x, /** @type {number} */ y) => Math.exp(-(x * x + y * y));

await write("island", {
  process: { model: "thomas", intensity: 0.004, parentIntensity: 0.0005, scale: 9 },
  window: { rings: [shore(400, 300, 240), shore(470, 270, 50)] },
  covariates: {
    height: raster(80, 60, (x, y) =>
      Math.round(160 * hill((x - 260) / 150, (y - 340) / 130) + 90 * hill((x - 600) / 90, (y - 360) / 110)),
    ),
  },
  formula: "~ height",
  slopes: [0.01],
});
await write("soils", {
  process: { model: "logGaussian", intensity: 0.004, variance: 0.8, scale: 12 },
  window: plot,
  covariates: {
    soil: raster(
      60,
      40,
      (x, y) => 2 + Math.round(0.55 * Math.sin(x / 55 + Math.sin(y / 70)) + 0.55 * Math.cos(y / 48)),
    ),
  },
  formula: "~ factor(soil)",
  slopes: [0, Math.log(3)],
});
await write("territories", {
  process: { model: "hardCore", proposalIntensity: 0.02, radius: 12 },
  window: plot,
  covariates: {},
  formula: "~ x",
  slopes: [0],
});

/**
 * Tumour cells in nests, T cells of which a share join those nests, and scattered B cells, round a hole.
 * @param {number} image
 * @param {number} share
 * @param {number} bCells
 */
async function biopsy(image, share, bCells) {
  const [x, y] = [180 + 240 * ((image * 0.618) % 1), 130 + 140 * ((image * 0.414) % 1)];
  const window = { rings: [...plot.rings, shore(x, y, 60 + (image % 3) * 12)] };
  /** @param {Parameters<typeof simulate>[0]["process"]} process */
  const draw = async (process) => {
    const { points } = await simulate({ process, window, seed: seeds++ });
    return Array.from(points.x, (x, i) => `${Math.round(x)},${Math.round(points.y[i])}`);
  };
  const nests = await draw({
    model: "thomas",
    intensity: 8e-4 + share * 4e-4,
    parentIntensity: 6e-5,
    scale: 18,
  });
  const isT = (/** @type {number} */ i) => (i * 0.618) % 1 < share / (2 + share);
  const scattered = async (/** @type {string} */ type, /** @type {number} */ intensity) =>
    (await draw({ model: "poisson", intensity })).map((place) => `${place},${type}`);
  return [
    ...nests.map((place, i) => `${place},${isT(i) ? "T" : "tumour"}`),
    ...(await scattered("T", (1 - share) * 4e-4)),
    ...(await scattered("B", bCells)),
    ...(await scattered("stroma", 12e-4)),
  ];
}

let seeds = 1;
const tables = { cells: ["image,x_µm,y_µm,type"], images: ["image,patient,group"] };
for (let image = 0; image < 24; image++) {
  const patient = Math.floor(image / 2);
  const isTreated = patient % 2 === 1;
  const cells = await biopsy(
    image,
    (isTreated ? 0.4 : 0.05) + 0.3 * ((patient * 0.618) % 1),
    isTreated ? 4e-4 : 1.5e-4,
  );
  const name = `${patient + 1}${"ab"[image % 2]}`;
  tables.images.push(`${name},${patient + 1},${isTreated ? "treated" : "control"}`);
  tables.cells.push(...cells.map((cell) => `${name},${cell}`));
}
mkdirSync("www/examples/biopsies", { recursive: true });
for (const [name, rows] of Object.entries(tables))
  writeFileSync(`www/examples/biopsies/${name}.csv`, rows.join("\n") + "\n");
