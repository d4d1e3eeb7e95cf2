// Starts the site.

import { engineInfo } from "../../js/engine/queue.js";
import { loadPage } from "../../js/page/host.js";
import { keepOffline } from "./offline.js";
import { firstAnalysis } from "./opening.js";
import { Site } from "./site.js";

const starting = /** @type {HTMLElement} */ (document.getElementById("starting"));
const embedded = new URLSearchParams(location.search).has("embed");

// The engine, the data and the page load side by side. Their failures are reported where they are awaited.
engineInfo().catch(() => {});
const loading = firstAnalysis(embedded);
loading.catch(() => {});

try {
  const page = await loadPage(new URL("page.js", import.meta.url), new URL("page_bg.wasm", import.meta.url));
  const site = new Site(page, embedded);
  starting.remove();
  await site.begin(loading);
  keepOffline(embedded);
} catch (error) {
  starting.textContent = `Stipple could not start (${error}). Check the connection, and that the browser is up to date.`;
  starting.removeAttribute("aria-busy");
  document.body.prepend(starting);
}
