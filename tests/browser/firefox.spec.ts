// The main path in the installed Firefox. Playwright drives only its own build of Firefox, so Puppeteer drives this one.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { type Browser, type ElementHandle, launch, type Page } from "puppeteer-core";
import { expect, test } from "@playwright/test";

import { firefoxPath } from "./support/browsers";
import { DIST, Site } from "./support/server";
import { SMALL } from "./support/tables";

let browser: Browser;
let site: Site;
let page: Page;

test.beforeEach(async () => {
  site = await Site.start();
  browser = await launch({
    browser: "firefox",
    executablePath: firefoxPath(),
    defaultViewport: { width: 1366, height: 768 },
    timeout: 90_000,
    // The test needs loopback alone, so Firefox looks up no name.
    extraPrefsFirefox: { "network.dns.disabled": true },
  });
  page = await browser.newPage();
});

test.afterEach(async () => {
  site.stop();
  await browser.close();
});

const textOf = (selector: string) => page.evaluate((found) => document.querySelector(found)?.textContent, selector);

async function choose(label: string, table: string): Promise<void> {
  const path = test.info().outputPath(`${label}.csv`);
  writeFileSync(path, table);
  const input = await page.waitForFunction(
    (label) => [...document.querySelectorAll("label")].find((found) => found.textContent.includes(label))?.control,
    {},
    label,
  );
  await (input as ElementHandle<HTMLInputElement>).uploadFile(path);
}

async function uploadAndPlan(): Promise<void> {
  await choose("Inventory file", SMALL.inventory);
  await choose("Alloys file", SMALL.alloys);
  await expect.poll(() => textOf("main")).toContain("are ready");
  await page.locator("::-p-xpath(//button[normalize-space()='Plan'])").click();
  await expect.poll(() => textOf("[role=status]")).toMatch(/^4 ingots/);
  await page.locator("nav a[href*=bedsheet]").click();
  await expect.poll(() => textOf("main")).toContain("R1");
}

test("Firefox uploads, plans and shows the bedsheet, with the server gone after one visit", async () => {
  await page.goto(site.url);
  await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  site.stop();
  await page.goto(`${site.url}index.html`);
  await uploadAndPlan();
});

test("Firefox does the same from the single file", async () => {
  await page.goto(pathToFileURL(join(DIST, "ingot-blend.html")).href);
  await uploadAndPlan();
});
