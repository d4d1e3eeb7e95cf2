/**
 * @import {
 *   Control, FitAtSitesReport, FitAtSitesRequest, Given, KernelIntensityReport, KernelIntensityRequest,
 *   MeanIntensityReport, MeanIntensityRequest, SampleIntervalsReport, SampleIntervalsRequest,
 *   ThinningIntervalsReport, ThinningIntervalsRequest,
 * } from "./types.js"
 */

import { call } from "./engine/queue.js";

/**
 * The mean intensity, with an interval and a test that allow for clustering.
 * @param {Given<MeanIntensityRequest>} request
 * @param {Control} [control]
 * @returns {Promise<MeanIntensityReport>}
 */
export function meanIntensity(request, control) {
  return call("meanIntensity", [request], control);
}

/**
 * The edge-corrected Gaussian kernel intensity, with maps of its limits.
 * @param {Given<KernelIntensityRequest>} request
 * @param {Control} [control]
 * @returns {Promise<KernelIntensityReport>}
 */
export function kernelIntensity(request, control) {
  return call("kernelIntensity", [request], control);
}

/**
 * Thinning intervals for the overall intensity and the coefficients. They assume independent points.
 * @param {Given<ThinningIntervalsRequest>} request
 * @param {Control} [control]
 * @returns {Promise<ThinningIntervalsReport>}
 */
export function thinningIntervals(request, control) {
  return call("thinningIntervals", [request], control);
}

/**
 * Intervals for a sample's mean, median or rate, by thinning, the bootstrap and the jackknife.
 * @param {Given<SampleIntervalsRequest>} request
 * @param {Control} [control]
 * @returns {Promise<SampleIntervalsReport>}
 */
export function sampleIntervals(request, control) {
  return call("sampleIntervals", [request], control);
}

/**
 * Fits a log-linear intensity from covariates known only at the points and at sample sites.
 * @param {Given<FitAtSitesRequest>} request
 * @param {Control} [control]
 * @returns {Promise<FitAtSitesReport>}
 */
export function fitAtSites(request, control) {
  return call("fitAtSites", [request], control);
}
