// What every function of the package has in common, tried on `fit`.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

import { configure, engineInfo, fit, readPoints } from "../../pkg/index.js";
import { bei } from "../support/bei.js";

const data = await bei();
const poisson = { ...data, variance: { method: "poisson" } };
const endless = {
  ...data,
  variance: { method: "thinnedBootstrap", size: [200, 100], thinnings: 20_000, resamples: 2000 },
};
const expected = await fit(poisson);

test("plain arrays, typed arrays, JSON and extra fields on layers give the same digits", async () => {
  assert.ok(data.points.x instanceof Float64Array);
  const asJson = JSON.parse(
    JSON.stringify(poisson, (_, value) => (value instanceof Float64Array ? [...value] : value)),
  );
  assert.deepEqual(await fit(asJson), expected);
  const points = { x: data.points.x, y: [...data.points.y], species: ["a"] };
  assert.deepEqual(
    (await fit({ ...poisson, points, window: { ...data.window, name: "plot" }, level: undefined })).se,
    expected.se,
  );
  const blocks = (size) => fit({ ...data, variance: { method: "blocks", size } });
  assert.deepEqual(await blocks(Int32Array.of(200, 100)), await blocks([200, 100]));
});

test("bytes may be a part of a larger buffer, or a bare ArrayBuffer", async () => {
  const bytes = new TextEncoder().encode("???x,y\n1,2\n3,4\n5,7\n");
  assert.deepEqual([...(await readPoints(bytes.subarray(3))).y], [2, 4, 7]);
  assert.deepEqual([...(await readPoints(bytes.slice(3).buffer)).y], [2, 4, 7]);
  assert.equal(bytes.length, 19);
});

test("a wrong argument rejects with BAD_ARGUMENT, and is named", async () => {
  const circular = { ...data.points };
  circular.again = circular;
  const cases = [
    [{ formla: "~ elev" }, /`request` has no option `formla`.*`formula`/],
    [{ level: "95%" }, /`request.level` has the text "95%" where it needs a number/],
    [{ level: NaN }, /`level` is NaN/],
    [{ seed: 1.5 }, /`request.seed` has 1.5 where it needs a whole number/],
    [{ seed: -1 }, /`request.seed` has -1/],
    [{ points: undefined }, /`request` has no `points`/],
    [{ points: [[1], [2]] }, /`request.points` has a list where it needs an object/],
    [{ points: { x: [1, "2"], y: [1, 2] } }, /`request.points.x\[1\]` has the text "2"/],
    [{ points: Promise.resolve(data.points) }, /`points` is a promise/],
    [{ points: circular }, /holds itself/],
    [{ variance: { method: "block" } }, /`request.variance.method` cannot be "block".*`blocks`/],
    [{ variance: { method: "blocks", sise: [1, 1] } }, /`request.variance` has no option `sise`/],
    [{ variance: { method: "blocks", size: [200, "a"] } }, /`request.variance.size\[1\]` has the text "a"/],
    [{ variance: { method: "blocks", size: [200, 100, 1] } }, /`request.variance.size` has a list of 3/],
  ];
  for (const [change, message] of cases)
    await assert.rejects(fit({ ...poisson, ...change }), { name: "Error", code: "BAD_ARGUMENT", message });
  await assert.rejects(fit(), { code: "BAD_ARGUMENT" });
  await assert.rejects(fit(poisson, { level: 0.9 }), { code: "BAD_ARGUMENT", message: /`level`/ });
  await assert.rejects(configure({ threads: 0 }), { code: "BAD_ARGUMENT" });
});

test("a failure has its code, and spares the jobs behind it", async () => {
  const [bad, good] = await Promise.allSettled([fit({ ...poisson, formula: "~ slope" }), fit(poisson)]);
  assert.ok(bad.reason instanceof Error);
  assert.equal(bad.reason.code, "BAD_FORMULA");
  assert.deepEqual(good.value, expected);
});

test("a request is read when it is made", async () => {
  const request = { ...poisson, points: { x: data.points.x.slice(), y: data.points.y } };
  const result = fit(request);
  request.points.x.fill(0);
  request.formula = "~ 1";
  assert.deepEqual((await result).se, expected.se);
});

test("a job reports progress and can be cancelled, running or waiting", async () => {
  const [running, waiting, seen] = [new AbortController(), new AbortController(), []];
  const onProgress = (progress) => seen.push(progress) && running.abort();
  const jobs = [
    fit(endless, { signal: running.signal, onProgress }),
    fit(endless, { signal: waiting.signal }),
  ];
  waiting.abort();
  await Promise.all(jobs.map((job) => assert.rejects(job, { name: "AbortError", code: "ABORTED" })));
  assert.deepEqual(await fit(poisson), expected);
  assert.equal(seen.length, 1);
  assert.ok(seen[0].stage.length > 0 && seen[0].done < 1);
});

test("a file that needs the heavy readers loads them by itself", async () => {
  const features = [
    [1, 2],
    [3, 4],
    [5, 7],
  ].map(([x, y]) => ({
    type: "Feature",
    properties: {},
    geometry: { type: "Point", coordinates: [1000 * x, 1000 * y] },
  }));
  const points = await readPoints(Buffer.from(JSON.stringify({ type: "FeatureCollection", features })));
  assert.deepEqual([...points.y], [2000, 4000, 7000]);
});

test("Node runs on one thread, and exits by itself", async () => {
  assert.equal((await engineInfo()).threads, 1);
  const script = `import { readPoints } from "./pkg/index.js"; console.log((await readPoints(Buffer.from("x,y\\n1,2\\n3,4\\n5,6"))).x.length)`;
  assert.equal(
    execFileSync(process.execPath, ["--input-type=module", "-e", script], {
      timeout: 120_000,
      encoding: "utf8",
    }),
    "3\n",
  );
});

test("calls that reuse each other's buffers each get their own data", async () => {
  const window = { xmin: 0, xmax: 10, ymin: 0, ymax: 10 };
  const inside = async (outside) => {
    const x = Float64Array.from({ length: 20 }, (_, i) => (i < outside ? 99 : i / 2));
    return (await fit({ points: { x, y: x }, window, variance: { method: "poisson" } })).count;
  };
  for (const first of [0, 3])
    assert.deepEqual(await Promise.all([first, 5, 9].map(inside)), [20 - first, 15, 11]);
});
