// Runs jobs in the order they were asked for, on an engine that is started, and replaced, as needed.

/** @import { Control, EngineInfo, StippleError } from "../types.js" */

import { IN_NODE } from "./builds.js";
import { Engine } from "./engine.js";
import { failure } from "./failure.js";
import { snapshot } from "./snapshot.js";

const MOST_THREADS = 64;
/** More threads than this seldom pay for the time they take to start. */
const DEFAULT_THREADS = 8;
/** A cancelled job has this many milliseconds to end, which is cheaper than replacing its worker. */
const GRACE = 100;

/** @type {Promise<unknown>} */
let queue = Promise.resolve();
/** @type {Engine | undefined} */
let engine;
/** @type {Engine | undefined} The build with the heavy readers and projections, loaded on first need. */
let formatsEngine;
/** @type {number | undefined} */
let threadsWanted;
let poolFailed = false;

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

const threadCount = () => threadsWanted ?? Math.min(navigator.hardwareConcurrency ?? 1, DEFAULT_THREADS);

function whyOneThread() {
  if (IN_NODE) return "In Node, the engine runs on one thread.";
  if (!globalThis.crossOriginIsolated) return "The page is not cross-origin isolated, which threads need.";
  if (poolFailed) return "The threads failed to start.";
  if (threadCount() === 1) return threadsWanted ? "One thread was asked for." : "The device has one core.";
  return undefined;
}

async function ready() {
  if (engine?.alive) return engine;
  if (!whyOneThread()) {
    try {
      return (engine = await Engine.start("threads", threadCount()));
    } catch {
      poolFailed = true;
    }
  }
  return (engine = await Engine.start("plain", 1));
}

/**
 * Starts the engine if need be, and says how it runs.
 * @returns {Promise<EngineInfo>}
 */
export async function engineInfo() {
  const { threads } = engine?.alive ? engine : await enqueue(ready);
  return { threads, reason: threads > 1 ? undefined : whyOneThread() };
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
  await enqueue(async () => {
    [threadsWanted, poolFailed] = [threads, false];
    engine?.stop("it was configured anew");
  });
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
  const { signal, onProgress } = checked(control ?? {});
  let job = snapshot(inputs);

  /** @param {Engine} worker */
  const runOn = async (worker) => {
    signal?.throwIfAborted();
    let timer;
    const stopSoon = () => (timer = setTimeout(() => worker.stop("the job was cancelled"), GRACE));
    signal?.addEventListener("abort", stopSoon);
    try {
      return await worker.ask(
        { operation, inputs: job.inputs },
        job.buffers,
        (progress) => signal?.aborted || onProgress?.(progress),
      );
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", stopSoon);
    }
  };

  const run = async () => {
    signal?.throwIfAborted();
    try {
      return await runOn(await ready());
    } catch (error) {
      const { code, cause } = /** @type {StippleError} */ (error);
      if (code !== "NEEDS_FORMATS") throw error;
      job = snapshot(/** @type {unknown[]} */ (cause));
      if (!formatsEngine?.alive) formatsEngine = await Engine.start("formats", 1);
      return runOn(formatsEngine);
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
