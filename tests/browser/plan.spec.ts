// The first visit, the options and the Plan screen's answer.

import type { Page } from "@playwright/test";

import {
  button,
  expect,
  expectAccessible,
  headline,
  loadTables,
  open,
  plan,
  planned,
  test,
  trySample,
} from "./support";

const STOCK = "id,weight,Si,cost\n<b>a</b>,10,5,9\nb,10,5,1\nc,10,5,2\nd,10,5,8\nrich,10,40,1\n";
const ALLOYS = "alloy,weight min,weight max,Si min,Si max,ingots min\nX,20,20,4,6,1\nY,10,10,39,41,\n";

function ingots(page: Page) {
  return page.getByRole("region", { name: "Ingots" });
}

test("the sample reaches a proved plan in one click", async ({ page }) => {
  await open(page);
  await expect(page.getByRole("status")).toHaveCount(0);
  await expectAccessible(page);
  await trySample(page);
  await expect(page.getByRole("status")).toContainText(/^\d+ ingots from \d+ of 60 pigs.*No plan can make more/);
  await expect(ingots(page).getByRole("img", { name: /^weight [\d.]+, (min|max)/ }).first()).toBeVisible();
  await expect(button(page, "Stop")).toBeDisabled();
  await expectAccessible(page);
});

test("the second sample is shown in its own units", async ({ page }) => {
  await open(page);
  await page.getByLabel("Method").selectOption("vector");
  await button(page, /foundry/).click();
  await planned(page);
  await expect(ingots(page).getByRole("columnheader", { name: "Weight (kg)" })).toBeVisible();
});

for (const method of ["Best plan", "Lawler–Bell", "Vector analysis", "Quick and dirty"]) {
  test(`both files, ${method} and Plan are on one screen`, async ({ page }) => {
    await open(page);
    await loadTables(page, STOCK, ALLOYS);
    await plan(page, method);
    await expect(headline(page)).toContainText("3 ingots from 5 of 5 pigs: 2 of X, 1 of Y.");
    await expect(page.getByRole("main")).toContainText(`${method}, `);
    await expect(button(page, "<b>a</b>")).toBeVisible();
  });
}

test("Plan says what is missing", async ({ page }) => {
  await open(page);
  await button(page, "Plan").click();
  await expect(page.getByRole("alert")).toContainText("There is nothing to plan yet");
  await expect(button(page, "Try the sample")).toBeVisible();
});

test("the options shape the plan, and a bad one is refused in place", async ({ page }) => {
  await open(page);
  await loadTables(page, STOCK, ALLOYS);
  await button(page, "Options").click();
  await page.getByLabel("Time (s)").fill("soon");
  await expect(page.getByText("Not applied. Type a number of seconds")).toBeVisible();
  await page.getByLabel("Time (s)").fill("0,5");
  await page.getByLabel("Make only").selectOption("X");
  await page.getByLabel("Ingots at most").fill("1");
  await plan(page);
  await expect(headline(page)).toContainText("1 ingot from 2 of 5 pigs: 1 of X.");

  await button(page, "Options (3)").click();
  await button(page, "Reset options").click();
  await page.getByLabel("Goal").selectOption("cost");
  await plan(page);
  await expect(headline(page)).toContainText("The cost is 3; no plan can cost less");

  await button(page, "Options (1)").click();
  await page.getByLabel("Goal").selectOption("assay");
  await button(page, "Plan").click();
  await expect(page.getByRole("alert")).toContainText("needs an assay");
  await button(page, "Options (1)").click();
  await page.getByLabel("Assay", { exact: true }).selectOption("Si");
  await plan(page);
  await expect(headline(page)).toContainText("The sum of assays is 10");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a stock that makes nothing says which limit is in the way", async ({ page }) => {
  await open(page);
  await loadTables(page, STOCK, "alloy,weight min,weight max,Si max\nX,20,20,1\n");
  await plan(page);
  await expect(headline(page)).toContainText("0 ingots from 5 pigs. No ingot can be made");
  const idle = page.getByRole("region", { name: "Idle pigs" });
  await expect(idle.getByRole("row", { name: /rich/ })).toContainText("Si max");
  await expectAccessible(page);
});

test("a short order and a stale plan say so", async ({ page }) => {
  await open(page);
  await loadTables(page, STOCK, "alloy,weight min,weight max,Si max,ingots min\nX,20,20,6,3\n");
  await plan(page);
  await expect(page.getByText("The order for X is 1 ingot short")).toBeVisible();
  await button(page, "rich").click();
  await button(page, "This pig is unavailable").click();
  await expect(page.getByText("This plan is out of date")).toBeVisible();
  await expect(headline(page)).not.toContainText("No plan can");
});

test("reload and Back keep the screen", async ({ page }) => {
  await open(page);
  const current = page.locator("nav [aria-current=page]");
  await page.getByRole("link", { name: "Alloys", exact: true }).click();
  await page.getByRole("link", { name: "History", exact: true }).click();
  await page.reload();
  await expect(current).toHaveText("History");
  await page.goBack();
  await expect(current).toHaveText("Alloys");
  await expect(page).toHaveTitle("Alloys – Ingot Blend");
});

test("a term explains itself to the keyboard", async ({ page }) => {
  await open(page);
  await page.getByText("pigs", { exact: true }).focus();
  await expect(page.getByText("It goes into a melt whole or not at all")).toBeVisible();
});

test("a long plan draws only the rows in view", async ({ page }) => {
  await open(page);
  const pigs = Array.from({ length: 1000 }, (_, pig) => `P${pig},10`);
  await loadTables(page, ["id,weight", ...pigs].join("\n"), "alloy,weight min,weight max\nX,20,20\n");
  await plan(page);
  await expect(button(page, "Details of ingot 1")).toBeInViewport();
  expect(await ingots(page).getByRole("row").count()).toBeLessThan(40);
  await ingots(page).press("End");
  await expect(button(page, "Details of ingot 500")).toBeInViewport();
});
