import type { Page } from "@playwright/test";

import { button, chooseFile, download, expect, expectAccessible, headline, plan, test } from "./support";
import { choose, planYard, printedPages, saved, stockRow, visit } from "./support/yard";

/** Another supplier's file, with its own headings, order and units. */
const SHIPMENT = "Lot;Iron (%);Silicon (%);Net wt (t);source\nN1;0,1;8,2;0,5;East\nN2;0,12;6,1;0,51;East\nN3;0,1;6,0;0,49;East\n";

async function pigsOf(page: Page, ingot: number): Promise<string[]> {
  const row = page.getByRole("row").filter({ has: button(page, `Pin ingot ${ingot}`) });
  return (await row.innerText()).match(/\b[NPR]\d+\b/g) ?? [];
}

async function exported(page: Page, what: string): Promise<string> {
  const file = await download(page, () => choose(page, "Export", `${what} as CSV`));
  await page.keyboard.press("Escape");
  return file.buffer.toString();
}

test("a planner's whole day", async ({ page }) => {
  await test.step("import and plan", async () => {
    await planYard(page);
    await expect(headline(page)).toContainText("3 ingots from 6 of 8 pigs");
  });

  const pinned = await pigsOf(page, 2);
  await test.step("pin", async () => {
    expect(pinned).toHaveLength(2);
    await button(page, "Pin ingot 2").click();
  });

  const lost = (await pigsOf(page, 1)).find((id) => id.startsWith("R")) ?? "";
  await test.step("lose a pig", async () => {
    await button(page, "Details of ingot 1").click();
    await button(page, `Mark unavailable: pig ${lost}`).click();
    await button(page, /^Use R/).click();
    await expect.poll(() => pigsOf(page, 1)).not.toContain(lost);
    await expect(headline(page)).toContainText("3 ingots");
  });

  await test.step("plan again", async () => {
    await plan(page, "Lawler–Bell");
    await expect(page.getByText(/^Lawler–Bell, /)).toBeVisible();
    expect(await pigsOf(page, 2)).toEqual(pinned);
    expect([...(await pigsOf(page, 1)), ...(await pigsOf(page, 3))]).not.toContain(lost);
  });

  await test.step("print", async () => {
    await button(page, "Print tickets").click();
    expect(await printedPages(page)).toBe(3);
    await expect(page.getByRole("article").nth(1).locator(".ticket-pig")).toHaveText(pinned);
    await page.keyboard.press("Escape");
  });

  await test.step("melt", async () => {
    await button(page, "Melted: ingot 2").click();
    await expect(headline(page)).toContainText("2 ingots from 4 of 6 pigs");
    await visit(page, "Alloys");
    await expect(page.getByRole("row", { name: "Order" }).locator(".grid-cell").first()).toHaveText("1");
  });

  await test.step("add a shipment", async () => {
    await visit(page, "Stock");
    await chooseFile(page, "Shipment file", SHIPMENT.replace("N2", pinned[0] ?? ""));
    await expect(page.getByRole("alert")).toContainText("already melted, in ingot 2");
    await chooseFile(page, "Shipment file", SHIPMENT);
    await expect(stockRow(page, "N2")).toContainText(/Idle.*East.*510.*6\.1.*0\.12/);
  });

  await test.step("reload", async () => {
    await saved(page);
    await page.reload();
    await expect(stockRow(page, lost)).toContainText("On hold");
    await expect(stockRow(page, "<b>X</b>")).toContainText("1 plan");
    await visit(page, "History");
    await page.getByLabel("Which ingot did this pig go into?").fill(pinned[1]?.toLowerCase() ?? "");
    await expect(page.getByText(`Pig ${pinned[1]} went into ingot 2, of A356`)).toBeVisible();
    await expectAccessible(page);
    await button(page, "Ingot 2").click();
    await expect(page.getByRole("dialog")).toContainText(/North.*South.*Si \(%\)/);
    await expectAccessible(page);
    await page.keyboard.press("Escape");
  });

  await test.step("plan again", async () => {
    await visit(page, "Plan");
    await expect(page.getByText("This plan is out of date")).toBeVisible();
    await plan(page, "Best plan");
    await expect(headline(page)).toContainText("3 ingots from 6 of 9 pigs");
  });

  await test.step("export", async () => {
    const [charges, history] = [await exported(page, "Ingots and their pigs"), await exported(page, "Melt history")];
    const ids = (csv: string) => (csv.match(/\b[NPR]\d+\b/g) ?? []).sort();
    expect(ids(charges)).toEqual([...(await pigsOf(page, 1)), ...(await pigsOf(page, 3)), ...(await pigsOf(page, 4))].sort());
    expect(ids(history)).toEqual([...pinned].sort());
  });
});
