import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** An empty folder that lasts as long as the test `t`. */
export function temporaryFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), "stipple-"));
  t.after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
