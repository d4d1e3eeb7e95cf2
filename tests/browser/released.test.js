// Addresses, settings and embeds that were written for the first release. See ../released/README.md.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { host, newPage, openSite, settled, tableOf } from "../support/browser.js";
import { coursePage, OPEN_TO_ALL } from "../support/course.js";

const { parameters, examples, attributes, settings } = JSON.parse(
  readFileSync("tests/released/045d470/page.json"),
);
const terms = async (scope) => (await tableOf(scope, "Coefficients")).map((row) => row[0]);

async function figureWith(t, attributes) {
  const written = Object.entries(attributes).map(([name, value]) => `${name}='${value}'`);
  const script = `<script type="module" src="${await host(t, { headers: OPEN_TO_ALL })}js/figure.js"></script>`;
  const page = await newPage(t);
  await page.goto(await coursePage(t, `${script}<stipple-figure ${written.join(" ")}></stipple-figure>`));
  await settled(page);
  return page.locator("stipple-figure");
}

async function assertShowsWhatWasAsked(scope, term) {
  assert.deepEqual(await terms(scope), ["(Intercept)", term]);
  assert.equal(await scope.getByLabel("Method", { exact: true }).inputValue(), "Poisson");
  assert.equal(await scope.getByLabel("Seed", { exact: true }).inputValue(), "3");
  assert.equal(await scope.getByRole("columnheader", { name: "Lower 90%" }).count(), 1);
  assert.equal(await scope.locator('.embedded[data-theme="dark"]').count(), 1);
}

test("every parameter of the address", async (t) => {
  const page = await openSite(t, `?${new URLSearchParams(parameters)}`);
  await assertShowsWhatWasAsked(page, "x");
  assert.equal(await page.getByLabel("Points", { exact: true }).isChecked(), false);
  for (const example of examples) {
    await page.goto(new URL(`?view=data&example=${example}`, page.url()).href);
    await settled(page);
    const { name } = JSON.parse(readFileSync(`www/examples/${example}/example.json`));
    assert.equal(await page.locator(".dataset strong").textContent(), name);
  }
});

test("every attribute of a figure", async (t) => {
  const figure = await figureWith(t, attributes[0]);
  await assertShowsWhatWasAsked(figure, "grad");
  // The filter moves the slope from that of all the trees.
  assert.notEqual(Number((await tableOf(figure, "Coefficients"))[1][1]).toFixed(2), "5.03");
  assert.deepEqual(await terms(await figureWith(t, attributes[1])), ["(Intercept)", "wet", "x"]);
});

test("every setting is read, and takes each of its values", async (t) => {
  const figure = await figureWith(t, { analysis: "saved.json" });
  const complaints = async (view, settings) => {
    await figure.evaluate(
      async (figure, [view, settings]) => {
        figure.setAttribute("view", view);
        figure.setAttribute("settings", settings);
        await new Promise((resume) => setTimeout(resume, 50));
      },
      [view, JSON.stringify({ "fit.method": "poisson", ...settings })],
    );
    await settled(figure);
    return (await figure.locator(".problems .problem, .view:visible .fault").allTextContents()).join(" ");
  };
  const controls = () =>
    figure
      .locator(".view:visible :is(input, select, textarea)")
      .evaluateAll((all) => all.map((field) => field.value).join());
  for (const { view, given, values } of settings) {
    const keys = Object.keys(values);
    await complaints(view, given);
    const usual = await controls();
    // No setting is an object. One that is read refuses this, unless it is text, and then it shows in a control.
    const refused = await complaints(view, {
      ...given,
      ...Object.fromEntries(keys.map((key) => [key, { a: 1 }])),
    });
    for (const key of keys.filter((key) => !refused.includes(`The setting ${key} cannot be`))) {
      let isRead = false;
      for (const value of [{ a: 1 }, ...values[key]])
        isRead ||=
          (await complaints(view, { ...given, [key]: value })) !== "" || (await controls()) !== usual;
      assert.ok(isRead, `${key} is not read`);
    }
    for (let turn = 0; keys.some((key) => turn < values[key].length); turn++) {
      const chosen = Object.fromEntries(keys.map((key) => [key, values[key][turn % values[key].length]]));
      assert.equal(await complaints(view, { ...given, ...chosen }), "", JSON.stringify(chosen));
    }
  }
});
