// Starts the worker script, wherever the package finds itself.

import { builtIn, IN_NODE, WORKER } from "./builds.js";

/**
 * @typedef {object} Thread
 * @property {(message: unknown, buffers: ArrayBuffer[]) => void} post
 * @property {() => void} stop
 * @property {(busy: boolean) => void} setBusy Only a busy thread keeps Node running.
 */

/**
 * @param {(message: any) => void} onMessage
 * @param {(cause: string, isOutOfMemory?: boolean) => void} onDeath
 * @returns {Promise<Thread>}
 */
export async function spawn(onMessage, onDeath) {
  if (IN_NODE) {
    /** @type {import("node:worker_threads").Worker} */
    const thread = new (await builtIn("worker_threads")).Worker(WORKER, { execArgv: [] });
    thread.on("message", onMessage);
    thread.on("error", (error) =>
      onDeath(String(error), "code" in error && error.code === "ERR_WORKER_OUT_OF_MEMORY"),
    );
    thread.on("exit", () => onDeath("its thread ended"));
    return {
      post: (message, buffers) => thread.postMessage(message, buffers),
      stop: () => void thread.terminate(),
      setBusy: (busy) => (busy ? thread.ref() : thread.unref()),
    };
  }
  // A worker's script must be of the page's own origin. From a CDN or in a sandbox, a stub imports it.
  const stub = `import(${JSON.stringify(WORKER.href)}).catch((error) => postMessage({ crash: String(error) }))`;
  const stubUrl =
    WORKER.origin === globalThis.origin && WORKER.origin !== "null"
      ? ""
      : URL.createObjectURL(new Blob([stub], { type: "text/javascript" }));
  const worker = stubUrl ? new Worker(stubUrl) : new Worker(WORKER, { type: "module" });
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onmessageerror = () => onDeath("its answer was too large to receive");
  worker.onerror = (event) => {
    event.preventDefault();
    onDeath(event.message ?? `${WORKER} did not load`);
  };
  return {
    post: (message, buffers) => worker.postMessage(message, buffers),
    stop: () => {
      worker.terminate();
      URL.revokeObjectURL(stubUrl);
    },
    setBusy: () => {},
  };
}
