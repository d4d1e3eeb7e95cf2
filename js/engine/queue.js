// Runs jobs one at a time, in the order they were asked for.

/** @import { Control, EngineInfo, StippleError } from "../types.js" */
/** @import { Engine, Job } from "./engine.js" */

import { failure } from "./failure.js";
import { snapshot } from "./snapshot.js";
import { findSuccessor, runOnSuccessor } from "./successor.js";
import { describe, wholeEngine, mainEngine, runningEngine, startSpare, useThreads } from "./supply.js";

const MOST_THREADS = 64;
/** A cancelled job has this many milliseconds to end, which is cheaper than replacing its worker. */
const GRACE = 50;
/** A job that has run for this many milliseconds is likely to be cancelled, if it can be. */
const SLOW = 400;

/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/**
 * @template T
 * @param {() => Promise<T>} job
 */
function enqueue(job) {
  const result = queue.then(job);
  queue = result.then(
    () => {},
    () => {},
  );
  return result;
}

/**
 * Starts the engine if need be, and says how it runs.
 * @returns {Promise<EngineInfo>}
 */
export async function engineInfo() {
  return describe(runningEngine() ?? (await enqueue(mainEngine)));
}

/**
 * Sets the number of threads for later jobs, where threads can be had. Left out, it follows the device.
 * @param {{ threads?: number }} [settings]
 * @returns {Promise<EngineInfo>}
 */
export async function configure({ threads, ...others } = {}) {
  const [unknown] = Object.keys(others);
  if (unknown)
    throw failure("BAD_ARGUMENT", `There is no setting \`${unknown}\`. The only one is \`threads\`.`);
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS)) {
    throw failure(
      "BAD_ARGUMENT",
      `\`threads\` is ${threads}. Give a whole number from 1 to ${MOST_THREADS}.`,
    );
  }
  await enqueue(() => useThreads(threads));
  return engineInfo();
}

/**
 * Runs an operation of the engine.
 * @param {string} operation
 * @param {unknown[]} inputs
 * @param {Control} [control]
 * @returns {Promise<any>}
 */
export async function call(operation, inputs, control) {
  const known = checked(control ?? {});
  return submit({ operation, ...snapshot(inputs) }, known);
}

/**
 * @param {Job} job
 * @param {Control} control
 * @returns {Promise<any>}
 */
export function submit(job, control) {
  const { signal } = control;
  const run = async () => {
    signal?.throwIfAborted();
    try {
      return await runOnAny(mainEngine, job, control);
    } catch (error) {
      const { code, cause } = /** @type {StippleError} */ (error);
      if (code !== "NEEDS_FORMATS") throw error;
      return runOnAny(wholeEngine, { ...job, .../** @type {Job} */ (cause) }, control);
    }
  };
  return new Promise((resolve, reject) => {
    const abort = () => reject(failure("ABORTED", "The job was cancelled."));
    if (signal?.aborted) return abort();
    signal?.addEventListener("abort", abort);
    enqueue(run)
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener("abort", abort));
  });
}

/**
 * Runs the job on the engine that `start` gives, or else on the release that has replaced this one.
 * @param {() => Promise<Engine>} start
 * @param {Job} job
 * @param {Control} control
 */
async function runOnAny(start, job, control) {
  const handedOn = runOnSuccessor(job, control);
  if (handedOn) return handedOn;
  const engine = await start().catch(async (error) => {
    if (!(await findSuccessor(engineInfo))) throw error;
  });
  return engine ? runOn(engine, job, control) : runOnSuccessor(job, control);
}

/**
 * @param {Engine} engine
 * @param {Job} job
 * @param {Control} control
 */
async function runOn(engine, job, { signal, onProgress }) {
  await engine.keep(job.lists, signal);
  signal?.throwIfAborted();
  const timers = signal ? [setTimeout(startSpare, SLOW)] : [];
  const stopSoon = () => {
    startSpare();
    timers.push(setTimeout(() => engine.stop("the job was cancelled"), GRACE));
  };
  signal?.addEventListener("abort", stopSoon);
  try {
    return await engine.run(job, (progress) => signal?.aborted || onProgress?.(progress));
  } finally {
    timers.forEach(clearTimeout);
    signal?.removeEventListener("abort", stopSoon);
  }
}

/** @param {Control} control */
function checked({ signal, onProgress, ...others }) {
  const [unknown] = Object.keys(others);
  if (unknown) {
    throw failure(
      "BAD_ARGUMENT",
      `The last argument takes \`signal\` and \`onProgress\`, not \`${unknown}\`. Put that in the request.`,
    );
  }
  if (signal && !(signal instanceof AbortSignal))
    throw failure("BAD_ARGUMENT", "`signal` must be an AbortSignal.");
  if (onProgress && typeof onProgress !== "function")
    throw failure("BAD_ARGUMENT", "`onProgress` must be a function.");
  return { signal, onProgress };
}
