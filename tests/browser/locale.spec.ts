// Figures and dates as the user writes them.

import { button, chooseFile, download, expect, expectAccessible, open, test } from "./support";
import { planYard, stockRow, typeCells, visit } from "./support/yard";

test.use({ locale: "de-DE" });

test("a German browser reads 2.800 as thousands, and asks when that is unlikely", async ({ page }) => {
  await planYard(page);
  await visit(page, "Stock");
  await expect(stockRow(page, "R10")).toContainText("500,5");
  await stockRow(page, "P1").getByText("500").click();
  await typeCells(page, "2.800\t");
  await expect(page.getByText("8 pigs, weighing 6.300,5 kg")).toBeVisible();

  await page.keyboard.type("6.125\n");
  await expect(page.getByRole("alert")).toContainText("“6.125” can be read two ways");
  await expectAccessible(page);
  await button(page, "6,1250").click();
  await expect(stockRow(page, "P1")).toContainText(/2\.800.*6,125/);
});

test("the CSV has semicolons and decimal commas, and reads back", async ({ page }) => {
  await planYard(page);
  await button(page, "Export").click();
  const file = await download(page, () => button(page, "Stock as CSV").click());
  expect(file.buffer.toString()).toContain('\nR3;495;7,9;"<0,05";North;B\nR10;500,5;8;0,11;');

  await button(page, "Import").click();
  await chooseFile(page, "Inventory file", file);
  await visit(page, "Stock");
  await expect(page.getByText("8 pigs, weighing 4.000,5 kg")).toBeVisible();
});

test("a setting overrides the browser, and is remembered", async ({ page }) => {
  await page.clock.setFixedTime(new Date(2031, 2, 4, 12));
  await planYard(page);
  await button(page, /^Melted/).first().click();
  await visit(page, "History");
  await expect(page.getByText("04.03.2031")).toBeVisible();

  await button(page, "Options").click();
  await page.getByLabel("Figures").selectOption({ label: "1,234.5" });
  await page.getByLabel("Dates").selectOption({ label: "2031-03-04" });
  await expect(page.getByRole("cell", { name: "2031-03-04" })).toBeVisible();
  await page.goto("about:blank");
  await open(page);
  await button(page, "Options").click();
  await expect(page.getByLabel("Figures").locator(":checked")).toHaveText("1,234.5");
});
