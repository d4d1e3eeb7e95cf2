/** @import { Control, Given, SimulateReport, SimulateRequest, StudyReport, StudyRequest } from "./types.js" */

import { call } from "./engine/queue.js";

/**
 * Draws a pattern from a point process, and gives the true values that an analysis of it should find.
 * @param {Given<SimulateRequest>} request
 * @param {Control} [control]
 * @returns {Promise<SimulateReport>}
 */
export function simulate(request, control) {
  return call("simulate", [request], control);
}

/**
 * Simulates from a known model many times, and measures how often each method's intervals hold the truth.
 * @param {Given<StudyRequest>} request
 * @param {Control} [control]
 * @returns {Promise<StudyReport>}
 */
export function study(request, control) {
  return call("study", [request], control);
}
