import assert from "node:assert/strict";

/** Asserts that each of `actual` is within a fraction `tolerance` of its `expected`. */
export function assertNear(actual, expected, tolerance) {
  assert.equal(actual.length, expected.length);
  expected.forEach((value, i) => {
    assert.ok(
      Math.abs(actual[i] - value) <= tolerance * Math.abs(value),
      `${actual[i]} is not within ${tolerance} of ${value}`,
    );
  });
}
