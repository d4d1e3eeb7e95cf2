// Joined to the threaded engine's script. When a thread of the pool crashes, the engine's worker waits
// for it for ever and cannot pass the news on, so the thread tells the caller itself.

const alarm = new URL(import.meta.url).hash.slice(1);
if (alarm) {
  addEventListener("unhandledrejection", ({ reason }) =>
    new BroadcastChannel(alarm).postMessage({
      crash: String(reason),
      isOutOfMemory: reason instanceof WebAssembly.RuntimeError,
    }),
  );
}
