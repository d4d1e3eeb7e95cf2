import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import {
  association,
  fit,
  fitByType,
  kFunction,
  readPoints,
  readWindow,
  relativeRisk,
} from "../../pkg/index.js";

const file = (name) => readFileSync(`www/examples/lansing/${name}`);
const [points, window] = [
  await readPoints(file("trees.csv"), { type: 3 }),
  await readWindow(file("window.csv")),
];
const model = { points, window, formula: "~ x + y" };

test("a type's fit is that of its points alone", async () => {
  const { types, fits } = await fitByType(model);
  const maples = (values) => values.filter((_, i) => points.type[i] === "maple");
  const alone = await fit({ ...model, points: { x: maples(points.x), y: maples(points.y) } });
  assert.deepEqual(
    [fits[types.indexOf("maple")].estimate, fits[types.indexOf("maple")].se],
    [alone.estimate, alone.se],
  );
});

test("labels may be words, numbers or codes", async () => {
  const compact = await readPoints(file("trees.csv"), { type: 3, compact: true });
  const numbers = { ...points, type: Array.from(compact.type.codes) };
  const ratios = async (points) =>
    (await association({ points, window })).pairs.map(({ ratio }) => ratio.toFixed(9)).sort();
  assert.deepEqual(await ratios(compact), await ratios(points));
  assert.deepEqual(await ratios(numbers), await ratios(points));
});

test("exchanging two types turns their odds over, and leaves their K", async () => {
  const slope = async (kind, reference) => {
    const { types, fits } = await relativeRisk({ ...model, reference });
    return fits[types.indexOf(kind)].estimate[1];
  };
  assert.ok(Math.abs((await slope("maple", "hickory")) + (await slope("hickory", "maple"))) < 1e-7);
  const k = async (from, to) =>
    (await kFunction({ points, window, from, to, correction: "translation" })).estimate.at(-1);
  assert.ok(Math.abs((await k("maple", "hickory")) / (await k("hickory", "maple")) - 1) < 1e-9);
});

test("points without types, and a type that no point has, are refused by name", async () => {
  await assert.rejects(fitByType({ ...model, points: { x: points.x, y: points.y } }), { code: "BAD_POINTS" });
  await assert.rejects(relativeRisk({ ...model, reference: "elm" }), {
    code: "BAD_ARGUMENT",
    message: /`elm`.*`maple`/,
  });
});

test("the work on many types reports its progress, and can be cancelled", async () => {
  const many = { ...model, points: { ...points, type: points.type.map((_, i) => i % 60) } };
  for (const operation of [fitByType, association]) {
    const controller = new AbortController();
    const onProgress = ({ done }) => done < 1 && controller.abort();
    await assert.rejects(operation(many, { signal: controller.signal, onProgress }), { code: "ABORTED" });
  }
});
