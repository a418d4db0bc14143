// A small casthouse, whose pigs all lack magnesium, and the steps that the tests of melts share.

import type { Locator, Page } from "@playwright/test";

import { button, chooseFile, expect, loadTables, open, plan } from "./index";

/** Two ingots of A356 are allowed. Each needs about 2 kg of Magnesium. */
export const CASTHOUSE = {
  inventory: [
    "id,weight each (kg),pieces,cost each,source,Si (%),Mg (%),Fe (%)",
    "S1,500,,1000,Prime,7,0.1,0.1",
    "S2,500,,1010,Prime,7.1,0.12,0.11",
    "S3,495,,1200,Remelt,6.9,0.2,0.14",
    "L1,25,24,52,Remelt,7,0.15,0.12",
    "S4,490,,1300,Remelt,7.2,0.1,0.1",
  ].join("\n"),
  materials: "material,price,stock (kg),step (kg),Si (%),Mg (%)\nMagnesium,4,50,0.5,,100\nSilicon,3,,1,99,\n",
  alloys: [
    "alloy,value,weight min (kg),weight max (kg),Si min (%),Si max (%),Mg min (%),Mg max (%),Fe max (%),ingots max",
    "A356,3000,980,1050,6.5,7.5,0.3,0.45,0.2,2",
    "Secondary,1,980,1050,6,8,,0.6,0.6,0",
  ].join("\n"),
};

export async function planCasthouse(page: Page): Promise<void> {
  await open(page);
  await chooseFile(page, "Materials file", CASTHOUSE.materials);
  await loadTables(page, CASTHOUSE.inventory, CASTHOUSE.alloys);
  await plan(page);
}

export function ingotRow(page: Page, number: number): Locator {
  return page.getByRole("row").filter({ has: button(page, `Pin ingot ${number}`) });
}

/** Each planned ingot's pigs, by its number. */
export async function charges(page: Page): Promise<Record<string, string>> {
  const rows = page.getByRole("region", { name: "Ingots" }).getByRole("row").filter({ has: page.locator(".chip") });
  const read = (row: Element) => [row.querySelector("th")?.textContent, row.querySelector(".chips")?.textContent];
  await expect(rows.first()).toBeVisible();
  return Object.fromEntries(await Promise.all((await rows.all()).map((row) => row.evaluate(read)))) as Record<string, string>;
}

export async function typeReading(page: Page, reading: Record<string, string>): Promise<void> {
  for (const [name, text] of Object.entries(reading)) await page.getByLabel(name, { exact: true }).fill(text);
}

/** Presses Print on the tickets, with the browser's own dialog stood in for. */
export async function printTickets(page: Page, command = "Print tickets"): Promise<void> {
  await page.evaluate(() => (window.print = () => undefined));
  await button(page, command).click();
  await button(page, "Print").click();
  await page.getByRole("main").getByRole("button", { name: "Close" }).click();
}

/** Nothing sticks out of the window, or lies cut off in a box. */
export async function expectWhole(page: Page, selector: string): Promise<void> {
  const cut = await page.locator(selector).evaluateAll((elements) =>
    elements
      .filter((element) => {
        const { left, right, width } = element.getBoundingClientRect();
        return width === 0 || left < 0 || right > innerWidth || element.scrollWidth > element.clientWidth + 1;
      })
      .map((element) => element.outerHTML),
  );
  expect(await page.locator(selector).count()).toBeGreaterThan(0);
  expect(cut).toEqual([]);
}
