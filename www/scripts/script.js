// Writes the JavaScript that makes the calls that a view made.

/** @import { Data } from "../../js/page/analysis.js" */

const LAYERS = /** @type {const} */ (["points", "window", "covariates", "images"]);
const MOST_CALLS = 40;
const MOST_NUMBERS = 20_000;

/**
 * @param {[string, Record<string, unknown>][]} calls Each operation with its request.
 * @param {Data} data
 * @param {string} file The name of the saved analysis.
 */
export function script(calls, data, file) {
  if (calls.length === 0) throw new Error("This view has no finished result to repeat.");
  const shown = calls.slice(0, MOST_CALLS);
  const lines = shown.map(([operation, request]) => {
    const fields = Object.entries(request).flatMap(([key, value]) => {
      const layer = LAYERS.find((name) => name === key);
      if (value === undefined || (Array.isArray(value) && value.length === 0)) return [];
      return layer && same(value, data[layer] ?? {}) ? key : `${key}: ${literal(value)}`;
    });
    return `console.log(await ${operation}({ ${fields.join(", ")} }));`;
  });
  return [
    'import { readFileSync } from "node:fs";',
    `import { ${[...new Set(shown.map(([operation]) => operation))].join(", ")} } from "stipple";`,
    "",
    `const { ${LAYERS.filter((name) => name !== "images" || data.images).join(", ")} } = JSON.parse(readFileSync(${JSON.stringify(file)}, "utf8")).data;`,
    "",
    ...lines,
    ...(calls.length > MOST_CALLS
      ? [`// The page made ${calls.length - MOST_CALLS} more calls like these.`]
      : []),
    "",
  ].join("\n");
}

/** @param {any} value */
const isList = (value) => Array.isArray(value) || value instanceof Float64Array;

/**
 * Whether `known` has all that `value` has. A missing number may be `NaN` or `null`.
 * @param {any} value
 * @param {any} known
 * @returns {boolean}
 */
function same(value, known) {
  if (value === known) return true;
  if (isList(value))
    return (
      value.length === known?.length &&
      value.every((/** @type {any} */ item, /** @type {number} */ i) => same(item, known[i]))
    );
  if (value && typeof value === "object")
    return Boolean(known) && Object.keys({ ...value, ...known }).every((key) => same(value[key], known[key]));
  return Object.is(value ?? NaN, known ?? NaN);
}

/**
 * @param {any} value
 * @returns {string}
 */
function literal(value) {
  if (isList(value) && value.length > MOST_NUMBERS)
    throw new Error("This view made up data that are too long to write into a script.");
  if (isList(value)) return `[${Array.from(value, literal).join(", ")}]`;
  if (!value || typeof value !== "object")
    return typeof value === "string" ? JSON.stringify(value) : String(value);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{ ${fields.map(([key, field]) => `${/^[a-z]\w*$/i.test(key) ? key : JSON.stringify(key)}: ${literal(field)}`).join(", ")} }`;
}
