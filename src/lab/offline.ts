/** Starts the service worker, which only a build has. */
export function keepForOffline(): void {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  // Private windows may refuse it, and the lab then works as long as it is online.
  navigator.serviceWorker.register('offline.js').catch(() => {});
}
