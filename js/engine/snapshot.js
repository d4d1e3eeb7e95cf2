// A copy of a job's inputs, taken as it is asked for: the caller may change them while it waits its turn.

import { failure } from "./failure.js";

const DEEPEST = 32;

/** @type {ArrayBuffer[]} */
let spares = [];

/**
 * Takes back the last job's buffers. The next job's lists are often as long, and fresh memory is slow to touch.
 * @param {ArrayBuffer[]} buffers
 */
export function recycle(buffers) {
  spares = buffers;
}

/** @param {number} bytes */
function bufferOf(bytes) {
  const place = spares.findIndex((spare) => spare.byteLength === bytes);
  return place < 0 ? new ArrayBuffer(bytes) : spares.splice(place, 1)[0];
}

/**
 * @param {unknown[]} inputs
 * @returns {{ inputs: unknown[], buffers: ArrayBuffer[] }} The buffers can be moved to a worker without another copy.
 */
export function snapshot(inputs) {
  /** @type {ArrayBuffer[]} */
  const buffers = [];

  /** @type {(value: any, name: string, depth: number) => unknown} */
  const copy = (value, name, depth) => {
    /** @param {string} fault */
    const refuse = (fault) => failure("BAD_ARGUMENT", `${name ? `\`${name}\`` : "An argument"} ${fault}`);
    if (["function", "symbol", "bigint"].includes(typeof value))
      throw refuse(`is a ${typeof value}. Give plain data.`);
    if (typeof value !== "object" || value === null) return value;
    if (value instanceof Promise) throw refuse("is a promise. Put `await` before it.");
    if (value instanceof BigInt64Array || value instanceof BigUint64Array)
      throw refuse("holds bigints. Give numbers.");
    if (depth > DEEPEST) throw refuse("holds itself, or is nested too deeply. Give plain data.");
    if (value instanceof ArrayBuffer) return copy(new Uint8Array(value), name, depth);
    if (ArrayBuffer.isView(value)) {
      const given = /** @type {Float32Array} */ (value);
      const list =
        value instanceof Uint8Array
          ? new Uint8Array(value.length)
          : new Float64Array(bufferOf(8 * (given.length ?? 0)));
      list.set(given);
      buffers.push(list.buffer);
      return list;
    }
    if (Array.isArray(value))
      return value.map((item) => (typeof item === "number" ? item : copy(item, name, depth + 1)));
    const entries = value instanceof Map ? [...value] : Object.entries(value);
    return Object.fromEntries(entries.map(([key, field]) => [key, copy(field, key, depth + 1)]));
  };

  return { inputs: inputs.map((input) => copy(input, "", 0)), buffers };
}
