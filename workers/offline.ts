// The service worker. It keeps every file of its release, so the whole lab works offline after one visit.
// Online the page itself comes from the server, so a new release shows at the next load. That release's
// worker waits until the older pages are closed, and until then they keep the chunks that they may need.

/** Written in by `offlinePlugin`. */
declare const RELEASE: { version: string; files: string[]; datasets: string[] };

interface WorkerEvent {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

// TypeScript's own declarations for workers cannot stand beside the DOM's.
const worker = self as unknown as {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void> };
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const { scope } = worker.registration;
/** One host may have several labs. */
const PREFIX = `saddle-lab ${scope} `;
const OWN_CACHE = PREFIX + RELEASE.version;
const DATASET_CACHE = `${PREFIX}datasets`;

async function cacheNames(): Promise<string[]> {
  return (await caches.keys()).filter((name) => name.startsWith(PREFIX));
}

/** Keeps all of the page's files or none, and those datasets that the host has without downloading. */
async function keepRelease(): Promise<void> {
  const requests = RELEASE.files.map((file) => new Request(scope + file, { cache: 'no-cache' }));
  await (await caches.open(OWN_CACHE)).addAll(requests);
  await Promise.all(
    RELEASE.datasets.map((file) => dataset(new Request(`${scope}${file}?at-hand`), file)),
  );
}

async function takeOver(): Promise<void> {
  const others = (await cacheNames()).filter((name) => ![OWN_CACHE, DATASET_CACHE].includes(name));
  // A still newer release may be filling its cache, and will tidy up in its turn.
  if (!worker.registration.installing) await Promise.all(others.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** From the newest release that has the file. */
async function kept(file: string): Promise<Response | undefined> {
  for (const cacheName of (await cacheNames()).reverse()) {
    const response = await caches.match(scope + file, { cacheName, ignoreVary: true });
    // Some hosts redirect index.html, and a browser takes no redirected response for a page.
    if (response) return response.redirected ? new Response(response.body, response) : response;
  }
  return undefined;
}

async function fresh(request: Request, file: string): Promise<Response> {
  const response = await fetch(request, { cache: 'no-cache' }).catch(() => Response.error());
  const unreachable = response.type === 'error' || response.status >= 500;
  return (unreachable && (await kept(file))) || response;
}

/** A host need not have the datasets, so each is kept whenever it first arrives. */
async function dataset(request: Request, file: string): Promise<Response> {
  const response = await fresh(request, file);
  if (response.ok) {
    const cache = await caches.open(DATASET_CACHE);
    await cache.put(scope + file, response.clone()).catch(() => {});
  }
  return response;
}

async function respond(request: Request): Promise<Response> {
  const file = request.url.slice(scope.length).replace(/[?#].*/, '') || 'index.html';
  // An asset is named after its content, so a kept one is never out of date.
  if (file.startsWith('assets/')) return (await kept(file)) ?? fetch(request);
  return file.startsWith('datasets/') ? dataset(request, file) : fresh(request, file);
}

worker.addEventListener('install', (event) => event.waitUntil(keepRelease()));
worker.addEventListener('activate', (event) => event.waitUntil(takeOver()));
worker.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.method === 'GET' && request.url.startsWith(scope))
    event.respondWith(respond(request));
});
