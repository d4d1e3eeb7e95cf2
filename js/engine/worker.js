// Runs one engine, in a web worker or a Node thread. It imports nothing statically: see builds.js.

/** The least time between two reports of progress, in milliseconds. */
const REPORT_EVERY = 50;

/** @type {Record<string, Function>} */
let engine;

/** @type {{ postMessage(message: unknown): void, onmessage: unknown }} */
let port;

/** @param {{ glue: string, module: WebAssembly.Module, threads: number, name: string }} order */
async function start({ glue, module, threads, name }) {
  // The name reaches the pool's threads in the script's address: see alarm.js.
  engine = await import(/* @vite-ignore */ /* webpackIgnore: true */ threads > 1 ? `${glue}#${name}` : glue);
  await engine.default({ module_or_path: module });
  engine.reportPanics();
  if (threads > 1) await engine.initThreadPool(threads);
  port.postMessage({ Ok: { locked: await holdLock(name) } });
}

/**
 * Browsers have no event for a worker's death, but they do release its locks.
 * @param {string} name
 * @returns {Promise<boolean>} Whether the lock is held.
 */
function holdLock(name) {
  return new Promise((resolve) => {
    if (!("importScripts" in globalThis) || !navigator.locks) return resolve(false);
    navigator.locks.request(name, () => new Promise(() => resolve(true))).catch(() => resolve(false));
  });
}

/** @param {{ operation: string, inputs: unknown[] }} job */
function run({ operation, inputs }) {
  let reported = -Infinity;
  /** @type {(stage: string, done: number) => void} */
  const report = (stage, done) => {
    if (done < 1 && performance.now() - reported < REPORT_EVERY) return;
    reported = performance.now();
    port.postMessage({ progress: { stage, done } });
  };
  const answer = engine[operation](report, ...inputs);
  // The inputs were moved here, and the caller needs them back to try the other build.
  port.postMessage(answer.Err?.code === "NEEDS_FORMATS" ? { ...answer, inputs } : answer);
}

async function listen() {
  const threads = "node:worker_threads";
  port =
    "postMessage" in globalThis
      ? globalThis
      : (await import(/* @vite-ignore */ /* webpackIgnore: true */ threads)).parentPort;
  port.onmessage = async (/** @type {MessageEvent} */ { data }) => {
    try {
      await (data.glue ? start(data) : run(data));
    } catch (error) {
      port.postMessage({ crash: String(error) });
    }
  };
  port.postMessage({ Ok: "listening" });
}

listen();
