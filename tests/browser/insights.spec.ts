// The Insights screen, and drawing a stock from statistics.

import type { Page } from "@playwright/test";

import { button, expect, expectAccessible, headline, loadTables, open, plan, test } from "./support";

// Two clean pigs make A. A clean pig and a dirty one come to 0.3, so B takes them only if its limit is that high.
const STOCK = ["id,weight (kg),source,Fe (%)"]
  .concat([1, 2, 3, 4].flatMap((pig) => [`N${pig},500,North,0.1`, `S${pig},500,<b>South</b>,0.5`]))
  .join("\n");

async function openInsights(page: Page, limitOfB: number, { stock = STOCK, orderOfA = 0 } = {}): Promise<void> {
  const alloys = ["alloy,weight min,weight max,Fe max,ingots min", `A,1000,1000,0.1,${orderOfA}`];
  await open(page);
  await loadTables(page, stock, [...alloys, `B,1000,1000,${limitOfB},`].join("\n"));
  await plan(page);
  await page.getByRole("link", { name: "Insights" }).click();
}

test("the costliest limit comes first, and a what-if leaves the alloy alone", async ({ page }) => {
  await openInsights(page, 0.28);
  await button(page, "Find the costly limits").click();
  await expect(page.getByText("Of the limits tried, Fe max 0.28 % of alloy B costs most.")).toBeVisible();
  await expect(page.getByRole("row").nth(1)).toContainText("2 more ingots and idle weight down by 2,000 kg");

  await button(page, "Try another figure for Fe max 0.28 % of B").click();
  await page.getByLabel("New figure").fill("high");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert").filter({ hasText: "is not a number" })).toBeVisible();
  await page.getByLabel("New figure").fill("0,29");
  await page.keyboard.press("Enter");
  await expect(page.getByText("B: Fe max 0.28 % to 0.29 %. The result: no gain found.")).toBeVisible();
  await expectAccessible(page);

  await plan(page);
  await expect(headline(page)).toContainText("2 ingots");
});

test("a point of the trade becomes the plan", async ({ page }) => {
  await openInsights(page, 0.3);
  await button(page, "Trade between alloys").click();
  await button(page, "Plot the trade").click();
  await expect(page.locator(".insights-point")).toHaveCount(3);
  await expect(button(page, "Cancel")).toBeHidden();
  await expectAccessible(page);
  await page.locator(".insights-point").nth(1).click();
  await expect(headline(page)).toContainText("3 ingots from 6 of 8 pigs: 1 of A, 2 of B.");

  await page.goBack();
  await button(page, "Take this mix: 2 of A and 0 of B").press("Enter");
  await expect(headline(page)).toContainText("2 ingots from 4 of 8 pigs: 2 of A.");
});

test("the supplier report names the source, and prints alone", async ({ page }) => {
  await openInsights(page, 0.28, { stock: STOCK.replace("0.5", "0.4") });
  await button(page, "Supplier report").click();
  await button(page, "Write the report").click();
  const report = page.getByRole("article");
  await expect(report.getByRole("heading", { name: "<b>South</b>" })).toBeVisible();
  await expect(report).toContainText("Ask for Fe of at most 0.4 % in every pig.");
  await expect(report).toContainText("Our plan makes 2 ingots and leaves 4 pigs idle");
  await expectAccessible(page);

  await page.emulateMedia({ media: "print" });
  await expect(report).toBeVisible();
  await expect(page.getByRole("button")).toHaveCount(0);
});

test("a margin is taken from the chart of its cost", async ({ page }) => {
  await openInsights(page, 0.32);
  await button(page, "Cost of margin").click();
  await button(page, "Plot the cost of margin").click();
  await expect(page.locator(".insights-point")).toHaveCount(8);
  await expect(page.getByRole("row", { name: /^10 / })).toContainText("2 ingots");
  await expectAccessible(page);
  await button(page, "Take a margin of 5 %").click();
  await expect(headline(page)).toContainText("4 ingots");
  await expect(page.getByText("The plan keeps a margin of 5 %")).toBeVisible();
  await page.keyboard.press("Control+z");
  await button(page, /^Options/).click();
  await expect(page.getByLabel("Margin", { exact: true })).toHaveValue("widest");
});

test("a short order is told what to buy", async ({ page }) => {
  await openInsights(page, 0.3, { orderOfA: 3 });
  await page.getByRole("link", { name: "Plan", exact: true }).click();
  await page.getByRole("link", { name: "What to buy?" }).click();
  await expect(page.getByText("Buy 2 pigs of 500 kg, like the usual one from North")).toBeVisible();
  await expect(page.getByText("every order is filled")).toBeVisible();
  await expectAccessible(page);
});

test("the casthouse is told what its materials are worth", async ({ page }) => {
  await open(page);
  await button(page, "Try a casthouse").click();
  await page.getByRole("link", { name: "Worth of materials" }).click({ timeout: 60_000 });
  await expect(page.getByRole("row", { name: /^Silicon / })).toContainText("Scarce: more is worth about");
  await expectAccessible(page);
});

test("an answer is withdrawn when the stock changes", async ({ page }) => {
  await openInsights(page, 0.3);
  await button(page, "Trade between alloys").click();
  await button(page, "Plot the trade").click();
  await expect(page.locator(".insights-point")).toHaveCount(3);
  await page.getByRole("button", { name: /^Undo/ }).click();
  await page.getByRole("button", { name: /^Undo/ }).click();
  await expect(page.locator(".insights-point")).toHaveCount(0);
});

test("a stock is drawn from edited statistics", async ({ page }) => {
  await open(page);
  await button(page, "Draw a stock…").click();
  await page.getByLabel("Source 2 T1 limit", { exact: true }).fill("1.01");
  await button(page, "Rescale by the limits").click();
  await expect(page.getByLabel("Source 2 T1 mean", { exact: true })).toHaveValue("2.5");

  await page.getByLabel("Start from").selectOption("foundry");
  await page.getByLabel("Primary Fe (%) mean").fill("");
  await button(page, "Draw as a new project").click();
  await expect(page.getByRole("dialog").getByRole("alert")).toHaveText("Primary, Fe (%): the mean is missing");
  await expectAccessible(page);

  await page.getByLabel("Primary Fe (%) mean").fill("0.1");
  await page.getByLabel("Pigs in all").fill("40");
  await page.keyboard.press("Enter");
  await expect(page.getByText("40 pigs and 3 alloys are ready.")).toBeVisible();
});
