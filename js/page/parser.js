// Parses large JSON in a worker of its own, with long lists of numbers as typed arrays.

/** The worker's whole script, so it may use nothing from outside itself. */
function work() {
  /** @type {ArrayBuffer[]} */
  const buffers = [];
  /** @type {(value: any) => unknown} */
  const packed = (value) => {
    if (Array.isArray(value)) {
      if (value.length < 1000 || !value.every((item) => item === null || typeof item === "number"))
        return value;
      const list = new Float64Array(value.length);
      value.forEach((item, index) => (list[index] = item ?? NaN));
      buffers.push(list.buffer);
      return list;
    }
    if (!value || typeof value !== "object") return value;
    return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, packed(field)]));
  };
  onmessage = (/** @type {MessageEvent<Blob>} */ { data: json }) =>
    json
      .text()
      .then(JSON.parse)
      .then((found) => postMessage({ found: { ...found, data: packed(found?.data) } }, { transfer: buffers }))
      .catch((error) => postMessage({ error }));
}

/**
 * @param {Blob} json
 * @returns {Promise<any>}
 */
export function parseInWorker(json) {
  // A script from a blob needs no address of its own, so it works from a CDN, a bundle or a sandbox.
  const script = URL.createObjectURL(new Blob([`(${work})()`], { type: "text/javascript" }));
  const worker = new Worker(script);
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => (data.error ? reject(data.error) : resolve(data.found));
    worker.onerror = () =>
      reject(new Error("The browser would not start a worker to read this analysis. Allow `blob:` workers."));
    worker.postMessage(json);
  }).finally(() => {
    worker.terminate();
    URL.revokeObjectURL(script);
  });
}
