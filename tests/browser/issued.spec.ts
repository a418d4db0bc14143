// Work that has gone to the floor stays true, or says that it is void.

import type { Page } from "@playwright/test";

import { button, chooseFile, expect, expectAccessible, headline, loadTables, open, plan, planned, test } from "./support";
import { charges, printTickets } from "./support/casthouse";
import { saved, stockRow, visit } from "./support/yard";

/** Any rich pig (R) goes with any poor one (P), so there are many plans as good as each other. */
function stock(pairs: number, without = ""): string {
  const rows = Array.from({ length: pairs }, (_, n) => [`R${n + 1},${495 + n},8`, `P${n + 1},${503 - n},6`]).flat();
  return ["id,weight,Si", ...rows.filter((row) => !row.startsWith(`${without},`))].join("\n");
}

function alloys(most: number): string {
  return `alloy,weight min,weight max,Si min,Si max,ingots max\nA356,950,1050,6.5,7.5,${most}\n`;
}

async function planAgain(page: Page, count: number): Promise<void> {
  await button(page, "Plan").click();
  await expect(page.getByText(/^(Kept|Nothing changed)/)).toBeVisible();
  await planned(page);
  await expect(headline(page)).toContainText(`${count} ingots`);
}

test.beforeEach(async ({ page }) => {
  await open(page);
  await loadTables(page, stock(6), alloys(4));
  await plan(page);
});

test("planning again keeps what it can, says what changed, and gives no number twice", async ({ page }) => {
  const before = await charges(page);
  await planAgain(page, 4);
  await expect(page.getByText("Nothing changed")).toBeVisible();
  expect(await charges(page)).toEqual(before);

  await chooseFile(page, "Alloys file", alloys(5));
  await expect(page.getByText("This plan is out of date")).toBeVisible();
  await planAgain(page, 5);
  await expect(page.getByText("Kept 4 ingots unchanged. New: ingot 5.")).toBeVisible();
  expect(await charges(page)).toMatchObject(before);
  await expectAccessible(page);

  await button(page, "Details of ingot 5").click();
  await button(page, "Break up").click();
  await planAgain(page, 5);
  expect(Object.keys(await charges(page))).toEqual(["1", "2", "3", "4", "6"]);
});

test("planning afresh may change every ingot, and numbers the changed ones anew", async ({ page }) => {
  const before = await charges(page);
  await chooseFile(page, "Inventory file", `${stock(6)}\nR9,524,8\nP9,525,6`);
  await expect(page.getByText("2 pigs came")).toBeVisible();
  await planAgain(page, 4);
  expect(await charges(page)).toEqual(before);
  await button(page, "Plan afresh").click();
  await expect(page.getByText(/Dropped: ingot/)).toBeVisible();
  const after = Object.entries(await charges(page));
  expect(after.map(([, pigs]) => pigs).join()).toContain("R9");
  for (const [number, pigs] of after) expect(before[number] ?? pigs).toBe(pigs);
});

test("printing pins, an edit voids the ticket, and the next carries a revision", async ({ page }) => {
  await printTickets(page);
  for (const number of [1, 2, 3, 4]) await expect(button(page, `Pin ingot ${number}`)).toHaveAttribute("aria-pressed", "true");
  await page.getByRole("region", { name: "Ingots" }).getByRole("button", { name: /^R\d/ }).first().click();
  await page.getByRole("region", { name: "Idle pigs" }).getByRole("button", { name: /^R\d/ }).first().click();
  await expect(page.getByText("The ticket of ingot 1 is void")).toBeVisible();
  await saved(page);
  await page.reload();
  await expect(page.getByRole("row").filter({ hasText: "Ticket void" })).toHaveCount(1);
  await expectAccessible(page);

  await button(page, "Melted: ingot 1").click();
  await expect(page.getByRole("dialog")).toContainText(/Its ticket is void.*The ticket lists.*The record will show/);
  await expectAccessible(page);
  await button(page, "Cancel").click();

  await button(page, "Print tickets").click();
  await expect(page.getByRole("article").filter({ hasText: "Revision 2" })).toContainText("Ingot 1:");
  await page.keyboard.press("Escape");
  await printTickets(page);
  await expect(page.getByText(/void/)).toHaveCount(0);
});

test("the browser's own Print pins too, and a ticket outlives its ingot until it is taken back", async ({ page }) => {
  await button(page, "Details of ingot 2").click();
  await button(page, "Print ticket").click();
  await expect(button(page, "Print")).toBeEnabled();
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await page.keyboard.press("Escape");
  await expect(button(page, "Pin ingot 2")).toHaveAttribute("aria-pressed", "true");
  await button(page, "Details of ingot 2").click();
  await button(page, "Break up").click();
  await expect(page.getByText("The ticket of ingot 2 is void")).toBeVisible();
  await button(page, "Taken back").click();
  await expect(page.getByText(/void/)).toHaveCount(0);
});

test("a fresh stock list keeps ingots, pins, holds and waiting times, unasked", async ({ page }) => {
  await button(page, "Pin all").click();
  const [before, idle] = [await charges(page), page.getByRole("region", { name: "Idle pigs" }).locator(".chip")];
  const [held = "", gone = ""] = await idle.allInnerTexts();
  await button(page, held).click();
  await button(page, "This pig is unavailable").click();
  await page.clock.setFixedTime(Date.now() + 7 * 24 * 3600 * 1000);
  await chooseFile(page, "Inventory file", stock(8, gone));
  await expect(page.getByText("4 pigs came and 1 pig went. The plan keeps 4 ingots.")).toBeVisible();
  expect(await charges(page)).toEqual(before);
  await expect(button(page, "Pin ingot 3")).toHaveAttribute("aria-pressed", "true");
  await visit(page, "Stock");
  await expect(stockRow(page, held)).toContainText(/On hold\s*7 days/);
  await expect(stockRow(page, "R8")).toContainText("0 days");
});

test("a list that would break a pin or drop a shipment asks first", async ({ page }) => {
  await button(page, "Pin ingot 1").click();
  const before = await charges(page);
  await chooseFile(page, "Inventory file", stock(6, before[1]?.match(/R\d/)?.[0]));
  await expect(page.getByRole("dialog")).toContainText("It would break pinned ingot 1");
  await expectAccessible(page);
  await button(page, "Cancel").click();
  expect(await charges(page)).toEqual(before);

  await visit(page, "Stock");
  await chooseFile(page, "Shipment file", "id,weight,Si\nN1,500,7\n");
  await expect(stockRow(page, "N1")).toBeVisible();
  await chooseFile(page, "Inventory file", stock(6));
  await expect(page.getByRole("dialog")).toContainText("It lacks 1 pig that you added here, which would leave the stock: N1.");
  await button(page, "Use the new list").click();
  await expect(stockRow(page, "N1")).toHaveCount(0);
});
