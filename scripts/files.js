// What the build scripts share.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";

/** @param {string} path */
export const read = (path) => readFileSync(path, "utf8");

/**
 * The paths of the files under a folder, from there.
 * @param {string} folder
 */
export function filesIn(folder) {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => statSync(join(folder, path)).isFile())
    .map((path) => path.replaceAll(sep, "/"))
    .sort();
}

/**
 * A short name that changes with any file in these folders.
 * @param {string[]} folders
 */
export function digest(folders) {
  const hash = createHash("sha256");
  for (const folder of folders)
    for (const path of filesIn(folder)) hash.update(path).update(readFileSync(join(folder, path)));
  return hash.digest("hex").slice(0, 12);
}

/**
 * The name of the folder in which a built package has its release.
 * @param {string} folder
 */
export function releaseIn(folder) {
  const release = readdirSync(folder).find((name) => name.startsWith("release-"));
  if (!release) throw new Error(`${folder} holds no release. Run \`make package\`.`);
  return release;
}
