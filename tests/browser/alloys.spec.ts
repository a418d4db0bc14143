import type { Locator, Page } from "@playwright/test";

import { button, chooseFile, expect, expectAccessible, headline, open, plan, test } from "./support";
import { YARD, planYard, visit } from "./support/yard";

/** The first alloy's min (0) or max (1). */
function cell(page: Page, row: string, side: number): Locator {
  const heading = page.getByRole("rowheader", { name: row });
  return page.getByRole("row").filter({ has: heading }).locator(".grid-cell").nth(side);
}

async function type(page: Page, row: string, side: number, text: string): Promise<void> {
  await cell(page, row, side).click();
  await page.keyboard.type(`${text}\n`);
}

test("limits and orders are edited in place, and the plan follows", async ({ page }) => {
  await planYard(page);
  await visit(page, "Alloys");
  await type(page, "Si (%)", 0, "800");
  await expect(page.getByRole("alert")).toContainText("A share cannot be above 100 %");
  await expectAccessible(page);
  await cell(page, "Weight", 0).click();
  await expect(page.getByText("The cell is as it was.")).toBeVisible();
  await expect(cell(page, "Si (%)", 0)).toHaveText("6.5");

  await type(page, "Fe (%)", 1, "0.6");
  await visit(page, "Plan");
  await expect(page.getByText("This plan is out of date")).toBeVisible();
  await plan(page);
  await expect(headline(page)).toContainText("4 ingots");

  await visit(page, "Alloys");
  await type(page, "Order", 1, "2");
  await expect(page.getByText("That breaks 2 ingots of the plan.")).toBeVisible();
  await plan(page);
  await expect(headline(page)).toContainText("2 ingots");
});

test("an alloy is typed in from nothing, with a limit on a sum", async ({ page }) => {
  await open(page);
  await chooseFile(page, "Inventory file", YARD.inventory);
  await expect(page.getByText("8 pigs in stock")).toBeVisible();
  await visit(page, "Alloys");
  await expectAccessible(page);
  await button(page, "Add an alloy").click();
  await expect(page.getByLabel("Name of Alloy 1")).toBeFocused();
  await page.keyboard.type("Lean\n\n\n400");
  await page.keyboard.press("Tab");
  await page.keyboard.type("600\n");

  await button(page, "Add a sum or a ratio").click();
  await page.getByLabel("Formula").fill("Si+Zn");
  await button(page, "Add").click();
  await expect(page.getByRole("dialog")).toContainText("no constituent named Zn");
  await page.getByLabel("Formula").fill("Si+Fe");
  await button(page, "Add").click();
  await expect(page.getByLabel("Si+Fe min of Lean")).toBeFocused();
  await type(page, "Si+Fe (%)", 1, "6.15");

  await button(page, "Copy Lean").click();
  await expect(page.locator(".alloys-names .grid-cell")).toHaveText(["Lean", "Lean 2"]);
  await button(page, "Remove Lean 2").click();
  await plan(page);
  await expect(headline(page)).toContainText("2 ingots from 2 of 8 pigs");
});

test("a minimum is typed before its maximum, and a click after Esc replaces the cell", async ({ page }) => {
  await planYard(page);
  await visit(page, "Alloys");
  await type(page, "Weight", 0, "1450");
  await expect(page.getByRole("alert")).toContainText("weight min is above weight max");
  await expectAccessible(page);

  await cell(page, "Weight", 1).click();
  await page.keyboard.type("99");
  await page.keyboard.press("Escape");
  await type(page, "Weight", 1, "1550");
  await expect(cell(page, "Weight", 1)).toHaveText("1,550");
  await expect(page.getByRole("alert")).toHaveCount(0);

  await cell(page, "Weight", 1).dblclick();
  await page.keyboard.type("00\n");
  await expect(page.getByText("155,000 is far more than the 1,550 that it replaces.")).toBeVisible();
});

test("losses and shares have no row until one is asked for", async ({ page }) => {
  await planYard(page);
  await visit(page, "Alloys");
  await expect(page.getByRole("rowheader", { name: /recovery|pickup|margin|Share/ })).toHaveCount(0);
  await button(page, "Add a loss, margin or share").click();
  await page.getByLabel("Row for").selectOption("Pickup");
  await page.getByLabel("Of", { exact: true }).selectOption("Fe");
  await expectAccessible(page);
  await button(page, "Add").click();
  await expect(page.getByLabel("Fe pickup of A356")).toBeFocused();
  await page.keyboard.type("0.15\n");
  await expect(page.getByText("That breaks 3 ingots of the plan.")).toBeVisible();
  await page.keyboard.press("Control+z");

  await button(page, "Add a loss, margin or share").click();
  await page.getByLabel("Row for").selectOption("Share of the charge");
  await page.getByLabel("Of", { exact: true }).selectOption("source South");
  await button(page, "Add").click();
  await expect(page.getByLabel("Share of source South min of A356")).toBeFocused();
  await page.keyboard.type("60\n");
  await expect(page.getByText("That breaks 3 ingots of the plan.")).toBeVisible();
});
