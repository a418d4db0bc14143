// A first plan with no alloys file.

import { button, chooseFile, expect, expectAccessible, headline, open, planned, test } from "./support";
import { YARD, visit } from "./support/yard";

test("standard grades near the stock come first, and lead to a plan with additions", async ({ page }) => {
  await open(page);
  await expect(page.getByText("what a foundry calls a heat")).toBeVisible();
  await chooseFile(page, "Inventory file", YARD.inventory);
  await button(page, "Choose standard grades").click();
  const form = page.getByRole("dialog");
  await expect(form).toContainText("Check them against your plant’s own edition");
  await expect(form.getByRole("row").nth(2)).toContainText(/^356\.0.*ASTM B26.*short of Mg/);

  await form.getByLabel("A356.0").check();
  await form.getByLabel("at least (kg)").fill("950");
  await form.getByLabel("at most (kg)").fill("1,050");
  await button(page, "Add and plan").click();
  await expect(form).toContainText("Say what to do about Mg, Cu, Mn, Zn and Ti.");
  await expectAccessible(page);
  await form.getByLabel("My pigs hold none").check();
  await form.getByLabel("by adding Magnesium").check();
  await form.getByLabel("price (per kg)").fill("3.8");
  await form.getByLabel("in stock (kg)").fill("40");
  await button(page, "Add and plan").click();
  await planned(page);
  await expect(headline(page)).toContainText("3 ingots");

  await visit(page, "Materials");
  await expect(page.getByRole("row", { name: "Magnesium" })).toContainText(/\d kg3\.840/);
});

test("grades can be chosen before any stock, and are copies to edit", async ({ page }) => {
  await open(page, "./#alloys");
  await button(page, "Choose standard grades").click();
  await page.getByLabel("Sterling silver").check();
  await button(page, "Add").click();
  await expect(page.getByRole("dialog")).toContainText("Type the least and the most");
  await page.getByLabel("at least").fill("4");
  await page.getByLabel("at most").fill("5");
  await page.keyboard.press("Enter");
  await page.getByRole("cell", { name: "92.5" }).click();
  await page.keyboard.type("92.7\n");
  await expect(page.getByRole("row", { name: "Ag (%)" })).toContainText("92.7");
});
