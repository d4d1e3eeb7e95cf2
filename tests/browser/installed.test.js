// The package as its users get it: packed, and installed in an empty folder.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";

import { build, createServer } from "vite";

import { allow, host, newPage, settled, tableOf } from "../support/browser.js";
import { temporaryFolder } from "../support/folder.js";

// Four points in an area of 50.
const FIT = `const report = await fit({
  points: { x: [1, 2, 6, 9], y: Float64Array.of(4, 1, 3, 2) },
  window: { xmin: 0, xmax: 10, ymin: 0, ymax: 5 },
  variance: { method: "poisson" },
});
const intensity = Math.exp(report.estimate[0]).toFixed(6);`;
const INTENSITY = "0.080000";

const pageWith = (from, figure) => `<!doctype html><link rel="icon" href="data:,">
  <stipple-figure analysis="saved.json"></stipple-figure>
  <script type="module">
    import "${figure}";
    import { engineInfo, fit } from "${from}";
    ${FIT}
    document.title = intensity + " on " + (await engineInfo()).threads;
  </script>`;

test("the packed package", async (t) => {
  const folder = temporaryFolder(t);
  const run = (program, ...options) =>
    execFileSync(program, options, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  const write = (name, text) => writeFileSync(join(folder, name), text);
  write("package.json", '{ "type": "module" }');
  run(
    "npm",
    "install",
    "--offline",
    "--no-audit",
    `./${run("npm", "pack", "--silent", resolve("pkg")).trim()}`,
  );
  for (const place of ["saved.json", "public/saved.json"])
    cpSync("tests/fixtures/version-1.stipple.json", join(folder, place));

  async function assertRuns(t, url, threads) {
    const page = await newPage(t, { cores: 2 });
    await page.goto(url);
    await page.waitForFunction(() => document.title);
    assert.equal(await page.title(), `${INTENSITY} on ${threads}`);
    await settled(page);
    assert.equal((await tableOf(page, "Coefficients"))[1][0], "wet");
  }

  await t.test("holds no example data", () => {
    const files = readdirSync(join(folder, "node_modules/stipple"), { recursive: true });
    assert.deepEqual(
      files.filter((file) => /\.(csv|asc)$/.test(file)),
      [],
    );
  });

  await t.test("runs a fit in Node", () => {
    write("main.js", `import { fit } from "stipple"; ${FIT} console.log(intensity);`);
    assert.equal(run(process.execPath, "main.js").trim(), INTENSITY);
  });

  await t.test("has types that check, and that catch mistakes", () => {
    write(
      "main.ts",
      `import { fit, readPoints, type FitReport, type StippleError } from "stipple";
      import "stipple/figure";
      ${FIT}
      const typed: FitReport = report;
      const points = await readPoints(new Uint8Array(), { x: "gx" });
      const code: StippleError["code"] = "BAD_FILE";
      // @ts-expect-error
      await fit({ points, formla: "~ 1" });
      // @ts-expect-error
      await fit({ points, variance: { method: "block" } });
      // @ts-expect-error
      report.se[0].toUpperCase();`,
    );
    run(
      process.execPath,
      resolve("node_modules/typescript/bin/tsc"),
      "--noEmit",
      "--strict",
      "--target",
      "es2022",
      "--module",
      "nodenext",
      "main.ts",
    );
  });

  await t.test("runs from a plain script tag", async (t) => {
    write("index.html", pageWith("./node_modules/stipple/index.js", "./node_modules/stipple/figure.js"));
    await assertRuns(t, await host(t, { root: folder }), 1);
  });

  await t.test("runs in a Vite project, in development and once built", async (t) => {
    write("index.html", pageWith("stipple", "stipple/figure"));
    const project = { root: folder, configFile: false, logLevel: "error" };
    await build(project);
    await assertRuns(t, await host(t, { root: join(folder, "dist"), isolated: true }), 2);
    const server = await (
      await createServer({ ...project, server: { host: "127.0.0.1", port: 0 } })
    ).listen();
    t.after(() => server.close());
    await assertRuns(t, allow(server.resolvedUrls.local[0]), 1);
  });
});
