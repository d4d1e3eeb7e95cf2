// How the page feels with a million points and four 1000 by 1000 covariates: its longest task on the main
// thread in each step, and how soon the engine is free after a job is cancelled. Needs `make site`.

import { execSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { chromium } from "playwright-core";

import { ISOLATION, serve } from "../scripts/serve.js";

const SIDE = 1000;

/** @param {string} folder */
function writeData(folder) {
  const coordinate = () => (SIDE * Math.random()).toFixed(3);
  /** @type {Record<string, string>} */
  const files = {
    "points.csv": `x,y\n${Array.from({ length: 1e6 }, () => `${coordinate()},${coordinate()}`).join("\n")}`,
  };
  for (const [k, name] of ["a", "b", "c", "d"].entries()) {
    const row = (/** @type {number} */ j) =>
      Array.from({ length: SIDE }, (_, i) =>
        (Math.sin(i / (30 + 20 * k)) * Math.cos(j / (90 - 15 * k))).toFixed(3),
      ).join(" ");
    const rows = Array.from({ length: SIDE }, (_, j) => row(j));
    files[`${name}.asc`] =
      `ncols ${SIDE}\nnrows ${SIDE}\nxllcorner 0\nyllcorner 0\ncellsize 1\n${rows.join("\n")}`;
  }
  return Object.entries(files).map(
    ([name, text]) => (writeFileSync(join(folder, name), text), join(folder, name)),
  );
}

const folder = mkdtempSync(join(tmpdir(), "stipple-"));
const server = await serve("dist", { headers: ISOLATION });
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--disable-background-networking"],
});
const page = await browser.newPage({ serviceWorkers: "block", viewport: { width: 1280, height: 900 } });
page.setDefaultTimeout(600_000);

async function idle() {
  do await page.waitForTimeout(500);
  while (await page.locator('[aria-busy="true"]:visible').count());
}

/**
 * Prints the processor time of the main thread's longest tasks, which other programs hardly disturb.
 * @param {string} name
 * @param {() => Promise<unknown>} action
 */
async function step(name, action) {
  await browser.startTracing(page, { categories: ["toplevel", "devtools.timeline", "__metadata"] });
  await action();
  await idle();
  /** @type {{ name: string, pid: number, tid: number, tdur?: number, args: { name?: string } }[]} */
  const events = JSON.parse((await browser.stopTracing()).toString()).traceEvents;
  const mains = new Set(
    events.filter(({ args }) => args?.name === "CrRendererMain").map(({ pid, tid }) => `${pid} ${tid}`),
  );
  const tasks = events.filter(({ name, pid, tid }) => name.endsWith("RunTask") && mains.has(`${pid} ${tid}`));
  const longest = tasks.map(({ tdur = 0 }) => Math.round(tdur / 1000)).sort((a, b) => b - a);
  console.log(`${name}: the longest tasks took ${longest.slice(0, 3).join(", ")} ms`);
}

/** Runs in the page. */
async function cancelling() {
  const address = "/js/index.js";
  const { engineInfo, fit } = await import(address);
  const points = {
    x: Float64Array.from({ length: 1e4 }, Math.random),
    y: Float64Array.from({ length: 1e4 }, Math.random),
  };
  const controller = new AbortController();
  const variance = { method: "thinnedBootstrap", size: [0.2, 0.2], thinnings: 20_000, resamples: 2000 };
  let start = 0;
  const onProgress = () => ((start = performance.now()), controller.abort());
  await fit({ points, variance }, { signal: controller.signal, onProgress }).catch(() => {});
  const rejected = performance.now() - start;
  await fit({ points: { x: [0, 1, 2], y: [0, 2, 1] }, variance: { method: "poisson" } });
  const { threads } = await engineInfo();
  return `Cancel: rejected after ${rejected.toFixed(0)} ms, and the next job done after ${(performance.now() - start).toFixed(0)} ms, on ${threads} threads`;
}

try {
  const files = writeData(folder);
  await page.goto(server.url);
  await idle();
  await step("Read the files", () => page.getByLabel("Open files").setInputFiles(files));
  await step("Fit", () => page.getByRole("button", { name: "Fit", exact: true }).click());
  await step("Zoom and pan", async () => {
    await page.getByRole("button", { name: "Zoom in" }).click();
    for (const key of ["ArrowLeft", "ArrowUp", "+", "ArrowRight", "+", "-"])
      await page.locator(".surface:visible").first().press(key);
  });
  console.log(await page.locator(".dataset").textContent(), await page.locator(".problem").allTextContents());
  console.log(await page.evaluate(cancelling));
} finally {
  await browser.close();
  server.close();
  rmSync(folder, { recursive: true });
}
