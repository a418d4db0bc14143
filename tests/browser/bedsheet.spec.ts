// The Bedsheet screen and its worksheet.

import type { Locator, Page } from "@playwright/test";

import { button, expect, expectAccessible, headline, loadTables, open, plan, test } from "./support";
import { tightTables } from "./support/tables";

const STOCK = `id,weight (kg),assay (%),Fe (%),Cu (%)
R1,100,96,0.1,0.01
P1,100,90,0.8,0.01
M1,100,93,0.3,0.01
<b>M2</b>,100,94,0.5,0.01
P2,100,91,0.2,0.01
R2,200,97,0.1,0.01
X1,100,95,,0.01`;
const ALLOYS = `alloy,weight min,weight max,assay min,Fe max,Cu max
Three,300,350,93,0.4,1
Any,100,500,,,`;

async function openBedsheet(page: Page, inventory = STOCK, alloys = ALLOYS): Promise<void> {
  await open(page);
  await loadTables(page, inventory, alloys);
  await page.getByRole("link", { name: "Bedsheet" }).click();
  await expect(page.getByText("Click pigs in and out")).toBeVisible();
}

const pig = (page: Page, id: string): Locator => page.getByRole("checkbox", { name: id, exact: true });
const rowOf = (page: Page, id: string): Locator => page.getByRole("row").filter({ has: pig(page, id) });
const ids = (page: Page): Locator => page.locator(".bedsheet > tbody th");
const advice = (page: Page): Locator => page.locator(".bedsheet-advice");

test("it opens on the readings, shaded by what each would do for the blend", async ({ page }) => {
  await openBedsheet(page);
  const iron = (id: string): Locator => rowOf(page, id).getByRole("cell").last();
  await expect(rowOf(page, "P1").locator(".num")).toHaveText(["100", "90", "0.8"]);
  await expect(iron("P1")).toHaveClass(/takes.*at-max/);
  await expect(iron("R1")).toHaveClass(/gives/);
  await button(page, /^Fe/).click();
  await expect(ids(page).last()).toHaveText("P1");

  await pig(page, "P1").click();
  await pig(page, "M1").click();
  await expect(page.locator(".blend-line > .broken")).toHaveText(["200.0", "91.5", "0.550"]);
  await expectAccessible(page);
});

test("pigs go by assay in thirds, and can be sorted by any limit", async ({ page }) => {
  await openBedsheet(page);
  await button(page, "Entries and worksheet").click();
  await expect(ids(page)).toHaveText(["P1", "P2", "M1", "<b>M2</b>", "R1", "R2"]);
  await expect(page.locator(".third")).toHaveText(["low", "low", "middle", "middle", "high", "high"]);
  await expect(page.getByText("6 pigs; 1 left out")).toBeVisible();

  await button(page, /^Fe max/).click();
  await expect(ids(page)).toHaveText(["P1", "<b>M2</b>", "M1", "P2", "R1", "R2"]);
  await expect(rowOf(page, "P1")).toContainText("−40.00");
  await button(page, /^Fe max/).click();
  await expect(ids(page).first()).toHaveText("R2");

  await expect(button(page, /^Cu max/)).toHaveCount(0);
  await page.getByLabel("Limits that no blend can break").check();
  await expect(button(page, /^Cu max/)).toBeVisible();
  await page.getByLabel("Alloy", { exact: true }).selectOption("Any");
  await expect(ids(page)).toHaveCount(7);
});

test("the worksheet leads to a blend, which joins the plan", async ({ page }) => {
  await openBedsheet(page);
  await button(page, "Entries and worksheet").click();
  await pig(page, "P1").click();
  await expect(advice(page)).toContainText("The rest must weigh 200 to 250 kg, and make up for assay 90.0 %");
  await expect(rowOf(page, "R2")).toContainText("alone");
  await expect(rowOf(page, "R1")).toContainText("with M1");
  await expect(page.locator(".worksheet-line.need")).toContainText("300.0");

  await pig(page, "P2").click();
  await pig(page, "M1").focus();
  await page.keyboard.press("Space");
  await expect(pig(page, "M1")).toBeFocused();
  await expect(advice(page)).toContainText("Out of limits: assay 91.3 %, under the min of 93");
  await expect(advice(page)).toContainText("Drop pig P1");
  await expect(rowOf(page, "P1")).toContainText("drop");
  await expect(button(page, "Add to the plan")).toBeDisabled();
  await expectAccessible(page);

  await button(page, "Take out P1").click();
  await page.getByLabel("Completing pigs only").check();
  await expect(ids(page)).toHaveText(["R1"]);
  await pig(page, "R1").click();
  await expect(advice(page)).toContainText("This blend makes an ingot of Three.");
  await expect(page.locator(".worksheet-line .broken")).toHaveCount(0);
  await button(page, "Add to the plan").click();
  await expect(advice(page)).toContainText("It is ingot 1 of the plan.");
  await page.getByLabel("Idle pigs only").check();
  await expect(ids(page)).toHaveText(["P1", "<b>M2</b>", "R2"]);
  await expectAccessible(page);
  await page.getByRole("link", { name: "Plan", exact: true }).click();
  await expect(headline(page)).toContainText("1 ingot");
});

test("a planned ingot opens in the worksheet", async ({ page }) => {
  await open(page);
  await loadTables(page, STOCK, ALLOYS);
  await plan(page, "Lawler–Bell");
  await button(page, "Details of ingot 1").click();
  await button(page, "Open in the worksheet").click();
  await expect(advice(page)).toContainText("It is ingot 1 of the plan.");
});

test("a long bedsheet draws only the pigs in view, under the worksheet", async ({ page }) => {
  const { inventory, alloys } = tightTables(6000);
  await openBedsheet(page, inventory, alloys);
  await button(page, "Entries and worksheet").click();
  await ids(page).first().click();
  await page.getByRole("region", { name: "Bedsheet" }).evaluate((region) => {
    region.scrollTo(0, region.scrollHeight);
  });
  await expect(page.locator(".third").last()).toHaveText("high");
  await ids(page).last().click();
  await expect(advice(page)).toContainText("would complete it");
  await expect(page.locator(".worksheet-line.result")).toBeInViewport();
  expect(await ids(page).count()).toBeLessThan(50);
});
