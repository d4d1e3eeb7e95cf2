// Writes the service worker of a built site, with the list of its files and a hash of them as its version.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";

const site = process.env.TRUNK_STAGING_DIR ?? process.argv[2];

// The package carries the styles, and the service worker belongs at the top.
for (const copied of ["www/styles", "www/service-worker.js", "www/_headers"])
  rmSync(join(site, copied), { recursive: true });
writeFileSync(join(site, "_headers"), readFileSync("www/_headers"));

/** Only other sites' figures use the package's copy of the page. */
const UNUSED = /\.d\.ts$|^_headers$|^js\/wasm\/page|LICENSE|package\.json$/;
const files = readdirSync(site, { recursive: true, encoding: "utf8" })
  .map((path) => path.replaceAll(sep, "/"))
  .filter((path) => statSync(join(site, path)).isFile() && !UNUSED.test(path))
  .sort();

const hash = createHash("sha256");
for (const path of files) hash.update(readFileSync(join(site, path)));
const release = {
  version: hash.digest("hex").slice(0, 16),
  files: files.map((path) => (path === "index.html" ? "./" : path)),
};
const worker = readFileSync("www/service-worker.js", "utf8");
writeFileSync(
  join(site, "service-worker.js"),
  worker.replace(/const RELEASE = .*/, `const RELEASE = ${JSON.stringify(release)};`),
);
