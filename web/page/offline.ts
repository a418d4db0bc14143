// The page's side of working offline: the service worker, the offer of an update, and the single file's download.

import { SINGLE_FILE } from "../single-file";
import { isSingleFile } from "./files";

const UPDATE_CHECK_MS = 60 * 60 * 1000;

export function offersSingleFile(): boolean {
  return RELEASE.offline && !isSingleFile();
}

export function keepOffline(): void {
  if (!offersSingleFile()) return;
  // Plain HTTP has no service worker, and blocked storage refuses one. The app then works while its server does.
  register().catch(() => undefined);
}

async function register(): Promise<void> {
  const registration = await navigator.serviceWorker.register("service-worker.js", { updateViaCache: "none" });
  document.addEventListener("click", downloadSingleFile);

  const offerIfWaiting = () => {
    if (registration.waiting && registration.active) offerUpdate(registration);
  };
  const watchInstall = () => registration.installing?.addEventListener("statechange", offerIfWaiting);
  registration.addEventListener("updatefound", watchInstall);
  watchInstall();
  offerIfWaiting();

  // A plant's laptop may keep one tab open for weeks.
  const check = () => {
    if (!document.hidden) registration.update().catch(() => undefined);
  };
  document.addEventListener("visibilitychange", check);
  setInterval(check, UPDATE_CHECK_MS);
}

function offerUpdate(registration: ServiceWorkerRegistration): void {
  document.querySelector(".update-offer")?.remove();
  const offer = document.createElement("aside");
  offer.className = "update-offer";
  offer.setAttribute("aria-label", "Update");
  const news = document.createElement("span");
  news.setAttribute("role", "alert");
  news.textContent = "A new version of Ingot Blend is ready.";
  const reload = button("Reload", () => {
    reloadInto(registration.waiting);
  });
  const later = button("Later", () => {
    offer.remove();
  });
  offer.append(news, reload, later);
  document.body.append(offer);
}

/** `waiting` is null when another tab has already taken the update. */
function reloadInto(waiting: ServiceWorker | null): void {
  const reloadOnceSettled = () => {
    if (!waiting || waiting.state === "activated" || waiting.state === "redundant") location.reload();
  };
  waiting?.addEventListener("statechange", reloadOnceSettled);
  waiting?.postMessage("take over");
  reloadOnceSettled();
}

function button(label: string, press: () => void): HTMLButtonElement {
  const element = document.createElement("button");
  element.textContent = label;
  element.addEventListener("click", press);
  return element;
}

/** Chromium sends a link's download past the service worker, where it would fail offline. */
function downloadSingleFile(event: MouseEvent): void {
  const onLink = event.target instanceof Element && event.target.closest(`a[href="${SINGLE_FILE}"]`);
  if (!onLink || !navigator.serviceWorker.controller) return;
  event.preventDefault();
  void fetch(SINGLE_FILE).then(async (response) => {
    const link = document.createElement("a");
    link.href = response.ok ? URL.createObjectURL(await response.blob()) : SINGLE_FILE;
    link.download = SINGLE_FILE;
    link.click();
  });
}
