// Cuts the names of functions, a fifth of its download, from the page's module. Trunk has no option for that.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const path = join(process.env.TRUNK_STAGING_DIR ?? "dist", "page_bg.wasm");
const module = readFileSync(path);

// After 8 bytes of header, each section has a byte for its kind, its size in LEB128, and its contents.
const kept = [module.subarray(0, 8)];
for (let start = 8; start < module.length;) {
  let [body, size] = [start + 1, 0];
  do size += (module[body] & 127) * 128 ** (body - start - 1);
  while (module[body++] & 128);
  const isNames = module[start] === 0 && module.toString("latin1", body, body + 5) === "\x04name";
  if (!isNames) kept.push(module.subarray(start, body + size));
  start = body + size;
}
writeFileSync(path, Buffer.concat(kept));
