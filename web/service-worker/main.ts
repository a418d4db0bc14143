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
  } else if (path === PAGE || RELEASE.others.includes(path)) {
    event.respondWith(caches.match(path, { cacheName: CACHE }).then((kept) => kept ?? fetch(request)));
  } else if (path.startsWith("assets/")) {
    // From any release: a tab that has not been reloaded still asks for its own.
    event.respondWith(caches.match(path).then((kept) => kept ?? fetch(request)));
  }
  if (path === RELEASE.script) event.waitUntil(dropOlderReleases(event.clientId));
});

/** All or nothing: a folder that is half copied fails here, and is tried again at the next visit. */
async function install(): Promise<void> {
  const page = await fetch(PAGE, { cache: "no-cache" });
  const html = await page.text();
  if (!html.includes(RELEASE.script)) throw new Error(`${PAGE} is from another release`);
  const cache = await caches.open(CACHE);
  await cache.addAll([
    ...Object.entries(RELEASE.assets).map(([path, integrity]) => new Request(path, { integrity })),
    ...RELEASE.others.map((path) => new Request(path, { cache: "no-cache" })),
  ]);
  // A new response, because one that was redirected cannot answer a navigation.
  await cache.put(PAGE, new Response(html, { headers: page.headers }));
}

/** Only when `starting`, a page of this release, is the sole page left. */
async function dropOlderReleases(starting: string): Promise<void> {
  const pages = await self.clients.matchAll();
  if (pages.some((page) => page.id !== starting) || self.registration.installing || self.registration.waiting) return;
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
