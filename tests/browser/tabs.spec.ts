// One project in two tabs.

import type { BrowserContext, Page } from "@playwright/test";

import { button, expect, headline, loadTables, open, plan, test } from "./support";
import { switchTo } from "./support/storage";
import { expectMelts, melt, saved, YARD } from "./support/yard";

async function secondTab(first: Page, context: BrowserContext, address: string): Promise<Page> {
  await open(first, address);
  await loadTables(first, YARD.inventory, YARD.alloys);
  await plan(first);
  await saved(first);
  const second = await context.newPage();
  await open(second, address);
  await expect(headline(second)).toContainText("3 ingots");
  return second;
}

for (const [way, host] of [["with Web Locks", "127.0.0.1"], ["over plain HTTP", "plant.test"]] as const) {
  test(`melts in two tabs make one history, and the second goes on alone, ${way}`, async ({ page, context, site }) => {
    const second = await secondTab(page, context, site.url.replace("127.0.0.1", host));
    expect(await second.evaluate(() => "locks" in navigator)).toBe(host === "127.0.0.1");
    await button(second, "Print tickets").click();
    await expect(second.getByText(/open in another tab/)).toBeVisible();
    await button(second, "Close").click();

    await melt(second, 1);
    await expect(headline(page)).toContainText("2 ingots");
    await melt(page, 2);
    await saved(page);
    await page.close();
    await expect(second.getByLabel("Saved work")).toBeEmpty();
    await expect(headline(second)).toContainText("1 ingot");
    await melt(second, 3);
    await saved(second);
    await second.reload();
    await expectMelts(second, [1, 2, 3]);
  });
}

test("a tab that did not hear of the other's change keeps both", async ({ page, context }) => {
  await context.addInitScript(() => {
    Object.defineProperty(window, "BroadcastChannel", { value: undefined });
    for (const name of ["focus", "visibilitychange"]) addEventListener(name, (event) => event.stopImmediatePropagation(), true);
  });
  const second = await secondTab(page, context, "./");
  await melt(second, 1);
  await saved(second);

  await melt(page, 2);
  await expect(page.getByLabel("Messages")).toContainText("this tab’s are in “My stock (2)”");
  await saved(page);
  await page.reload();
  await expectMelts(page, [2]);
  await switchTo(page, "My stock");
  await expectMelts(page, [1]);
});
