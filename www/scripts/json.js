// JSON of data with millions of numbers, written without freezing the page.

import { blobOf } from "../../js/page/pacing.js";

const CHUNK = 50_000;

/**
 * `value` as JSON, with typed arrays as lists and `NaN` as `null`.
 * @param {unknown} value
 */
export const jsonBlob = (value) => blobOf(pieces(value));

/**
 * @param {any} value
 * @returns {Generator<string>}
 */
function* pieces(value) {
  if (value instanceof Float64Array || Array.isArray(value)) {
    yield "[";
    for (let start = 0; start < value.length; start += CHUNK) {
      yield (start ? "," : "") + JSON.stringify(Array.from(value.slice(start, start + CHUNK))).slice(1, -1);
    }
    yield "]";
  } else if (value && typeof value === "object") {
    yield "{";
    for (const [index, [key, field]] of Object.entries(value)
      .filter((entry) => entry[1] !== undefined)
      .entries()) {
      yield `${index ? "," : ""}${JSON.stringify(key)}:`;
      yield* pieces(field);
    }
    yield "}";
  } else {
    yield JSON.stringify(value);
  }
}
