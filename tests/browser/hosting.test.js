import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { serve } from "../../scripts/serve.js";
import { allow, host, newPage, set, settled, tableOf } from "../support/browser.js";
import { temporaryFolder } from "../support/folder.js";

const OPEN_TO_ALL = { "Access-Control-Allow-Origin": "*" };
const gradEstimate = async (scope) => (await tableOf(scope, "Coefficients"))[2][1];

/** Someone else's page, on an origin of its own. */
async function coursePage(t, html) {
  const root = temporaryFolder(t);
  writeFileSync(
    join(root, "index.html"),
    `<!doctype html><link rel="icon" href="data:,"><style>p { color: red }</style>${html}`,
  );
  cpSync("www/examples/bei", join(root, "data"), { recursive: true });
  cpSync("tests/fixtures/version-1.stipple.json", join(root, "saved.json"));
  return host(t, { root });
}

test("the site works under a sub-path without headers", async (t) => {
  const page = await newPage(t);
  await page.goto(await host(t, { base: "/courses/spatial/" }));
  await settled(page);
  assert.equal(await gradEstimate(page), "5.848");
});

for (const isolated of [false, true]) {
  test(`a first visit ${isolated ? "with" : "without"} threads transfers at most 1.5 MB gzipped`, async (t) => {
    const [page, paths] = [await newPage(t, { cores: 2 }), new Set()];
    page.context().on("request", (request) => paths.add(request.url()));
    await page.goto(await host(t, { isolated }));
    await settled(page);
    const files = [...paths]
      .filter((url) => url.startsWith("http"))
      .map((url) => new URL(url).pathname.replace(/\/$/, "/index.html"));
    assert.equal(files.filter((file) => file.endsWith(".wasm")).length, 2);
    const size = [...new Set(files)].reduce(
      (sum, file) => sum + gzipSync(readFileSync(join("dist", file))).length,
      0,
    );
    t.diagnostic(`${size} bytes`);
    assert.ok(size <= 1.5e6, `${size} bytes`);
  });
}

for (const sandbox of ["allow-scripts", "allow-scripts allow-same-origin"]) {
  test(`the embed code works in a cross-origin iframe with sandbox="${sandbox}"`, async (t) => {
    const page = await newPage(t);
    // Only a frame without an origin of its own needs CORS.
    await page.goto(
      `${await host(t, { headers: sandbox.includes("origin") ? {} : OPEN_TO_ALL })}?fit.method=poisson`,
    );
    await settled(page);
    await page.getByRole("button", { name: "Share" }).click();
    const code = await page.getByLabel("Embed code").inputValue();
    await page.goto(await coursePage(t, code.replace("<iframe", `<iframe sandbox="${sandbox}"`)));
    const frame = page.frameLocator("iframe");
    await settled(frame);
    assert.equal((await tableOf(frame, "Coefficients"))[2][2], "0.2558");
    assert.equal(await frame.getByRole("navigation").count(), 0);
    await set(frame, "Formula", "~ x");
    assert.equal((await tableOf(frame, "Coefficients"))[1][0], "x");
  });
}

test("several figures share a page, and fetch only the data that they name", async (t) => {
  const site = await host(t, { headers: OPEN_TO_ALL });
  const [page, requested] = [await newPage(t, { expected: /404/ }), []];
  page.context().on("request", (request) => requested.push(request.url()));
  await page.goto(
    await coursePage(
      t,
      `<script type="module" src="${site}js/figure.js"></script>
      <stipple-figure points="data/trees.csv" window="data/window.csv" covariates="elev=data/elev.asc grad=data/grad.asc"
        settings='{"fit.method": "poisson"}'></stipple-figure>
      <stipple-figure analysis="saved.json" theme="dark"></stipple-figure>
      <stipple-figure points="data/missing.csv"></stipple-figure>`,
    ),
  );
  const [first, second, third] = await page.locator("stipple-figure").all();
  for (const figure of [first, second]) await settled(figure);
  assert.equal(await gradEstimate(first), "5.848");
  const before = await tableOf(second, "Coefficients");
  assert.equal(before[1][0], "wet");
  assert.match(await third.getByRole("alert").textContent(), /missing\.csv.*404/);

  await first.evaluate((figure) => figure.setAttribute("formula", "~ y"));
  await first.getByRole("cell", { name: "y", exact: true }).waitFor();
  assert.deepEqual(await tableOf(second, "Coefficients"), before);
  assert.deepEqual(
    requested.filter((url) => /examples|trees/.test(url)),
    [`${page.url()}data/trees.csv`],
  );
});

test("the site works offline after one visit, and a new release replaces the cached one", async (t) => {
  const root = temporaryFolder(t);
  cpSync("dist", root, { recursive: true });
  let server = await serve(root, { base: "/stipple/" });
  t.after(() => server.close());
  const page = await newPage(t, {
    serviceWorkers: "allow",
    cores: 2,
    expected: /fetching the script|ERR_CONNECTION_REFUSED/,
  });
  await page.goto(allow(server.url));
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  server.close();
  await page.reload();
  await settled(page);
  assert.equal(await gradEstimate(page), "5.848");
  assert.match(await page.locator(".engine").textContent(), /2 threads/);

  cpSync("www", join(root, "www"), { recursive: true });
  appendFileSync(join(root, "www/scripts/main.js"), 'document.title = "A new release";');
  execFileSync(process.execPath, ["scripts/offline.js", root]);
  server = await serve(root, { base: "/stipple/", port: Number(new URL(server.url).port) });
  await page.reload();
  for (let visit = 0; visit < 20 && (await page.title().catch(() => "")) !== "A new release"; visit++) {
    await page.reload().catch(() => {});
    await page.waitForTimeout(1000 * (visit + 1));
  }
  assert.equal(await page.title(), "A new release");
  assert.equal((await page.evaluate(() => caches.keys())).length, 1);
});
