import assert from "node:assert/strict";
import { test } from "node:test";

import { lurkingCurve, regionCount, residualField } from "../../pkg/index.js";
import { bei } from "../support/bei.js";
import { assertNear } from "../support/near.js";

const model = await bei();

test("the bei field peaks at 6.9 near (280, 450), as does the count in that square", async () => {
  const [peak] = (await residualField({ ...model, size: 80 })).misfits;
  assertNear([peak.z], [6.9], 0.01);
  assert.ok(Math.hypot(peak.x - 280, peak.y - 450) < 5.01, "within one cell");
  const region = { xmin: peak.x - 40, xmax: peak.x + 40, ymin: peak.y - 40, ymax: peak.y + 40 };
  const count = await regionCount({ ...model, region, variance: { method: "thinnings", replicates: 50 } });
  assertNear([count.observed, count.expected, count.z], [peak.observed, peak.expected, peak.z], 0.03);
  assert.equal(count.trace.variance.length, 50);
});

test("the curve in x leaves its band near 300", async () => {
  const { at, z, upper } = await lurkingCurve({ ...model, variable: "x", bandwidth: 10 });
  const peak = z.indexOf(Math.max(...z));
  assert.ok(Math.abs(at[peak] - 300) <= 15 && z[peak] > upper[peak]);
});

test("a kernel with no room to shift is refused, with the reason", async () => {
  await assert.rejects(residualField({ ...model, size: 450 }), {
    code: "WINDOW_TOO_SMALL",
    message: /smaller `size`/,
  });
});
