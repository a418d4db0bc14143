import type { Locator, Page } from "@playwright/test";

import { button, chooseFile, expect, expectAccessible, headline, open, test } from "./support";
import { planYard, stockRow, typeCells, visit } from "./support/yard";

function ids(page: Page): Locator {
  return page.locator("td.stock-id");
}

test("cells are checked as they are typed, and edited from the keyboard", async ({ page }) => {
  await planYard(page);
  await visit(page, "Stock");
  await stockRow(page, "P1").getByText("500").click();
  await expect(page.getByLabel("Weight (kg) of P1")).toBeFocused();
  await page.keyboard.type("1.250");
  await expect(page.getByRole("alert")).toContainText("can be read two ways");
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Weight (kg) of P1")).toBeFocused();
  await expectAccessible(page);
  await page.keyboard.press("Escape");

  await page.keyboard.type("600\n497,5");
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  await expect(page.getByLabel("Fe (%) of P2")).toBeFocused();
  await expect(stockRow(page, "P1")).toContainText(/Ingot \d, broken.*600/);
  await expect(stockRow(page, "P2")).toContainText("497.5");

  await page.keyboard.press("Control+z");
  await expect(stockRow(page, "P2")).toContainText("498");
  await page.keyboard.type("<0.2");
  await visit(page, "Plan");
  await expect(headline(page)).toContainText("2 ingots");
  await expect(button(page, "Undo")).toHaveAttribute("title", /edit pig P2/);
});

test("search, sort, filter and group; an edited row stays where it is", async ({ page }) => {
  await planYard(page);
  await visit(page, "Stock");
  await page.getByLabel("Search the stock").fill("<B");
  await expect(ids(page)).toHaveText(["<b>X</b>"]);
  await page.getByLabel("Search the stock").fill("");
  await page.getByLabel("Filter by source").selectOption("North");
  await button(page, "Weight (kg)").click();
  await expect(ids(page)).toHaveText(["R3", "R1", "R10", "R2"]);

  await stockRow(page, "R3").getByText("495").click();
  await page.keyboard.type("510\n");
  await expect(page.getByLabel("Weight (kg) of R1", { exact: true })).toBeFocused();
  await expect(ids(page)).toHaveText(["R3", "R1", "R10", "R2"]);

  await page.getByLabel("Group", { exact: true }).selectOption("Group by bay");
  await expect(page.locator(".stock-group")).toHaveText([/A.*2 pigs, weighing 1,005 kg/, /B.*2 pigs, weighing 1,010.5 kg/]);
  await expectAccessible(page);
  await button(page, "Chart").click();
  await expect(page.locator(".stock-chart svg").first()).toBeVisible();
});

test("pigs are held, released, removed and added", async ({ page }) => {
  await planYard(page);
  await visit(page, "Stock");
  for (const [command, shown] of [["Hold", /On hold/], ["Release", /Ingot \d/]] as const) {
    await page.getByLabel("Select P1").check();
    await button(page, command).click();
    await expect(stockRow(page, "P1")).toContainText(shown);
  }
  await page.getByLabel("Select P1").check();
  await button(page, "Remove").click();
  await expect(stockRow(page, "P1")).toHaveCount(0);

  await button(page, "Add a pig").click();
  const form = page.getByRole("dialog");
  await form.getByLabel("Pig").fill("P2");
  await button(page, "Add").click();
  await expect(form).toContainText("Pig P2 is already in stock.");
  await expect(form).toContainText("Type a weight above zero.");
  await expectAccessible(page);
  await form.getByLabel("Pig").first().fill("0012");
  await form.getByLabel("Weight (kg)").fill("501");
  await page.keyboard.press("Enter");
  await expect(stockRow(page, "0012")).toContainText("Idle");
});

test("the cursor keeps up with a held Page Down", async ({ page }) => {
  await open(page);
  await chooseFile(page, "Inventory file", ["id,weight", ...Array.from({ length: 200 }, (_, pig) => `L${pig + 1},450`)].join("\n"));
  await visit(page, "Stock");
  await stockRow(page, "L1").getByText("450").click();
  for (let press = 0; press < 8; press++) await page.keyboard.press("PageDown");
  await expect(stockRow(page, "L121").getByRole("textbox")).toBeFocused();
});

test("100,000 pigs scroll and search, and a cell that scrolls away keeps what was typed", async ({ page }) => {
  const rows = Array.from({ length: 100_000 }, (_, pig) => `L${pig + 1},${450 + (pig % 97)},Bay ${pig % 7},7.${pig % 89}`);
  await open(page);
  await chooseFile(page, "Inventory file", ["id,weight,bay,Si", ...rows].join("\n"));
  await visit(page, "Stock");
  await expect(stockRow(page, "L1")).toBeVisible({ timeout: 90_000 });
  await stockRow(page, "L1").getByText("450").click();
  await page.keyboard.type("449");
  await page.getByRole("region", { name: "Pigs" }).evaluate((scroller) => (scroller.scrollTop = scroller.scrollHeight));
  await expect(stockRow(page, "L100000")).toBeInViewport();
  expect(await page.getByRole("row").count()).toBeLessThan(60);
  await expect(button(page, "Undo")).toHaveAttribute("title", /edit pig L1 /);
  await page.getByLabel("Search the stock").fill("l54321");
  await expect(ids(page)).toHaveText(["L54321"]);
});

test("columns are added: a reading, and the pieces and the yield of a lot", async ({ page }) => {
  await planYard(page);
  await visit(page, "Stock");
  await expect(button(page, /Pieces|Metal yield/)).toHaveCount(0);
  await button(page, "Add a column").click();
  await page.getByLabel("Heading").fill("Fe");
  await page.getByLabel("For every pig").fill("<0.01");
  await button(page, "Add").click();
  await expect(page.getByRole("dialog")).toContainText("There is already a column named Fe.");
  await expectAccessible(page);
  await page.getByLabel("Heading").fill("Mg");
  await page.keyboard.press("Enter");
  await expect(stockRow(page, "P3")).toContainText("<0.01");

  for (const column of ["Metal yield", "Pieces, for a lot of like pigs"]) {
    await button(page, "Add a column").click();
    await page.getByLabel("It holds").selectOption(column);
    await button(page, "Add").click();
  }
  await stockRow(page, "P1").getByText("500").click();
  await typeCells(page, "\t4\t99\n");
  await expect(button(page, "Weight each (kg)")).toBeVisible();
  await expect(stockRow(page, "P1")).toContainText(/1 of 4.*99/);
  await expect(page.getByText("7 pigs and 1 lot, weighing 5,500.5 kg")).toBeVisible();
});
