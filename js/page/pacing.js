// Long work on the main thread is done in pieces, with this between them.

/** Lets the browser draw and take input. A timer would do, but is slowed to a crawl in a hidden tab. */
export function pause() {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resume) => {
    port1.onmessage = () => resume(port1.close());
    port2.postMessage(null);
  });
}

const PIECE = 100_000;

/**
 * Text of any length, joined without holding up the page.
 * @param {Iterable<string>} pieces
 */
export async function blobOf(pieces) {
  /** @type {BlobPart[]} */
  const parts = [];
  for (const piece of pieces) {
    parts.push(piece.length < PIECE ? piece : new Blob([piece]));
    if (piece.length >= PIECE) await pause();
  }
  return new Blob(parts);
}
