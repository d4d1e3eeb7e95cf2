/**
 * @import { Control, EnvelopeReport, EnvelopeRequest, Given, KReport, KRequest } from "./types.js"
 * @import { PairCorrelationReport, PairCorrelationRequest } from "./types.js"
 */

import { call } from "./engine/queue.js";

/**
 * Ripley's K and Besag's L, with confidence limits that hold when points cluster.
 * @param {Given<KRequest>} request
 * @param {Control} [control]
 * @returns {Promise<KReport>}
 */
export function kFunction(request, control) {
  return call("kFunction", [request], control);
}

/**
 * The pair correlation function, with a simultaneous confidence band.
 * @param {Given<PairCorrelationRequest>} request
 * @param {Control} [control]
 * @returns {Promise<PairCorrelationReport>}
 */
export function pairCorrelation(request, control) {
  return call("pairCorrelation", [request], control);
}

/**
 * Tests a model by a global envelope of the K, L or g of patterns simulated from it.
 * @param {Given<EnvelopeRequest>} request
 * @param {Control} [control]
 * @returns {Promise<EnvelopeReport>}
 */
export function envelope(request, control) {
  return call("envelope", [request], control);
}
