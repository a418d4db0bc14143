import { button, expect, expectAccessible, loadTables, open, plan, test } from "./support";
import { planYard, printedPages, visit } from "./support/yard";

test("a broken ingot has no ticket", async ({ page }) => {
  await planYard(page);
  await visit(page, "Stock");
  await page.getByLabel("Select P1").check();
  await button(page, "Hold").click();
  await visit(page, "Plan");
  await button(page, "Print tickets").click();
  await expect(page.getByText("Left out: 1 broken ingot.")).toBeVisible();
  await expect(page.getByRole("article")).toHaveCount(2);
  await expect(page.getByRole("article").first()).toContainText(/North.*South.*Total.*Si \(%\).*Fe \(%\)/);
  await expect(page.getByRole("article").getByText("P1")).toHaveCount(0);
  await expectAccessible(page);
  expect(await printedPages(page)).toBe(2);
  await page.keyboard.press("Escape");
  await expect(button(page, "Print tickets")).toBeFocused();
});

for (const [pigs, limits] of [[5, 19], [50, 20]] as const) {
  test(`${pigs} pigs and ${limits} limits fit one page`, async ({ page }) => {
    const tramps = Array.from({ length: limits }, (_, place) => `T${place + 1}`);
    const each = (text: string) => tramps.map(() => text).join();
    const rows = Array.from({ length: 2 * pigs }, (_, pig) => `LOT-2025-${pig},25,Northern Smelting,B${pig},${each("0.01")}`);
    await open(page);
    await loadTables(
      page,
      [`id,weight,source,bay,${tramps.join()}`, ...rows].join("\n"),
      `alloy,weight min,weight max,${tramps.join(" max,")} max\nHeat,${25 * pigs},${25 * pigs},${each("0.02")}`,
    );
    await plan(page, "Vector analysis");
    await button(page, "Print tickets").click();
    expect(await printedPages(page, "Letter")).toBe(2);
    expect(await printedPages(page, "A4")).toBe(2);
  });
}
