// Keeps a tab's analysis across reloads: its settings in the tab's own storage, and its data in IndexedDB.

/** @import { Analysis } from "../../js/page/analysis.js" */

import { isLong, longLists, mapLeaves } from "../../js/engine/lists.js";
import { pause } from "../../js/page/pacing.js";

const KEY = `stipple:${new URL(".", location.href).pathname}`;
/** A tab cannot tidy up as it closes, so a visit deletes data older than this many milliseconds. */
const KEPT_FOR = 7 * 24 * 3600 * 1000;

/** @returns {Omit<Analysis, "data"> & { id?: number } | null} */
const noted = () => JSON.parse(sessionStorage.getItem(KEY) ?? "null");

/**
 * @template T
 * @param {(store: IDBObjectStore) => IDBRequest<T>} work
 * @returns {Promise<T>}
 */
function inStore(work) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("stipple", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("data");
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("data", "readwrite");
      transaction.onabort = () => reject(transaction.error);
      try {
        const request = work(transaction.objectStore("data"));
        transaction.oncomplete = () => resolve(request.result);
      } catch (error) {
        reject(error);
      }
      opening.result.close();
    };
  });
}

/** @type {number | undefined} Where this tab keeps its data. A duplicated tab must not share it. */
let id;
/** @type {number | undefined} Where the latest data that are safely written are. */
let stored;

const reloaded = () =>
  /** @type {PerformanceNavigationTiming} */ (performance.getEntriesByType("navigation")[0])?.type ===
  "reload";

/** @param {Analysis} analysis */
export function rememberSettings({ view, settings, example }) {
  try {
    sessionStorage.setItem(KEY, JSON.stringify({ view, settings, example, id: stored }));
  } catch {
    // `rememberData` tells the user that storage is off, when there is something to lose.
  }
}

/** @type {WeakMap<Float64Array, Blob>} Long lists are stored as blobs, which can be made one at a time. */
const blobs = new WeakMap();
/** @type {Promise<unknown>} */
let writing = Promise.resolve();

/** @param {Analysis} analysis */
export async function rememberData({ example, data, files }) {
  if (example) return;
  const write = async () => {
    const key = (id ??= Date.now() + Math.random());
    for (const list of longLists(data).filter((list) => !blobs.has(list))) {
      await pause();
      blobs.set(list, new Blob([/** @type {Float64Array<ArrayBuffer>} */ (list)]));
    }
    const packed = mapLeaves(data, (leaf) => (isLong(leaf) ? blobs.get(leaf) : leaf));
    await inStore((store) => store.put({ data: packed, files }, key));
    stored = key;
  };
  // In turn, or large data could overwrite the small ones that came after them.
  await (writing = writing.then(write, write));
}

/** @param {unknown} packed */
async function unpacked(packed) {
  /** @type {Map<Blob, Float64Array | undefined>} */
  const lists = new Map();
  mapLeaves(packed, (leaf) => leaf instanceof Blob && lists.set(leaf, undefined));
  for (const blob of lists.keys()) lists.set(blob, new Float64Array(await blob.arrayBuffer()));
  return mapLeaves(packed, (leaf) => lists.get(leaf) ?? leaf);
}

/** @returns {Promise<Analysis | undefined>} */
export async function recall() {
  try {
    const last = noted();
    const kept = await inStore((store) => {
      const request = store.get(last?.example ? 0 : (last?.id ?? 0));
      store.delete(IDBKeyRange.upperBound(Date.now() - KEPT_FOR));
      return request;
    });
    if (!last || last.example) return /** @type {Analysis | undefined} */ (last ?? undefined);
    stored = last.id;
    if (reloaded() && Number(last.id) > Date.now() - KEPT_FOR / 2) id = last.id;
    return kept && { ...last, ...kept, data: await unpacked(kept.data) };
  } catch {
    return undefined;
  }
}
