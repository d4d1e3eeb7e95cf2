/** @import { Bytes, Control, Given, Inspection, Points, PrepareReport, PrepareRequest, Raster, ReadOptions, Region } from "./types.js" */

import { call } from "./engine/queue.js";

/**
 * Reads points from a table, a workbook, GeoJSON or a zipped shapefile.
 * @param {Bytes} bytes
 * @param {Given<ReadOptions>} [options]
 * @param {Control} [control]
 * @returns {Promise<Points>}
 */
export function readPoints(bytes, options, control) {
  return call("readPoints", [bytes, options ?? {}], control);
}

/**
 * Reads a covariate from an ESRI ASCII grid, a GeoTIFF or a table.
 * @param {Bytes} bytes
 * @param {Given<ReadOptions>} [options]
 * @param {Control} [control]
 * @returns {Promise<Raster>}
 */
export function readRaster(bytes, options, control) {
  return call("readRaster", [bytes, options ?? {}], control);
}

/**
 * Reads a window from a table of vertices, GeoJSON, a zipped shapefile or a raster.
 * @param {Bytes} bytes
 * @param {Given<ReadOptions>} [options]
 * @param {Control} [control]
 * @returns {Promise<Region>}
 */
export function readWindow(bytes, options, control) {
  return call("readWindow", [bytes, options ?? {}], control);
}

/**
 * Says what kind of layer a file holds, and how it would be read.
 * @param {Bytes} bytes
 * @param {Given<ReadOptions>} [options]
 * @param {Control} [control]
 * @returns {Promise<Inspection>}
 */
export function inspect(bytes, options, control) {
  return call("inspect", [bytes, options ?? {}], control);
}

/**
 * Projects layers together, settles the window and derives covariates.
 * @param {Given<PrepareRequest>} request
 * @param {Control} [control]
 * @returns {Promise<PrepareReport>}
 */
export function prepare(request, control) {
  return call("prepare", [request], control);
}
