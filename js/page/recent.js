// The page's latest fits. It shows several methods side by side, so choosing another asks for most of them again.

import { idOf } from "../engine/lists.js";

const MOST = 20;

/** @type {Map<string, unknown>} */
const reports = new Map();

/**
 * @param {unknown} request Its typed arrays must never change, as they are known by their identity.
 * @param {() => Promise<unknown>} fit
 */
export async function recentFit(request, fit) {
  const key = JSON.stringify(request, (_, value) =>
    value instanceof Float64Array ? `#${idOf(value)}` : value,
  );
  const report = reports.get(key) ?? (await fit());
  reports.delete(key);
  reports.set(key, report);
  if (reports.size > MOST) reports.delete([...reports.keys()][0]);
  return report;
}
