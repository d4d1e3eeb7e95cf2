/** @import { Control, FitReport, FitRequest, Given, SumReport, SumRequest } from "./types.js" */

import { call } from "./engine/queue.js";

/**
 * Fits a log-linear intensity, with intervals that allow for dependence between points.
 * @param {Given<FitRequest>} request
 * @param {Control} [control]
 * @returns {Promise<FitReport>}
 */
export function fit(request, control) {
  return call("fit", [request], control);
}

/**
 * The variance of the sum of a covariate over the points.
 * @param {Given<SumRequest>} request
 * @param {Control} [control]
 * @returns {Promise<SumReport>}
 */
export function sumVariance(request, control) {
  return call("sumVariance", [request], control);
}
