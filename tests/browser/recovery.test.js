// Whatever happens to the engine, the data and settings stay, and the next job runs.

import assert from "node:assert/strict";
import { test } from "node:test";

import { releaseIn } from "../../scripts/files.js";
import { host, newPage, openSite, set, settled, tableOf } from "../support/browser.js";

const ENDLESS =
  "?fit.method=thinnedBootstrap&fit.width=200&fit.height=100&fit.thinnings=20000&fit.resamples=2000&formula=~grad";

async function assertRecovers(page) {
  await set(page, "Method", "Poisson");
  assert.deepEqual(
    (await tableOf(page, "Coefficients")).map((row) => row[0]),
    ["(Intercept)", "grad"],
  );
}

/** Adds `code` to the end of one of the engine's scripts. */
function tamper(page, script, code) {
  return page.context().route(`**/js/*/${script}`, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `${await response.text()}\n${code}` });
  });
}

for (const isolated of [true, false]) {
  test(`a long job shows progress and can be cancelled, ${isolated ? "on" : "without"} threads`, async (t) => {
    const page = await newPage(t, { cores: 2 });
    await page.goto((await host(t, { isolated })) + ENDLESS);
    await page.locator("progress[value]").waitFor();
    await page.getByRole("button", { name: "Cancel" }).first().click();
    await page.getByRole("button", { name: "Run again" }).waitFor();
    await assertRecovers(page);
  });
}

test("a killed worker is replaced", async (t) => {
  const page = await openSite(t, "?fit.method=blocks&formula=~grad");
  const close = (worker) =>
    Promise.all([
      worker.waitForEvent("close"),
      worker.evaluate(() => void setTimeout(() => self.close(), 50)),
    ]);
  await Promise.all(page.workers().map(close));
  await page.waitForFunction(async () => (await navigator.locks.query()).pending.length === 0);
  await assertRecovers(page);
});

test("a worker that dies in a job gets a message", async (t) => {
  const page = await newPage(t);
  await tamper(
    page,
    "engine/worker.js",
    "const usual = run; run = (job) => (job.inputs[0].seed === 13 ? close() : usual(job));",
  );
  await page.goto(`${await host(t)}?fit.method=poisson&formula=~grad&seed=13`);
  assert.match(await page.getByRole("alert").textContent(), /The engine stopped/);
  await set(page, "Seed", 1);
  await assertRecovers(page);
});

test("exhausted memory gets a message", async (t) => {
  const page = await newPage(t, { cores: 2 });
  // Takes all of the threaded engine's memory, short of what the job needs.
  const hog = `const usual = run; run = async (job) => {
    const { memory } = await engine.default();
    if (job.inputs[0].seed === 13) job.inputs[0].points.x = new Float64Array(4e6);
    if (job.inputs[0].seed === 13) memory.grow(16384 - memory.buffer.byteLength / 65536);
    usual(job);
  };`;
  await tamper(page, "engine/worker.js", hog);
  await page.goto(`${await host(t, { isolated: true })}?fit.method=poisson&formula=~grad&seed=13`);
  assert.match(await page.getByRole("alert").textContent(), /ran out of memory/);
  await set(page, "Seed", 1);
  await assertRecovers(page);
});

test("a pool whose threads never answer falls back to one thread", async (t) => {
  const page = await newPage(t, { cores: 2 });
  await tamper(
    page,
    "engine/worker.js",
    "globalThis.Worker = class extends EventTarget { postMessage() {} };",
  );
  await page.goto(`${await host(t, { isolated: true })}?fit.method=blocks&formula=~grad`);
  await settled(page);
  assert.match(await page.locator(".engine").getAttribute("title"), /failed to start/);
  await assertRecovers(page);
});

test("two hundred analyses in a row do not grow the engine's memory", async (t) => {
  const page = await openSite(t, "?fit.method=poisson");
  const analyse = (count) =>
    page.evaluate(
      async ([count, release]) => {
        const [{ fit }, { example }] = await Promise.all([
          import("/js/index.js"),
          import(`/www/${release}/opening.js`),
        ]);
        const { points, window, covariates } = (await example("bei")).data;
        for (let i = 0; i < count; i++)
          await fit({ points, window, covariates, variance: { method: "blocks", size: [100 + i, 100] } });
      },
      [count, releaseIn("dist/js")],
    );
  const memory = () =>
    page
      .workers()[0]
      .evaluate(
        async () =>
          (await (await import(new URL("../wasm/plain.js", location.href))).default()).memory.buffer
            .byteLength,
      );
  await analyse(10);
  const before = await memory();
  await analyse(200);
  assert.equal(await memory(), before);
});
