/** @import { StippleError } from "../types.js" */

/**
 * @param {StippleError["code"]} code
 * @param {string} message
 * @param {unknown} [cause]
 * @returns {StippleError}
 */
export function failure(code, message, cause) {
  const error = Object.assign(new Error(message, cause ? { cause } : {}), { code });
  if (code === "ABORTED") error.name = "AbortError";
  return error;
}

/**
 * The error for an engine that stopped in the middle of a job.
 * @param {string} cause What was thrown, as text.
 */
export function crash(cause) {
  // A panic throws its own message, so a bare trap is an allocation that failed.
  if (/^RuntimeError: unreachable|^RangeError.*alloc|out of memory/i.test(cause)) {
    return failure(
      "OUT_OF_MEMORY",
      "The job ran out of memory. Use fewer points, coarser rasters or fewer replicates.",
    );
  }
  return failure(
    "ENGINE_FAILED",
    `The engine stopped (${cause}). Nothing is lost: try again, and report it if it recurs.`,
  );
}
