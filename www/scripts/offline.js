// Registers the service worker, and moves to a new release when that disturbs nobody.

/** @param {boolean} embedded An embedded view stores nothing on its readers' devices. */
export async function keepOffline(embedded) {
  try {
    const { serviceWorker } = navigator;
    // Files of two releases must not mix, and a reload loses nothing.
    if (serviceWorker.controller) serviceWorker.addEventListener("controllerchange", () => location.reload());
    if (embedded) return;
    // The download of every file should not hold up the first result.
    while (document.querySelector('.view:not([hidden]) [aria-busy="true"]'))
      await new Promise((resume) => setTimeout(resume, 250));
    const registration = await serviceWorker.register("service-worker.js");
    registration.waiting?.postMessage("take over");
    const watch = () => {
      registration.installing?.addEventListener("statechange", () => {
        if (!navigator.userActivation?.hasBeenActive) registration.waiting?.postMessage("take over");
      });
    };
    registration.addEventListener("updatefound", watch);
    watch();
    await registration.update();
  } catch {
    // Plain HTTP, sandboxes and some private windows have no service workers. The page then needs the network.
  }
}
