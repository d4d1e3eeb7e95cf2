// Stipple: honest uncertainty for spatial point patterns. docs/api.md describes these functions.

export * from "./reading.js";
export * from "./coefficients.js";
export * from "./simulation.js";
export * from "./clustering.js";
export * from "./intensity.js";
export * from "./diagnostics.js";
export * from "./types.js";
export { configure, engineInfo } from "./engine/queue.js";
