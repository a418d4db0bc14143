// The Compare screen, each method's picture, and the stock's scatter.

import type { Locator, Page } from "@playwright/test";

import { button, expect, expectAccessible, headline, loadTables, open, plan, test, trySample } from "./support";
import { SMALL, tightTables } from "./support/tables";
import { planYard, visit } from "./support/yard";

const METHODS = ["Best plan", "Lawler–Bell", "Vector analysis", "Quick and dirty"];

const picture = (page: Page, method: string): Locator => page.getByRole("region", { name: method });
const result = (page: Page, method: string): Locator =>
  page.getByRole("region", { name: "Results" }).getByRole("row").filter({ hasText: method });

async function compareSample(page: Page): Promise<void> {
  await open(page);
  await trySample(page);
  await page.getByRole("link", { name: "Compare" }).click();
  await expect(button(page, /^Use as the plan/)).toHaveCount(4);
}

test("every method has a result and a picture, and any result can be the plan", async ({ page }) => {
  await compareSample(page);
  await expect(result(page, "Best plan")).toContainText("proved best");
  await expect(picture(page, "Best plan").locator(".axis-title").last()).toHaveText("value");
  await expect(picture(page, "Lawler–Bell")).toContainText("proved the best of what remained");
  await expect(picture(page, "Lawler–Bell").getByRole("row")).toHaveCount(3);
  await expect(picture(page, "Quick and dirty").locator(".worksheet-line")).toHaveCount(10);
  await expect(picture(page, "Quick and dirty").locator(".broken")).toHaveCount(0);
  await expectAccessible(page);

  for (const method of METHODS.toReversed()) {
    const ingots = await result(page, method).getByRole("cell").first().innerText();
    await button(page, `Use as the plan: ${method}`).press("Enter");
    await expect(button(page, `Use as the plan: ${method}`)).toHaveText("Is the plan");
    await expect(button(page, `Use as the plan: ${method}`)).toBeFocused();
    await page.getByRole("link", { name: "Plan", exact: true }).click();
    await expect(headline(page)).toContainText(`${ingots} ingots`);
    await page.getByRole("link", { name: "Compare" }).click();
  }

  await button(page, "Open in the bedsheet").click();
  await expect(page.getByText("This blend makes an ingot of")).toBeVisible();
});

test("the walk steps into the box, and its aim point moves by keyboard and by drag", async ({ page }) => {
  await compareSample(page);
  const walk = picture(page, "Vector analysis");
  const aim = walk.getByRole("slider", { name: "Aim point" });
  await expect(walk).toContainText("inside the box.");
  await walk.getByRole("slider", { name: "Step" }).press("Home");
  await expect(walk).toContainText(/Step 1 of \d+ picks/);
  await walk.getByRole("slider", { name: "Step" }).press("End");

  await expect(aim).toHaveAttribute("aria-valuetext", "weight 4.395, assay 1.00275");
  const caption = await walk.getByText(/^Step \d/).innerText();
  for (let press = 0; press < 15; press++) await aim.press("ArrowDown");
  await expect(aim).toHaveAttribute("aria-valuetext", "weight 4.395, assay 1.0014");
  await expect(walk.getByText(/^Step \d/)).not.toHaveText(caption);
  await expect(aim).toBeFocused();

  await aim.hover();
  await page.mouse.down();
  await walk.getByLabel("Ingot").hover();
  await page.mouse.up();
  await expect(aim).toHaveAttribute("aria-valuetext", "weight 3.87, assay 1.0041");
  await button(page, "Aim at the middle").click();
  await expect(aim).toHaveAttribute("aria-valuetext", "weight 4.395, assay 1.00275");

  await walk.getByLabel("Up", { exact: true }).selectOption("T14");
  await expect(walk.locator(".axis-title")).toHaveText(["weight", "T14"]);
});

test("a comparison can be cancelled, and starts again for other tables", async ({ page }) => {
  const { inventory, alloys } = tightTables(1500);
  await open(page);
  await loadTables(page, inventory, alloys);
  await page.getByRole("link", { name: "Compare" }).click();
  await expect(button(page, "Use as the plan: Vector analysis")).toBeVisible();
  await button(page, "Cancel").click();
  await expect(result(page, "Best plan")).toContainText("Not run");

  await loadTables(page, SMALL.inventory, SMALL.alloys);
  for (const method of METHODS) await expect(result(page, method).getByRole("cell").first()).toHaveText("4");
});

test("the scatter shows the windows, the sources and the idle pigs", async ({ page }) => {
  const stock = "id,weight,source,Si (%),Fe (ppm)\nN1,1,North,6,900\nS1,1,South,8,1100\nS2,1,South,9,2500\nS3,1,South,7,";
  await open(page);
  await loadTables(page, stock, "alloy,weight min,weight max,Si min (%),Si max (%),Fe max (ppm)\nA356,2,2,6.5,7.5,1200");
  await plan(page);
  await page.getByRole("link", { name: "Stock" }).click();
  await button(page, "Chart").click();
  await expect(page.locator(".axis-title")).toHaveText(["Si (%)", "Fe (ppm)"]);
  await expect(page.locator(".window-name")).toHaveText("A356");
  await expect(page.locator(".legend li")).toHaveText(["North", "South", "Hollow: 2 idle pigs"]);
  await expect(page.getByText("for lack of a reading: 1 pig")).toBeVisible();
  await page.locator(".chart .mark.series-2.hollow").hover();
  await expect(page.getByText("Pig S2: Si (%) 9, Fe (ppm) 2,500.")).toBeVisible();
  await expectAccessible(page);
});

test("a plan is kept, set beside a later one, and gone back to", async ({ page }) => {
  await planYard(page);
  await visit(page, "Compare");
  await page.getByLabel("Name for the kept plan").fill("Monday");
  await button(page, "Keep this plan").click();
  await expect(button(page, "Go back to Monday")).toBeDisabled();

  await visit(page, "Plan");
  await button(page, "Options").click();
  await page.getByLabel("Ingots at most").fill("2");
  await page.keyboard.press("Tab");
  await plan(page);
  await visit(page, "Compare");
  const ingots = page.getByRole("region", { name: "Kept plans" }).getByRole("row").nth(1).getByRole("cell");
  await expect(ingots).toHaveText(["2", "3", "+1"]);
  await expectAccessible(page);
  await button(page, "Go back to Monday").click();
  await expect(ingots).toHaveText(["3", "3", ""]);
  await button(page, "Forget Monday").click();
  await expect(ingots).toHaveCount(0);
});
