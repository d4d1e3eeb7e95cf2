// Puts pkg/ together from js/, the styles and the built modules. With `quick`, one module stands in for all.

import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

const quick = process.argv[2] === "quick";

/** @param {string} path */
const read = (path) => readFileSync(path, "utf8");
/** @param {string} name */
const built = (name) => `target/modules/${quick ? "quick" : name}`;

/**
 * A module's script with the thread pool's helper written into it, so that it is a single file.
 * @param {string} name
 */
function script(name) {
  return read(`${built(name)}.js`).replace(/^import .* from '\.\/(snippets\/.*)';$/m, (_, helper) => {
    // The helper starts each thread in a way that wasm-bindgen now warns of.
    return (
      read("js/engine/alarm.js") +
      read(`target/modules/${helper}`).replace(
        "(data.module, data.memory)",
        "({ module_or_path: data.module, memory: data.memory })",
      )
    );
  });
}

/** The types of requests and reports, without those of the bindings, and the hand-written rest. */
function types() {
  const generated = read(`${built("plain")}.d.ts`).split("export type InitInput")[0];
  return (
    generated
      .replace(/^(\/\* .*-disable \*\/|export (function|class|enum) [^{;]*(;|\{[^]*?^\}))\n/gm, "")
      .replace(/\b(Index)?Map</g, "Record<") + read("js/common.d.ts")
  );
}

rmSync("pkg", { recursive: true, force: true });
cpSync("js", "pkg", { recursive: true, filter: (path) => !/(alarm\.js|common\.d\.ts)$/.test(path) });
mkdirSync("pkg/wasm");
for (const name of ["plain", "threads", "formats", "page"]) {
  writeFileSync(`pkg/wasm/${name}.js`, script(name));
  cpSync(`${built(name)}_bg.wasm`, `pkg/wasm/${name}_bg.wasm`);
}
writeFileSync("pkg/types.d.ts", types());
writeFileSync("pkg/types.js", "export {};\n");
writeFileSync(
  "pkg/page/page.css",
  readdirSync("www/styles")
    .map((name) => read(`www/styles/${name}`))
    .join("\n"),
);
for (const name of ["LICENSE-APACHE", "LICENSE-MIT"]) cpSync(name, `pkg/${name}`);
