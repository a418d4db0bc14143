// Keeps one whole release in a cache. A new release installs beside it and waits until the user asks for it, or until
// the app's last tab closes.

import type { OfflineRelease } from "../release";
import { fill, SINGLE_FILE } from "../single-file";

declare const self: ServiceWorkerGlobalScope;
/** Defined by web/build/assemble.ts. */
declare const RELEASE: OfflineRelease;

const { scope } = self.registration;
// One origin may hold several copies of the app.
const CACHE_PREFIX = `ingot-blend ${scope} `;
const CACHE = CACHE_PREFIX + RELEASE.version;
const PAGE = "index.html";
const CONFIG = "config.json";
/** A server that takes longer is treated as gone, for this visit. */
const HEADERS_WAIT_MS = 2000;
const TYPES: Record<string, string> = { css: "text/css", js: "text/javascript", wasm: "application/wasm" };

self.addEventListener("install", (event) => {
  event.waitUntil(install());
});

self.addEventListener("activate", (event) => {
  event.waitUntil(self.clients.claim());
});

self.addEventListener("message", (event) => {
  if (event.data === "take over") void self.skipWaiting();
});

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  if (request.method !== "GET" || !(origin + pathname).startsWith(scope)) return;
  const path = (origin + pathname).slice(scope.length) || PAGE;

  if (path === CONFIG) {
    event.respondWith(freshConfig(request));
  } else if (path === SINGLE_FILE) {
    event.respondWith(singleFile().catch(() => fetch(request)));
  } else if (path === PAGE) {
    event.respondWith(page(request));
  } else if (RELEASE.others.includes(path)) {
    event.respondWith(fetch(request).catch(async () => (await caches.match(path)) ?? Response.error()));
  } else if (path.startsWith("assets/")) {
    // From any release: a tab that has not been reloaded still asks for its own.
    event.respondWith(asset(path, request));
  }
  if (path === RELEASE.script) event.waitUntil(dropOlderReleases(event.clientId));
});

/** The page and its assets are all or nothing: a half-copied folder fails, and is tried again at the next visit. */
async function install(): Promise<void> {
  const served = await fetch(PAGE, { cache: "no-store" });
  const html = await served.text();
  if (!html.includes(RELEASE.script)) throw new Error(`${PAGE} is from another release`);
  const cache = await caches.open(CACHE);
  await cache.addAll(Object.entries(RELEASE.assets).map(([path, integrity]) => new Request(path, { integrity })));
  // The app works without its icons and its example, which a server may refuse or a deployer leave out.
  await Promise.allSettled(RELEASE.others.map((path) => cache.add(new Request(path, { cache: "no-cache" }))));
  // A new response, because one that was redirected cannot answer a navigation.
  await cache.put(PAGE, new Response(html, { headers: served.headers }));
}

/** This release's page under the server's latest headers, so that a policy which is mended or tightened holds at once. */
async function page(request: Request): Promise<Response> {
  const cache = await caches.open(CACHE);
  const kept = await cache.match(PAGE);
  if (!kept) return fetch(request);
  const headers = await latestHeaders(request.url).catch(() => undefined);
  if (!headers) return kept;
  const response = new Response(await kept.text(), { headers });
  // Full storage only means older headers while offline.
  await cache.put(PAGE, response.clone()).catch(() => undefined);
  return response;
}

/** Nothing if something else answers, such as a page to log in. */
async function latestHeaders(address: string): Promise<Headers | undefined> {
  // Past the browser's cache, which keeps a header that the server has stopped sending.
  const response = await fetch(address, { cache: "no-store", signal: AbortSignal.timeout(HEADERS_WAIT_MS) });
  return response.ok && (await response.text()).includes("assets/app-") ? response.headers : undefined;
}

/** Its content was checked, but the headers that came with it may have been wrong. */
async function asset(path: string, request: Request): Promise<Response> {
  const kept = await caches.match(path);
  const type = TYPES[path.slice(path.lastIndexOf(".") + 1)] ?? "application/octet-stream";
  return kept ? new Response(kept.body, { headers: { "content-type": type } }) : fetch(request);
}

/** Only when `starting`, a page of this release, is the sole page left. */
async function dropOlderReleases(starting: string): Promise<void> {
  const pages = await self.clients.matchAll();
  if (pages.some(({ id }) => id !== starting) || self.registration.installing || self.registration.waiting) return;
  const older = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
}

/** The deployer's file, so the server's word stands whenever there is a server. */
async function freshConfig(request: Request): Promise<Response> {
  const cache = await caches.open(`ingot-blend-config ${scope}`);
  try {
    const response = await fetch(request);
    await cache.put(CONFIG, response.clone());
    return response;
  } catch {
    return (await cache.match(CONFIG)) ?? Response.error();
  }
}

async function singleFile(): Promise<Response> {
  const html = await fill(RELEASE.singleFile, async (path) => {
    const kept = await caches.match(path);
    if (!kept) throw new Error(`${path} is not in the cache`);
    return new Uint8Array(await kept.arrayBuffer());
  });
  return new Response(html, { headers: { "content-type": "text/html; charset=utf-8" } });
}
