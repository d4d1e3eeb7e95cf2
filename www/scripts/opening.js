// Where an analysis comes from: the address, an example, a saved file, or the last visit to this tab.

/** @import { Analysis } from "../../js/page/analysis.js" */

import { FORMAT, parse } from "../../js/page/analysis.js";
import { fetched, loadLayers } from "../../js/page/layers.js";
import { withOptions } from "../../js/page/options.js";
import { recall } from "./memory.js";

export const FIRST_EXAMPLE = "bei";
export const LINK_PREFIX = "#a=";
/** A browser cannot hold much longer text. */
const LARGEST_FILE = 500e6;

export const hasLink = () => location.hash.startsWith(LINK_PREFIX);

/**
 * @param {string} name A folder of www/examples/.
 * @returns {Promise<Analysis>}
 */
export async function example(name) {
  const missing = new Error(`There is no example called \`${name}\` here, or it could not be fetched.`);
  if (!/^[\w-]+$/.test(name)) throw missing;
  const url = new URL(`../examples/${name}/example.json`, import.meta.url);
  const about = await (await fetched(url).catch(() => Promise.reject(missing))).json();
  const data = {
    name: about.name,
    credit: about.credit,
    about: about.about,
    ...(await loadLayers(about, url)),
  };
  return { view: about.view ?? "fit", settings: about.settings ?? {}, example: name, data };
}

/** @param {Analysis} analysis */
async function withData(analysis) {
  return analysis.example ? { ...analysis, data: (await example(analysis.example)).data } : analysis;
}

/** @param {boolean} embedded */
export async function firstAnalysis(embedded) {
  const options = new URLSearchParams(location.search);
  if (hasLink()) return withOptions(await withData(await (await import("./link.js")).fromLink()), options);
  const remembered = embedded || options.has("example") ? undefined : await recall();
  return withOptions(
    await (remembered ? withData(remembered) : example(options.get("example") ?? FIRST_EXAMPLE)),
    options,
  );
}

/** @param {File} file */
export async function isSavedAnalysis(file) {
  const start = await file
    .slice(0, 200)
    .text()
    .catch(() => "");
  return /\.stipple\.json$/i.test(file.name) || start.includes(`"${FORMAT}"`);
}

/** @param {File} file */
export async function savedAnalysis(file) {
  if (file.size > LARGEST_FILE)
    throw new Error(`The file \`${file.name}\` is over the limit of 500 MB for a saved analysis.`);
  return withData(await parse(file, `file \`${file.name}\``));
}
