import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

import { checkCover, effectCurve, fit } from "../../pkg/index.js";
import { bei } from "../support/bei.js";
import { assertNear } from "../support/near.js";

const data = await bei();
const size = [200, 100];

test("the bei estimates, Poisson errors and block errors are within 1% of their reference values", async () => {
  const references = [
    [{ method: "poisson" }, [0.002289, 0.25583]],
    [{ method: "blocks", size }, [0.01762, 2.1775]],
    [{ method: "blocks", size, origins: [15, 15] }, [0.01672, 2.1406]],
    [{ method: "blocks", size: [100, 50] }, [0.01386, 1.7609]],
    [{ method: "blocks", size: [250, 250] }, [0.02436, 2.5109]],
  ];
  for (const [variance, errors] of references) {
    const report = await fit({ ...data, formula: "~ elev + grad", variance });
    assert.deepEqual(report.terms, ["(Intercept)", "elev", "grad"]);
    assertNear(report.estimate, [-8.566, 0.021456, 5.8484], 0.01);
    assertNear(report.se.slice(1), errors, 0.01);
  }
});

test("the bootstrap is within 10% of Guan's, and follows its seed", async () => {
  const bootstrap = async (seed) =>
    (await fit({ ...data, variance: { method: "thinnedBootstrap", size }, seed })).se;
  const errors = await bootstrap(1);
  assertNear(errors.slice(1), [0.017, 2.119], 0.1);
  assert.deepEqual(await bootstrap(1), errors);
  assert.notDeepEqual(await bootstrap(2), errors);
});

test("quasi-likelihood and curves are answered, though the first engine lacks them", async () => {
  const model = { ...data, formula: "~ s(elev) + grad" };
  const [plain, sharp] = [await fit(model), await fit({ ...model, estimator: "quasi" })];
  assert.deepEqual([...(sharp.details.quasi?.poisson.estimate ?? [])], plain.estimate);
  assert.ok(sharp.se[sharp.se.length - 1] < plain.se[plain.se.length - 1]);
  const curve = await effectCurve({ ...model, variable: "elev", at: [128, 140], reference: 140 });
  assert.deepEqual([curve.lower[1], curve.upper[1], curve.p], [0, 0, plain.tests[0].p]);
  assert.ok(curve.lower[0] < curve.estimate[0] && curve.estimate[0] < 0);
});

test("the check on the trees finds adaptive intervals honest and Poisson ones not, and reports progress", async () => {
  const progress = [];
  const request = { ...data, formula: "~ grad", replicates: 60 };
  const { results, truth } = await checkCover(request, { onProgress: ({ done }) => progress.push(done) });
  const [adaptive, poisson] = results.map(({ summary }) => summary.cover);
  assert.ok(adaptive > 0.88 && poisson < 0.5, `${adaptive}, ${poisson}`);
  const { lower, upper } = results[0];
  assertNear(
    [lower.filter((limit, i) => limit <= truth && truth <= upper[i]).length / 60],
    [adaptive],
    1e-12,
  );
  assert.equal(progress.at(-1), 1);
  await assert.rejects(checkCover({ ...request, formula: "~ 1" }), { code: "BAD_FORMULA" });
});

test("a job that first guesses at a polygon gets the whole engine's answer", () => {
  const program = `import { inspect } from "./pkg/index.js";
    const outline = "x,y\\n0,0\\n9,0\\n9,4\\n6,4\\n5,7\\n4,9\\n0,9\\n0,0";
    console.log((await inspect(new TextEncoder().encode(outline))).kind);`;
  const printed = execFileSync(process.execPath, ["--input-type=module"], {
    input: program,
    encoding: "utf8",
  });
  assert.equal(printed.trim(), "window");
});
