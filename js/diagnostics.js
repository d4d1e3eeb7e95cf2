/**
 * @import {
 *   Control, Given, LurkingCurveReport, LurkingCurveRequest, RegionCountReport, RegionCountRequest,
 *   ResidualFieldReport, ResidualFieldRequest,
 * } from "./types.js"
 */

import { call } from "./engine/queue.js";

/**
 * The map of standardised residuals of a fitted intensity, and its strongest misfits.
 * @param {Given<ResidualFieldRequest>} request
 * @param {Control} [control]
 * @returns {Promise<ResidualFieldReport>}
 */
export function residualField(request, control) {
  return call("residualField", [request], control);
}

/**
 * The standardised residual along a coordinate or a covariate, with bands.
 * @param {Given<LurkingCurveRequest>} request
 * @param {Control} [control]
 * @returns {Promise<LurkingCurveReport>}
 */
export function lurkingCurve(request, control) {
  return call("lurkingCurve", [request], control);
}

/**
 * The observed and expected count in a region, with a range that allows for clustering.
 * @param {Given<RegionCountRequest>} request
 * @param {Control} [control]
 * @returns {Promise<RegionCountReport>}
 */
export function regionCount(request, control) {
  return call("regionCount", [request], control);
}
