// The Materials screen, and materials on the bedsheet and in exports.

import type { Page } from "@playwright/test";

import { button, chooseFile, download, expect, expectAccessible, headline, loadTables, open, plan, test } from "./support";
import { typeCells, visit } from "./support/yard";

const SOWS = "id,weight (kg),cost,Mg (%),Fe (%)\nS1,500,1000,0.1,0.1\nS2,500,1000,0.1,0.1";
const ALLOYS = "alloy,weight min (kg),weight max (kg),Mg min (%),Mg max (%),Fe max (%),ingots max\nA,950,1050,0.3,0.45,0.2,1";

/** Magnesium at 4 for each kg, in steps of 1 kg. The two sows need 3 kg of it. */
async function addMagnesium(page: Page): Promise<void> {
  await open(page);
  await loadTables(page, SOWS, ALLOYS);
  await expect(page.getByText("2 pigs and 1 alloy are ready")).toBeVisible();
  await visit(page, "Materials");
  await expectAccessible(page);
  await button(page, "Choose common materials").click();
  await page.getByLabel("Magnesium").check();
  await expectAccessible(page);
  await button(page, "Add").click();
  await expect(page.getByText("No price for Magnesium.")).toBeVisible();
  await expect(page.getByLabel(/^Price .* of Magnesium/)).toBeFocused();
  await typeCells(page, "4\t\t1\n");
  await expect(page.getByText("No price for")).toHaveCount(0);
}

test("a common material is priced, planned with and exported", async ({ page }) => {
  await addMagnesium(page);
  await page.keyboard.type("0");
  await expect(page.getByRole("alert")).toContainText("Type a weight above zero.");
  await expectAccessible(page);
  await page.keyboard.press("Escape");

  await plan(page);
  await expect(headline(page)).toContainText("1 ingot");
  await button(page, "Export").click();
  const file = await download(page, () => button(page, /^Ingots.* as CSV/).click());
  expect(file.buffer.toString()).toMatch(/material,amount \(kg\),amount’s cost\n.*,Magnesium,3,12\n/s);
});

test("a blend takes an addition on the bedsheet, in whole steps", async ({ page }) => {
  await addMagnesium(page);
  await visit(page, "Bedsheet");
  for (const pig of ["S1", "S2"]) await page.getByRole("checkbox", { name: pig }).click();
  await expect(page.locator(".bedsheet-advice")).toContainText("under the min of 0.3");
  await button(page, "Materials").click();
  await page.getByLabel("Amount of Magnesium").fill("2.8");
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Amount of Magnesium")).toHaveValue("3");
  await expect(page.locator(".blend-line")).toContainText("0.398");
  await expectAccessible(page);
  await button(page, "Entries and worksheet").click();
  await expect(page.locator(".worksheet-line")).toHaveCount(11);
  await button(page, "Add to the plan").click();
  await expect(page.getByText("It is ingot 1 of the plan.")).toBeVisible();
});

test("materials typed in from nothing make a charge with no inventory", async ({ page }) => {
  await open(page);
  await chooseFile(page, "Alloys file", ALLOYS);
  await expect(page.getByText("1 alloy to make")).toBeVisible();
  await visit(page, "Materials");
  for (const [place, keys] of ["Primary\t2\t\t10\n", "AlMg10\t3\t\t1\t\t10\n"].entries()) {
    await button(page, "Add a material").click();
    await expect(page.getByLabel("Material of Material 1")).toBeFocused();
    await typeCells(page, keys);
    await expect(page.locator(".materials-table tbody .icon")).toHaveCount(place + 1);
  }
  await visit(page, "Plan");
  await expect(page.getByText("2 materials and 1 alloy are ready")).toBeVisible();
  await plan(page);
  await expect(headline(page)).toContainText("1 ingot");
});
