// Keeps one whole release in a cache, so that the page works offline.

/** @type {{ version: string, files: string[] }} scripts/site.js fills this in. */
const RELEASE = { version: "", files: [] };

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
const FAMILY = `stipple ${scope} `;
const CACHE = FAMILY + RELEASE.version;
const FILES = RELEASE.files.map((file) => new URL(file, scope).href);

worker.addEventListener("install", (event) => {
  event.waitUntil(
    caches
      .open(CACHE)
      .then((cache) => cache.addAll(FILES.map((file) => new Request(file, { cache: "no-cache" })))),
  );
});

worker.addEventListener("message", () => worker.skipWaiting());

worker.addEventListener("activate", (event) => {
  const tidy = async () => {
    const older = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== CACHE);
    await Promise.all(older.map((name) => caches.delete(name)));
    await worker.clients.claim();
  };
  event.waitUntil(tidy());
});

worker.addEventListener("fetch", (event) => {
  const file = event.request.url.split(/[?#]/)[0].replace(/index\.html$/, "");
  if (event.request.method === "GET" && FILES.includes(file)) event.respondWith(answer(file, event.request));
});

/**
 * The cached file, with the headers that allow threads even if the host sends none.
 * @param {string} file
 * @param {Request} request
 */
async function answer(file, request) {
  const cached = await caches.match(file, { cacheName: CACHE, ignoreVary: true });
  if (!cached) return fetch(request);
  const headers = new Headers(cached.headers);
  headers.set("Cross-Origin-Opener-Policy", "same-origin");
  headers.set("Cross-Origin-Embedder-Policy", "require-corp");
  return new Response(cached.body, { headers });
}
