// The guide in the app.

import { button, expect, expectAccessible, open, test } from "./support";

test("Help shows the guide with no network, and leads nowhere else", async ({ page, context }) => {
  await open(page);
  await context.setOffline(true);
  await button(page, "Help").click();
  const guide = page.getByRole("article", { name: "The guide" });
  await expect(guide.getByRole("heading", { name: /Send it to the floor/ })).toBeAttached();
  await expect(guide.locator("a, img")).toHaveCount(0);
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await expect(button(page, "Help")).toBeFocused();
});
