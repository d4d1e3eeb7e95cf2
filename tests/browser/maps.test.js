import assert from "node:assert/strict";
import { test } from "node:test";

import { readRaster, writeGeoTiff } from "../../pkg/index.js";
import { csvOf, openSite, openView, saved, set, settled, upload } from "../support/browser.js";
import { assertNear } from "../support/near.js";
import { slopesOf } from "../support/poisson.js";
import { file, inDegrees, table, TREES } from "../support/survey.js";

const SIZE = [400, 200];
const OAKS = TREES.filter(({ sp }) => sp === "oak");
const ring = (x0, x1) => [
  [x0, 0],
  [x1, 0],
  [x1, 200],
  [x0, 200],
  [x0, 0],
];
const mapped = (places) => places.map(([x, y]) => inDegrees({ x, y }));
const features = (name, list) =>
  file(
    name,
    JSON.stringify({
      type: "FeatureCollection",
      features: list.map(([type, coordinates, properties = {}]) => ({
        type: "Feature",
        properties,
        geometry: { type, coordinates },
      })),
    }),
  );

const park = features("park.geojson", [["Polygon", [mapped(ring(0, 400))]]]);
const stream = features("stream.geojson", [
  [
    "LineString",
    mapped([
      [90, -50],
      [90, 250],
    ]),
  ],
]);
const soils = features("soils.geojson", [
  ["Polygon", [mapped(ring(0, 250))], { soil: "clay", surveyor: "A" }],
  ["Polygon", [mapped(ring(250, 400))], { soil: "sand", surveyor: "B" }],
]);
const sightings = file("sightings.csv", table("lon,lat", OAKS.map(inDegrees)));

const rain = (x, y) => Math.floor(x / 40) + 2 * (Math.floor(y / 50) % 2);
async function rainInDegrees() {
  const [[x0, y0], [x1, y1]] = mapped([
    [0, 0],
    [40, 50],
  ]);
  const values = Array.from({ length: 40 }, (_, i) => rain(40 * (i % 10), 50 * Math.floor(i / 10)));
  const raster = { x0, y0, dx: x1 - x0, dy: y1 - y0, nx: 10, ny: 4, values };
  const { bytes } = await writeGeoTiff({ raster, crs: "lonlat" });
  return { name: "rain.tif", mimeType: "image/tiff", buffer: Buffer.from(bytes) };
}

const card = (page, name) => page.getByRole("region", { name, exact: true });
async function choose(page, name, label, option) {
  await card(page, name).getByLabel(label, { exact: true }).selectOption({ label: option });
  await settled(page);
}
async function slopes(page) {
  await openView(page, "Fit");
  const rows = (await csvOf(page, "Coefficients")).trim().split("\n").slice(2);
  return rows.map((row) => Number(row.split(",")[1]));
}

test("points in degrees are fitted on a raster, and their map reads out and is saved on the Earth", async (t) => {
  const page = await openSite(t, "?view=data");
  await upload(page, [sightings, park, await rainInDegrees()]);
  const expected = slopesOf(OAKS, SIZE, (x, y) => [rain(x, y)]);
  assertNear(await slopes(page), expected, 0.01);

  await card(page, "Map")
    .or(page.locator(".view:visible .card", { hasText: /^Map/ }))
    .locator("canvas")
    .first()
    .hover();
  await page.getByText(/45\.000\d+° N, 10\.002\d+° E/).waitFor();
  assert.match((await saved(page, "SVG of Map")).buffer.toString(), />\s*100 m\s*</);
  const raster = await readRaster((await saved(page, "GeoTIFF of Map")).buffer);
  assert.match(raster.crs, /laea|Azimuthal/i);
  assertNear([raster.nx * raster.dx, raster.ny * raster.dy], SIZE, 0.05);

  await page.getByRole("button", { name: "Share" }).click();
  const analysis = await saved(page, "Save analysis");
  await page.keyboard.press("Escape");
  const other = await openSite(t);
  await upload(other, analysis);
  assertNear(await slopes(other), await slopes(page), 1e-9);
  await other.getByRole("button", { name: "GeoTIFF of Map" }).waitFor();
});

test("polygons give a covariate, and lines a distance", async (t) => {
  const page = await openSite(t, "?view=data");
  await upload(page, [sightings, park]);
  await upload(page, [soils, stream]);
  await choose(page, "soils.geojson", "Use as", "A covariate");
  await choose(page, "soils.geojson", "Value", "soil");
  await openView(page, "Clustering");
  await page.getByText(/stream\.geojson is not used yet/).waitFor();
  await openView(page, "Data");
  await choose(page, "stream.geojson", "Use as", "Distance to these");
  const expected = slopesOf(OAKS, SIZE, (x) => [Number(x >= 250), Math.abs(x - 90)]);
  assertNear(await slopes(page), expected, 0.01);
});

test("a plot meets a mapped stream once two of its corners are placed", async (t) => {
  const page = await openSite(t, "?view=data");
  const trees = file(
    "trees.csv",
    table(
      "x,y",
      OAKS.map(({ x, y }) => [x, y]),
    ),
  );
  await upload(page, [trees, file("plot.csv", table("x,y", ring(0, 400))), stream]);
  await choose(page, "stream.geojson", "Use as", "Distance to these");
  await page.getByRole("heading", { name: "Place the plot on the map" }).waitFor();
  for (const [corner, x, y] of [
    ["A", 0, 0],
    ["B", 400, 200],
  ]) {
    const labels = ["x in the plot", "y in the plot", "easting or longitude", "northing or latitude"];
    for (const [i, value] of [x, y, ...inDegrees({ x, y })].entries())
      await set(page, `${corner}: ${labels[i]}`, value);
  }
  await set(page, "System of the map", "lonlat");
  const expected = slopesOf(OAKS, SIZE, (x) => [Math.abs(x - 90)]);
  assertNear(await slopes(page), expected, 0.01);
  await page.reload();
  await settled(page);
  await openView(page, "Data");
  assert.equal(await page.getByLabel("B: x in the plot").inputValue(), "400");
});
