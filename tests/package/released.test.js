import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import * as stipple from "../../pkg/index.js";
import { answers, digest } from "../released/045d470/program.js";

const read = (path) => JSON.parse(readFileSync(`tests/released/${path}`));

test("a program written for the first release gets the same answers", async () => {
  const [now, corrections] = [await answers(stipple), read("corrections.json")];
  for (const [call, fields] of Object.entries(read("045d470/answers.json"))) {
    const found = digest(now[call]);
    for (const [path, then] of Object.entries(fields)) {
      const where = `${call}, ${path}: ${found[path]}, and was ${then}`;
      assert.equal(typeof found[path], typeof then, where);
      if (call in corrections) continue;
      if (typeof then === "string") assert.equal(found[path], then, where);
      else
        assert.ok(
          then.every((value, i) => Math.abs(found[path][i] - value) <= (i < 2 ? 0 : 1e-12 * then[3])),
          where,
        );
    }
  }
});
