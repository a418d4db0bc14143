// Takes the pictures of the README and the guide, by using the app in dist/ with its samples.

import { chromium, expect, type Page } from "@playwright/test";

import { button, chooseFile } from "../../tests/browser/support";
import { chromiumOptions } from "../../tests/browser/support/browsers";
import { CASTHOUSE, typeReading } from "../../tests/browser/support/casthouse";
import { Site } from "../../tests/browser/support/server";

const WIDTH = 1366;
const PATIENCE = { timeout: 120_000 };
const site = await Site.start();
const browser = await chromium.launch(chromiumOptions());

function press(page: Page, name: string | RegExp): Promise<void> {
  return button(page, name).first().click();
}

async function firstVisit(): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 690 }, reducedMotion: "reduce" });
  page.setDefaultTimeout(PATIENCE.timeout);
  await page.goto(site.url);
  return page;
}

async function planSample(name: string): Promise<Page> {
  const page = await firstVisit();
  await press(page, name);
  await expect(button(page, /^Pin ingot/).first()).toBeEnabled(PATIENCE);
  await page.mouse.move(0, 0);
  return page;
}

/** The window, or one part of it. */
async function take(page: Page, name: string, part?: string): Promise<void> {
  await expect(page.getByText(/^(Looking|Working)/).filter({ visible: true })).toHaveCount(0, PATIENCE);
  await (part ? page.locator(part).first() : page).screenshot({ path: `docs/images/${name}.png` });
}

async function visit(page: Page, screen: string, shown: string): Promise<void> {
  await page.getByRole("navigation").getByRole("link", { name: screen }).click();
  await page.locator(shown).first().waitFor();
}

async function atTheFurnace(page: Page): Promise<void> {
  await visit(page, "Furnace", ".tiles button");
  await press(page, /^Any bath/);
  const bath = { Si: "6.4", Fe: "0.13", Cu: "0.02", Mn: "0.02", Mg: "0.24", Zn: "0.02", Ti: "0.11" };
  const reading = Object.fromEntries(Object.entries(bath).map(([element, share]) => [`${element} (%)`, share]));
  await typeReading(page, { ...reading, "Bath weight (kg)": "4050" });
  await press(page, "Check the bath");
  await page.locator(".order").first().waitFor();
  await take(page, "furnace", ".step");
}

async function withStockAlone(): Promise<void> {
  const page = await firstVisit();
  await chooseFile(page, "Inventory file", CASTHOUSE.inventory);
  await press(page, "Choose standard grades");
  await page.getByRole("dialog").getByRole("checkbox").first().check();
  await page.getByLabel("at least").fill("2000");
  await page.getByLabel("at most").fill("2200");
  await take(page, "grades", "dialog");
}

try {
  const sample = await planSample("Try the sample");
  await take(sample, "plan");
  await sample.close();
  await withStockAlone();

  const page = await planSample("Try a casthouse");
  await take(page, "additions");
  await visit(page, "Alloys", ".alloys-table tbody .grid-cell");
  await take(page, "alloys");
  await page.setViewportSize({ width: WIDTH, height: 1100 });
  await visit(page, "Plan", ".chip");
  await press(page, "Print tickets");
  await take(page, "ticket", ".ticket");
  await press(page, "Close");
  await atTheFurnace(page);
} finally {
  await browser.close();
  site.stop();
}
