import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { temporaryFolder } from "../support/folder.js";

test("the package runs a fit when npm installs it from git", (t) => {
  const folder = temporaryFolder(t);
  const run = (program, ...options) => execFileSync(program, options, { cwd: folder, encoding: "utf8" });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  run("npm", "install", "--no-audit", `git+${pathToFileURL(process.cwd())}`);
  for (const path of ["examples/fit.js", "www/examples/bei"])
    cpSync(path, join(folder, path), { recursive: true });
  assert.match(run(process.execPath, "examples/fit.js"), /^grad: 5\.848 /m);
});
