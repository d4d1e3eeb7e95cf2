import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { association, compareGroups, outlineImages, readImages, readPoints } from "../../pkg/index.js";
import { assertNear } from "../support/near.js";

const file = (name) => readFileSync(`www/examples/biopsies/${name}`);
const points = await readPoints(file("cells.csv"), { type: "type", image: "image" });
const { images } = await readImages(file("images.csv"));
const pair = { points, images, r: 25, from: "T", to: "tumour" };

test("the example's planted difference is found, and its difference in abundance is not", async () => {
  const { pairs, subjects } = await compareGroups({ points, images, r: 25 });
  const of = (from, to) => pairs.find((pair) => pair.from === from && pair.to === to);
  assert.deepEqual([pairs.length, subjects.length], [10, 12]);
  assert.ok(of("T", "tumour").lower > 0 && of("T", "tumour").q < 0.05);
  assert.deepEqual(
    pairs.filter(({ q }) => q <= 0.05).map(({ from, to }) => `${from} ${to}`),
    ["T T", "T tumour"],
  );
});

test("an image's value is that of its points alone, in its outline", async () => {
  const [{ image, ratio }] = (await compareGroups(pair)).images;
  const own = (values) => values.filter((_, i) => points.image[i] === image);
  const { window } = (await outlineImages({ points })).images[image];
  const { pairs } = await association({
    points: { x: own(points.x), y: own(points.y), type: own(points.type) },
    window,
    r: 25,
  });
  assertNear([pairs.find(({ from, to }) => from === "T" && to === "tumour").ratio], [ratio], 1e-9);
});

test("subjects and groups may be numbers, labels may be compact, and images may be files", async () => {
  const { p } = await compareGroups(pair);
  const numbered = Object.entries(images).map(([name, { subject }]) => [
    name,
    { subject: Number(subject), group: subject % 2 },
  ]);
  const [head, ...rows] = file("cells.csv").toString().trim().split("\n");
  const table = (name) =>
    Buffer.from(
      [head, ...rows.filter((row) => row.startsWith(`${name},`))]
        .map((row) => row.replace(/^\w+,/, ""))
        .join("\n"),
    );
  const [first, ...rest] = Object.keys(images);
  const others = Object.fromEntries(rest.map((name) => [`${name}.csv`, table(name)]));
  const together = await readPoints(table(first), {
    name: `${first}.csv`,
    others,
    type: "type",
    compact: true,
  });
  assertNear(
    [(await compareGroups({ ...pair, points: together, images: Object.fromEntries(numbered) })).p],
    [p],
    1e-9,
  );
});
