/** @import { StippleError } from "../types.js" */

/**
 * Why a worker stopped. A panic throws its own message, so a bare trap is an allocation that failed.
 * @typedef {{ text: string, isOutOfMemory?: boolean }} Crash
 */

/**
 * @param {StippleError["code"]} code
 * @param {string} message
 * @param {Partial<Pick<StippleError, "options" | "template" | "cause">>} [details]
 * @returns {StippleError}
 */
export function failure(code, message, { options = [], template = message, cause } = {}) {
  const error = Object.assign(new Error(message, cause ? { cause } : {}), { code, options, template });
  if (code === "ABORTED") error.name = "AbortError";
  return error;
}

/**
 * The error for an engine that stopped in the middle of a job.
 * @param {Crash} why
 */
export function crash({ text, isOutOfMemory }) {
  if (isOutOfMemory) {
    return failure(
      "OUT_OF_MEMORY",
      "The job ran out of memory. Use fewer points, coarser rasters or fewer replicates.",
    );
  }
  return failure(
    "ENGINE_FAILED",
    `The engine stopped (${text}). Nothing is lost: try again, and report it if it recurs.`,
  );
}
