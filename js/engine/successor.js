// A release's files lie in a folder of their own, which a deployment may take away from under an open page.
// Its jobs then go to the release that replaced it, by the public functions, which every release keeps.

/** @import { Control } from "../types.js" */
/** @import { Job } from "./engine.js" */

import { IN_NODE } from "./builds.js";
import { mapLeaves } from "./lists.js";

/** @typedef {Record<string, (...inputs: unknown[]) => Promise<unknown>>} Package */

/** @type {Package | undefined} */
let successor;

/**
 * Whether another release has taken this one's place. To be asked when an engine has failed to start.
 * @param {Function} ownFunction One that the package exports, to tell this release by.
 */
export async function findSuccessor(ownFunction) {
  // In a bundle, the files are not where the package put them.
  if (IN_NODE || !new URL(import.meta.url).pathname.endsWith("/engine/successor.js")) return false;
  // Put together in steps, as a bundler would take the entry point for an asset. The time defeats caches.
  const entry = new URL(["../../index.js", Date.now()].join("?"), import.meta.url.toString());
  const found = await import(/* @vite-ignore */ /* webpackIgnore: true */ entry.href).catch(() => undefined);
  if (found?.engineInfo && found.engineInfo !== ownFunction) successor = found;
  return Boolean(successor);
}

/**
 * @param {Job} job
 * @param {Control} control
 * @returns {Promise<unknown> | undefined} Nothing while this release is the current one.
 */
export function runOnSuccessor({ operation, inputs, lists }, control) {
  const whole = () => inputs.map((input) => mapLeaves(input, (leaf) => lists?.get(leaf) ?? leaf));
  return successor?.[operation](...whole(), control);
}
