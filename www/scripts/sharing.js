// What the Share dialog gives. It is fetched when that is first opened.

/** @import { Analysis } from "../../js/page/analysis.js" */

import { saved } from "../../js/page/analysis.js";
import { fileName } from "../../js/page/host.js";
import { jsonBlob } from "./json.js";
import { toLink } from "./link.js";
import { report } from "./report.js";
import { script } from "./script.js";

/** @type {(analysis: Analysis, ending?: string) => string} */
const nameOf = ({ data }, ending = ".stipple.json") =>
  fileName((data.name?.split(",")[0] || "analysis") + ending);

/** @param {Analysis} analysis */
export async function link(analysis) {
  const link = await toLink(analysis, "");
  if (!link) throw new Error("These data are too large for a link. Save the analysis, and send that file.");
  return link;
}

/** @param {Analysis} analysis */
export async function embedCode(analysis) {
  const link = await toLink(analysis, "?embed&theme=light");
  if (link) {
    return `<iframe src="${link.replaceAll("&", "&amp;")}" title="Stipple" loading="lazy" style="width: 100%; height: 720px; border: 0"></iframe>`;
  }
  return [
    "<!-- These data are too large for a link. Save the analysis, and put that file beside your page. -->",
    `<script type="module" src="${new URL("js/figure.js", document.baseURI)}"></script>`,
    `<stipple-figure analysis="${nameOf(analysis)}"></stipple-figure>`,
  ].join("\n");
}

/**
 * @param {Analysis} analysis
 * @param {[string, Record<string, unknown>][]} calls
 */
export const scriptOf = (analysis, calls) => script(calls, analysis.data, nameOf(analysis));

/** @param {Analysis} analysis */
export async function analysisFile(analysis) {
  return { name: nameOf(analysis), contents: await jsonBlob(saved({ ...analysis, example: undefined })) };
}

/**
 * @param {Analysis} analysis
 * @param {string} version
 */
export async function reportFile(analysis, version) {
  return { name: nameOf(analysis, "-report.html"), contents: await report(analysis.data, version) };
}
