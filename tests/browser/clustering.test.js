import assert from "node:assert/strict";
import { test } from "node:test";

import { csvOf, openSite, set, settled } from "../support/browser.js";

const findings = (page) => page.locator(".view:visible .finding").allTextContents();
const shown = (page) => page.locator(".view:visible").innerText();

test("the view says where the trees cluster, and its figures follow the settings", async (t) => {
  const page = await openSite(t, "?view=clustering");
  assert.match(
    (await findings(page))[0],
    /^The trees cluster: .* than chance would give at distances up to \d+/,
  );

  await set(page, "Greatest distance", 10.05);
  await set(page, "Show", "K");
  assert.match(await csvOf(page, "K and L"), /1388\.95/);

  await set(page, "Interval", "Thinning (unreliable)");
  assert.match(await shown(page), /Thinning is unreliable for K/);
  await set(page, "Allow for the fitted trend", true);
  assert.match((await findings(page))[0], /the fitted trend explains/);
});

test("Pallini's subregions are mapped, and a radius that cannot fit is explained", async (t) => {
  const page = await openSite(t, "?view=clustering&clustering.band=subregions&clustering.distance=30");
  assert.match(await shown(page), /first point in one of these[^]*K and L/);
  assert.match(await shown(page), /the least from which the band is stable/);
  await set(page, "Interaction radius", 400);
  assert.match(await page.locator(".view:visible .problem").textContent(), /cannot hold three subregions/);
});

test("the envelope test runs when asked, and is not called a confidence band", async (t) => {
  const page = await openSite(t, "?view=clustering&clustering.distance=30&clustering.simulations=39");
  assert.equal((await findings(page)).length, 1);
  await page.getByRole("button", { name: "Run the test" }).click();
  await settled(page);
  assert.match((await findings(page))[1], /reject complete randomness \(p = 0\.025/);
  assert.match(await shown(page), /not a confidence band/);
});
