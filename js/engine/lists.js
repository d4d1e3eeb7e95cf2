// Long lists, which take too long to copy for each job. The page's never change, so it lends them to the
// engine by number. The numbers are bigints, which no request or report holds.

/** Shorter lists cost less to copy than to keep track of. */
const LONG = 50_000;

/** @type {WeakMap<Float64Array, bigint>} */
const ids = new WeakMap();
let lastId = 0n;

/** @type {(value: unknown) => value is Float64Array} */
export const isLong = (value) => value instanceof Float64Array && value.length >= LONG;

/** @param {Float64Array} list */
export function idOf(list) {
  if (!ids.has(list)) ids.set(list, ++lastId);
  return /** @type {bigint} */ (ids.get(list));
}

/**
 * `value` with its plain objects copied, and all else in them put through `replace`.
 * @param {any} value
 * @param {(leaf: any) => unknown} replace
 * @returns {any}
 */
export function mapLeaves(value, replace) {
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return replace(value);
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, mapLeaves(field, replace)]));
}

/** @param {unknown} value */
export function longLists(value) {
  /** @type {Float64Array[]} */
  const lists = [];
  mapLeaves(value, (leaf) => isLong(leaf) && lists.push(leaf));
  return lists;
}

/**
 * A job for inputs that will not change. An `ArrayBuffer` among them is given up.
 * @param {string} operation
 * @param {unknown[]} inputs
 * @returns {import("./engine.js").Job}
 */
export function lent(operation, inputs) {
  /** @param {unknown} leaf */
  const lend = (leaf) =>
    isLong(leaf) ? idOf(leaf) : leaf instanceof ArrayBuffer ? new Uint8Array(leaf) : leaf;
  return {
    operation,
    inputs: inputs.map((input) => mapLeaves(input, lend)),
    buffers: inputs.filter((input) => input instanceof ArrayBuffer),
    lists: new Map(inputs.flatMap(longLists).map((list) => [idOf(list), list])),
  };
}

/**
 * Frees buffers now, by posting them to nobody. Garbage may otherwise lie uncollected just when memory is scarcest.
 * @param {ArrayBuffer[]} buffers
 */
export function discard(buffers) {
  const { port1, port2 } = new MessageChannel();
  port1.postMessage(null, buffers);
  for (const port of [port1, port2]) port.close();
}
