// The main path and saving in the installed Firefox. Playwright drives only its own build of Firefox, so Puppeteer
// drives this one.

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { type Browser, type ElementHandle, launch, type Page } from "puppeteer-core";
import { test } from "@playwright/test";

import { firefoxPath } from "./support/browsers";
import { type Driver, expectMeltKept, meltAndSave, switchProjects, uploadAndPlan } from "./support/main-path";
import { DIST, Site } from "./support/server";

let browser: Browser;
let site: Site;
let page: Page;

const firefox: Driver = {
  click: (xpath) => page.locator(`xpath/${xpath}`).click(),
  upload: async (xpath, path) =>
    ((await page.waitForSelector(`xpath/${xpath}`)) as ElementHandle<HTMLInputElement>).uploadFile(path),
  text: (selector) => page.evaluate((found) => document.querySelector(found)?.textContent, selector),
};

async function start(): Promise<void> {
  const userDataDir = test.info().outputPath("profile");
  mkdirSync(userDataDir, { recursive: true });
  browser = await launch({
    browser: "firefox",
    executablePath: firefoxPath(),
    userDataDir,
    defaultViewport: { width: 1366, height: 768 },
    timeout: 90_000,
    // The test needs loopback alone, so Firefox looks up no name.
    extraPrefsFirefox: { "network.dns.disabled": true },
  });
  page = await browser.newPage();
}

test.beforeEach(async () => {
  site = await Site.start();
  await start();
});

test.afterEach(async () => {
  site.stop();
  await browser.close();
});

test("Firefox uploads, plans and saves with the server gone, and has the melt when it starts again", async () => {
  await page.goto(site.url);
  await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  site.stop();
  await page.goto(`${site.url}index.html`);
  await uploadAndPlan(firefox);
  await meltAndSave(firefox);
  await browser.close();

  await start();
  await page.goto(site.url);
  await expectMeltKept(firefox);
  await switchProjects(firefox);
  await expectMeltKept(firefox);
});

test("Firefox does the same from the single file", async () => {
  await page.goto(pathToFileURL(join(DIST, "ingot-blend.html")).href);
  await uploadAndPlan(firefox);
  await meltAndSave(firefox);
  await page.reload();
  await expectMeltKept(firefox);
});
