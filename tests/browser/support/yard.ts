// A small yard whose every blend can be worked out by eye, and the steps that the workbench's tests share.

import type { Locator, Page } from "@playwright/test";

import { type App, button, expect, loadTables, open, plan, test } from "./index";

/** An ingot takes one pig rich in silicon (R) and one poor (P). `<b>X</b>` fits nothing. */
export const YARD = {
  inventory: [
    "id,weight (kg),source,bay,Si (%),Fe (%)",
    "R1,500,North,A,8,0.1",
    "R2,505,North,A,8.1,0.12",
    "R3,495,North,B,7.9,<0.05",
    "R10,500.5,North,B,8,0.11",
    "P1,500,South,C,6,0.15",
    "P2,498,South,C,6.1,0.14",
    "P3,502,South,C,5.9,0.16",
    "<b>X</b>,500,South,D,7,0.9",
  ].join("\n"),
  alloys: "alloy,weight min (kg),weight max (kg),Si min (%),Si max (%),Fe max (%),ingots min\nA356,950,1050,6.5,7.5,0.2,2\n",
};

/** Three ingots. One rich pig and `<b>X</b>` stay idle. */
export async function planYard(page: Page): Promise<void> {
  await open(page);
  await loadTables(page, YARD.inventory, YARD.alloys);
  await plan(page);
}

export async function visit(page: Page, screen: string): Promise<void> {
  await page.getByRole("navigation").getByRole("link", { name: screen }).click();
  await expect(page).toHaveTitle(new RegExp(`^${screen}`));
}

export async function choose(app: App, menu: string, command: string | RegExp): Promise<void> {
  await button(app, menu).click();
  await button(app, command).click();
}

/** Types into a grid, where a tab is the Tab key. */
export async function typeCells(page: Page, keys: string): Promise<void> {
  for (const [place, text] of keys.split("\t").entries()) {
    if (place > 0) await page.keyboard.press("Tab");
    await page.keyboard.type(text);
  }
}

export function stockRow(page: Page, id: string): Locator {
  return page.getByRole("row").filter({ has: page.getByLabel(`Select ${id}`, { exact: true }) });
}

export async function saved(app: App): Promise<void> {
  await expect(app.getByText("All changes are saved in this browser.")).toBeAttached();
}

/** Prints the tickets that are shown to a PDF, which is kept with the test's output, and counts its pages. */
export async function printedPages(page: Page, format = "A4"): Promise<number> {
  await expect(button(page, "Print")).toBeEnabled();
  const pdf = await page.pdf({ format, path: test.info().outputPath(`tickets-${format}.pdf`) });
  return pdf.toString("latin1").match(/\/Type \/Page\b/g)?.length ?? 0;
}

/** The history has the melts of just these ingots. */
export async function expectMelts(app: App, numbers: number[]): Promise<void> {
  await app.getByRole("navigation").getByRole("link", { name: "History" }).click();
  const rows = app.getByRole("row").filter({ hasText: /Ingot \d/ });
  await expect(rows).toHaveCount(numbers.length);
  for (const number of numbers) await expect(rows.filter({ hasText: `Ingot ${number}` })).toHaveCount(1);
  await app.getByRole("navigation").getByRole("link", { name: "Plan" }).click();
}

export async function melt(app: App, ingot: number): Promise<void> {
  await button(app, `Melted: ingot ${ingot}`).click();
  await expect(button(app, `Melted: ingot ${ingot}`)).toHaveCount(0);
}
