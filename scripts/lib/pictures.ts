// Takes the pictures of the README and the guide, by using the app in dist/ with its two samples.

import { chromium, expect, type Page } from "@playwright/test";

import { chromiumOptions } from "../../tests/browser/support/browsers";
import { Site } from "../../tests/browser/support/server";

const WIDTH = 1280;
const site = await Site.start();
const browser = await chromium.launch(chromiumOptions());

function press(page: Page, name: string | RegExp): Promise<void> {
  return page.getByRole("button", { name, exact: true }).first().click();
}

async function planSample(name: string, method: string): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 690 }, reducedMotion: "reduce" });
  await page.goto(site.url);
  await page.getByLabel("Method", { exact: true }).selectOption(method);
  await press(page, name);
  await page.getByRole("button", { name: "Pin ingot 1", exact: true }).click({ trial: true, timeout: 120_000 });
  await page.mouse.move(0, 0);
  return page;
}

/** The window, or one part of it. */
async function take(page: Page, name: string, part?: string): Promise<void> {
  await expect(page.getByText(/^(Looking|Working)/).filter({ visible: true })).toHaveCount(0, { timeout: 120_000 });
  await (part ? page.locator(part).first() : page).screenshot({ path: `docs/images/${name}.png` });
}

async function visit(page: Page, screen: string, shown: string): Promise<void> {
  await page.getByRole("navigation").getByRole("link", { name: screen }).click();
  await page.locator(shown).first().waitFor();
}

/** Leaves the dialog open for the first pig that has a choice of replacements. */
async function losePig(page: Page): Promise<void> {
  for (let ingot = 1; ; ingot++) {
    await press(page, `Details of ingot ${ingot}`);
    await press(page, /^Mark unavailable/);
    await page.getByRole("button", { name: /^Break up ingot/ }).waitFor();
    if ((await page.getByRole("button", { name: /^Use / }).count()) > 1) return;
    await page.keyboard.press("Escape");
  }
}

try {
  await take(await planSample("Try the sample", "best"), "plan");

  // This method leaves more pigs idle, and so more replacements to show.
  const page = await planSample("Try a foundry’s stock", "vector");
  await page.setViewportSize({ width: WIDTH, height: 900 });
  await press(page, "Print tickets");
  await take(page, "ticket", ".ticket");
  await press(page, "Close");
  await losePig(page);
  await take(page, "unavailable", "dialog");
  await page.keyboard.press("Escape");

  await page.setViewportSize({ width: WIDTH, height: 412 });
  await visit(page, "Stock", ".stock-table .grid-cell");
  await page.getByLabel("Group", { exact: true }).selectOption("Group by bay");
  await page.getByLabel("Select P").nth(2).check();
  await take(page, "stock");

  await page.setViewportSize({ width: WIDTH, height: 520 });
  await visit(page, "Alloys", ".alloys-table tbody .grid-cell");
  await page.getByRole("row", { name: "Si (%)" }).locator(".grid-cell").first().click();
  await page.keyboard.type("8");
  await take(page, "alloys");
} finally {
  await browser.close();
  site.stop();
}
