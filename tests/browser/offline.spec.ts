// The installed app and its updates. These need scripts/build, or scripts/build-quick --offline.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import type { Page } from "@playwright/test";

import { button, download, expect, headline, open, test, trySample } from "./support";
import { exportWorkbook, visitEveryScreen } from "./support/journeys";
import { DIST, type Site } from "./support/server";
import { saved } from "./support/yard";

test.use({ serviceWorkers: "allow" });

const OFFER = "A new version of Ingot Blend is ready.";

async function install(page: Page): Promise<void> {
  await open(page);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
}

/** Looks for an update, and waits until it has installed or failed to. */
function checkForUpdate(page: Page): Promise<string | undefined> {
  return page.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    const found = registration.installing ?? registration.waiting;
    if (found?.state === "installing") await new Promise((changed) => found.addEventListener("statechange", changed));
    return found?.state;
  });
}

/** Serves a second release: every asset is renamed, the old ones are gone, and the page is marked. */
function publishNewRelease(site: Site): void {
  const stored = (path: string) => readFileSync(join(DIST, path));
  const integrity = (content: Buffer | string) => createHash("sha256").update(content).digest("base64");
  const renamed = (content: Buffer) => content.toString().replace(/assets\/(?=\w+-\w+\.)/g, "assets/new-");
  const script = /assets\/app-\w+\.js/.exec(stored("index.html").toString())?.[0] ?? "";
  site.alter = (path, content) => {
    if (path === "index.html") return renamed(stored(path)).replace("<html", "<html data-new");
    if (path === "service-worker.js") {
      return renamed(stored(path))
        .replace(/version: ?"/, "$&new")
        .replaceAll(integrity(stored(script)), integrity(renamed(stored(script))));
    }
    if (!path.startsWith("assets/")) return content;
    const old = path.replace("assets/new-", "assets/");
    if (old === path) return null;
    return old === script ? renamed(stored(old)) : stored(old);
  };
}

test("the browser finds the app installable", async ({ playwright, launchOptions, site }, info) => {
  // Chromium installs nothing from a private window, which is what the other tests use.
  const context = await playwright.chromium.launchPersistentContext(info.outputPath("profile"), {
    ...launchOptions,
    baseURL: site.url,
  });
  const page = await context.newPage();
  await install(page);
  const session = await context.newCDPSession(page);
  expect((await session.send("Page.getAppManifest")).data).toContain("Ingot Blend");
  expect((await session.send("Page.getInstallabilityErrors")).installabilityErrors).toEqual([]);
  await context.close();
});

test("after one visit all of it works with the server gone, parts never opened included", async ({ page, site }) => {
  await install(page);
  site.stop();

  await open(page, "./index.html?from=shortcut");
  const copy = await download(page, () => page.getByRole("link", { name: /one file/ }).click());
  await trySample(page);
  await exportWorkbook(page);
  await visitEveryScreen(page);

  expect(copy.name).toBe("ingot-blend.html");
  expect(copy.buffer.equals(readFileSync(join(DIST, copy.name)))).toBe(true);
  expect(site.requests).not.toContain(copy.name);
});

test("an update waits to be asked for, and then replaces the whole app", async ({ page, site }) => {
  await install(page);
  await trySample(page);
  await expect(page.getByText(OFFER)).toBeHidden();
  const before = await headline(page).innerText();
  publishNewRelease(site);

  await checkForUpdate(page);
  await expect(page.getByText(OFFER)).toBeVisible();
  await expect(page.locator("html[data-new]")).toHaveCount(0);
  await exportWorkbook(page);

  await saved(page);
  const assets: string[] = [];
  page.on("request", (request) => request.url().includes("/assets/") && assets.push(request.url()));
  await button(page, "Reload").click();
  await expect(page.locator("html[data-new]")).toHaveCount(1);
  await expect(headline(page)).toHaveText(before, { useInnerText: true });
  expect(assets.filter((address) => !address.includes("/new-"))).toEqual([]);
  await expect.poll(() => page.evaluate(() => caches.keys())).toEqual([expect.stringContaining(" new")]);
});

test("a tab that has not reloaded keeps its own release", async ({ page, context, site }) => {
  await install(page);
  await trySample(page);
  const other = await context.newPage();
  await open(other);
  publishNewRelease(site);

  await checkForUpdate(other);
  await button(other, "Reload").click();
  await expect(other.locator("html[data-new]")).toHaveCount(1);

  await page.bringToFront();
  await exportWorkbook(page);
  await visitEveryScreen(page);
  await expect(page.locator("html[data-new]")).toHaveCount(0);
});

test("a release that is half copied is not taken", async ({ page, site }) => {
  await install(page);
  publishNewRelease(site);
  const whole = site.alter;
  site.alter = (path, content) => (/workbook.*wasm/.test(path) ? "cut short" : whole(path, content));

  expect(await checkForUpdate(page)).not.toBe("installed");

  await open(page);
  await trySample(page);
  await expect(page.locator("html[data-new]")).toHaveCount(0);
  await expect(page.getByText(OFFER)).toBeHidden();
});

test("a policy that the server mends is mended at the next visit, and stays so offline", async ({ page, site, faults }) => {
  site.headers = { "content-security-policy": "worker-src 'self'" };
  await install(page);
  await open(page);
  await button(page, "Try the sample").click();
  await expect(page.getByRole("alert")).toContainText("this browser blocked it");
  await saved(page);
  faults.length = 0;

  site.headers = {};
  await open(page);
  await expect(page.getByRole("link", { name: /^Stock/ })).toContainText("60");
  site.stop();
  await open(page);
  await expect(page.getByRole("link", { name: /^Stock/ })).toContainText("60");
});

test("it installs and updates without its optional files", async ({ page, site }) => {
  const withoutOptionalFiles = () => {
    const { alter } = site;
    site.alter = (path, content) => (/^embed\/|^icon|^licences/.test(path) ? null : alter(path, content));
  };
  withoutOptionalFiles();
  await install(page);
  publishNewRelease(site);
  withoutOptionalFiles();
  expect(await checkForUpdate(page)).toBe("installed");
  await button(page, "Reload").click();
  await expect(page.locator("html[data-new]")).toHaveCount(1);
  site.stop();
  await open(page);
  await expect(button(page, "Try the sample")).toBeVisible();
});
