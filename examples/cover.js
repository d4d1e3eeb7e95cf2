// How often do intervals for a slope hold the truth when points cluster? After `make package`: node examples/cover.js

import { study } from "stipple";

const { results } = await study({
  process: { model: "thomas", intensity: 600, parentIntensity: 40, scale: 0.03 },
  formula: "~ x",
  slopes: [1],
  replicates: 100,
});
for (const { method, summary } of results.filter(({ term }) => term === "x"))
  console.log(`${method.method}: ${Math.round(100 * (summary?.cover ?? NaN))}%`);
