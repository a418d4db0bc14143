// The margin and the goal, as the options set them.

import type { Page } from "@playwright/test";

import { button, chooseFile, expect, expectAccessible, headline, loadTables, open, plan, test } from "./support";
import { FORMAT_1 } from "./support/storage";
import { saved } from "./support/yard";

/** A with B or C lies on a limit, as does D with either. A with D and B with C lie in the middle. */
const STOCK = "id,weight,cost,Si\nA,500,100,6\nB,500,100,7\nC,500,400,7\nD,500,500,8\n";
const ALLOYS = "alloy,value,weight min,weight max,Si min,Si max\nX,450,1000,1000,6.5,7.5\n";

const margin = (page: Page) => page.getByLabel("Margin", { exact: true });
const ingot = (page: Page) => page.getByRole("row").filter({ has: button(page, /^Pin ingot/), hasText: /A\s*[BCD]/ });

test("a new project keeps the widest margin that costs nothing, and an opened one keeps its own", async ({ page }) => {
  await open(page);
  await loadTables(page, STOCK, ALLOYS);
  await plan(page);
  await expect(headline(page)).toContainText("2 ingots");
  await expect(ingot(page)).toContainText(/A\s*D/);
  await button(page, "Options").click();
  await expect(margin(page)).toHaveValue("widest");
  await page.keyboard.press("Escape");

  await chooseFile(page, "Project file", { name: "old.json", buffer: Buffer.from(FORMAT_1) });
  await expect(page.locator(".brand p")).toHaveText("old");
  await button(page, /^Options/).click();
  await expect(margin(page)).toHaveValue("none");
});

test("a set margin is kept even at a loss of profit, and outlasts a reload", async ({ page }) => {
  await open(page);
  await loadTables(page, STOCK, ALLOYS.replace("450", "550"));
  await button(page, "Options").click();
  await page.getByLabel("Goal").selectOption({ label: "Most profit" });
  await plan(page);
  await expect(headline(page)).toContainText(/^\s*1 ingot.*350/);

  await button(page, "Options (1)").click();
  await margin(page).selectOption({ label: "A set margin" });
  await page.getByLabel("Per cent of span").fill("101");
  await expect(page.getByText("Not applied. Type a figure from 0 to 100.")).toBeVisible();
  await expectAccessible(page);
  await page.getByLabel("Per cent of span").fill("12,5 %");
  await plan(page);
  await expect(headline(page)).toContainText(/^\s*1 ingot.*\b50\b/);

  await saved(page);
  await page.reload();
  await button(page, "Options (2)").click();
  await expect(page.getByLabel("Per cent of span")).toHaveValue("12.5");
});
