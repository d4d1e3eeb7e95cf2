// The view and settings that an address's parameters or an element's attributes ask for.

/** @import { Analysis } from "./analysis.js" */

const SHARED = ["formula", "level", "seed"];

/**
 * @param {Analysis} analysis
 * @param {Iterable<[string, string]>} options
 * @returns {Analysis}
 */
export function withOptions(analysis, options) {
  const { view = analysis.view, settings = "{}", ...others } = Object.fromEntries(options);
  const single = Object.entries(others).filter(([key]) => SHARED.includes(key) || key.includes("."));
  const typed = Object.fromEntries(single.map(([key, text]) => [key, valueOf(text)]));
  return {
    ...analysis,
    view,
    settings: { ...analysis.settings, ...objectOf(settings, "settings"), ...typed },
  };
}

/**
 * @param {string} json
 * @param {string} name
 * @returns {Record<string, any>}
 */
export function objectOf(json, name) {
  const value = valueOf(json);
  if (value?.constructor !== Object)
    throw new Error(`\`${name}\` must be a JSON object, with its names in double quotes.`);
  return value;
}

/**
 * Numbers, truth values and lists are written as in JSON, and text as it is.
 * @param {string} text
 */
function valueOf(text) {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
