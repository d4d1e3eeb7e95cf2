// Frozen: a program that uses every function and option of the package as it was released.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const { layers, calls } = JSON.parse(readFileSync(new URL("calls.json", import.meta.url)));
/** These may be reworded. */
const PROSE = ["notes", "sentences", "sentence", "summary", "format"];

/** Each call's report, or the code of its error. */
export async function answers(stipple) {
  assert.equal((await stipple.configure({ threads: 1 })).threads, 1);
  assert.equal(typeof (await stipple.engineInfo()).reason, "string");
  await assert.rejects(stipple.fit({ points: layers.points }, { signal: AbortSignal.abort() }), {
    code: "ABORTED",
    name: "AbortError",
  });
  const [all, stages] = [{}, []];
  const control = {
    signal: new AbortController().signal,
    onProgress: ({ stage, done }) => stages.push([stage, done]),
  };
  for (const [name, inputs] of Object.entries(calls)) {
    const given = inputs.map((input) =>
      typeof input === "string"
        ? new TextEncoder().encode(input)
        : JSON.parse(JSON.stringify(input), (_, value) =>
            /^\$\w+$/.test(value) ? layers[value.slice(1)] : value,
          ),
    );
    all[name] = await stipple[name.split(":")[0]](...given, control).catch(({ code }) => ({ code }));
  }
  assert.ok(stages.some(([stage, done]) => stage.length > 0 && done === 1));
  return all;
}

/**
 * A report in brief, by the path to each field. Numbers give their count, how many are missing, a sum that is
 * weighted by place, and the same of their sizes. Prose gives its type, and all else its values.
 */
export function digest(report) {
  const leaves = {};
  const gather = (value, path) => {
    if (Array.isArray(value) || value instanceof Float64Array) for (const item of value) gather(item, path);
    else if (value && typeof value === "object")
      for (const [key, field] of Object.entries(value)) gather(field, path ? `${path}.${key}` : key);
    else if (value !== undefined) (leaves[path] ??= []).push(value);
  };
  gather(report, "");
  const brief = ([path, values]) => {
    if (PROSE.includes(path.split(".").at(-1))) return [path, typeof values[0]];
    if (values.some((value) => typeof value !== "number")) return [path, values.join("|")];
    const sum = (of) =>
      values.reduce((total, value, i) => total + (Number.isFinite(value) ? of(value) * (1 + (i % 7)) : 0), 0);
    return [
      path,
      [
        values.length,
        values.filter((value) => !Number.isFinite(value)).length,
        sum((value) => value),
        sum(Math.abs),
      ],
    ];
  };
  return Object.fromEntries(Object.entries(leaves).map(brief));
}
