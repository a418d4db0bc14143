// Adjusting a plan by hand.

import type { Locator, Page } from "@playwright/test";

import { button, expect, expectAccessible, headline, keepNoMargin, loadTables, open, plan, test } from "./support";

// With no margin, the one best plan is A1 + A2 and B1 + B2. Spare could stand in for A1, and Dross fits nothing.
const STOCK = "id,weight,Si\nA1,10.5,2\nA2,20,6.5\nB1,12,5\nB2,18,5\nSpare,10,2\nDross,12,40\n";
const ALLOYS = "alloy,weight min,weight max,Si min,Si max\nX,30,31,4,6\n";

function rowOf(page: Page, list: "Ingots" | "Idle pigs", pig: string): Locator {
  const rows = page.getByRole("region", { name: list }).getByRole("row");
  return rows.filter({ has: button(page, pig) });
}

test.beforeEach(async ({ page }) => {
  await open(page);
  await loadTables(page, STOCK, ALLOYS);
  await keepNoMargin(page);
  await plan(page);
  await expect(headline(page)).toContainText("2 ingots from 4 of 6 pigs");
});

test("a drag that breaks an ingot marks it, bars melting, and can be undone", async ({ page }) => {
  await button(page, "Dross").dragTo(button(page, "B1"));
  const broken = rowOf(page, "Ingots", "Dross");
  await expect(broken).toContainText("Broken Si 19.0");
  await expect(broken.getByRole("button", { name: /Melted/ })).toHaveCount(0);
  await expect(broken.getByRole("button", { name: /Pin/ })).toBeDisabled();
  await expect(headline(page)).toContainText("1 ingot from 2 of 6 pigs");
  await broken.getByRole("button", { name: /Details/ }).click();
  await expectAccessible(page);

  await page.keyboard.press("Control+z");
  await expect(headline(page)).toContainText("2 ingots from 4 of 6 pigs: 2 of X. No plan can make more.");
  await button(page, "Redo").click();
  await broken.getByRole("button", { name: /Mend/ }).click();
  await expect(page.getByRole("dialog")).toContainText("every ingot keeps its limits");
  await button(page, "Make these moves").click();
  await expect(headline(page)).toContainText("2 ingots");
});

test("pigs are dragged to the idle pile and into an ingot", async ({ page }) => {
  await button(page, "A1").dragTo(page.getByRole("heading", { name: /^Idle/ }));
  await expect(rowOf(page, "Ingots", "A2")).toContainText("under the min of 30");
  await button(page, "Spare").dragTo(rowOf(page, "Ingots", "A2").getByRole("rowheader"));
  await expect(rowOf(page, "Ingots", "A2")).toContainText("Spare");
  await expect(headline(page)).toContainText("2 ingots from 4 of 6 pigs: 2 of X. Each is inside its limits.");
});

test("the keyboard swaps pigs, and shows the effect first", async ({ page }) => {
  await button(page, "A1").press("Enter");
  await button(page, "Dross").focus();
  await expect(page.getByText(/Ingot \d: (Si|weight) [\d.]+, over the max/)).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press("ArrowUp");
  await expect(button(page, "Spare")).toBeFocused();
  await expect(page.getByText(/Ingot \d: inside its limits/)).toBeVisible();
  await page.keyboard.press("Enter");
  await expect(rowOf(page, "Ingots", "A2")).toContainText("Spare");
  await expect(rowOf(page, "Idle pigs", "A1").getByRole("button")).toBeFocused();

  await button(page, "B1").press("Delete");
  await expect(rowOf(page, "Idle pigs", "B1")).toBeVisible();
  await button(page, "B1").press("Enter");
  await rowOf(page, "Ingots", "B2").getByRole("button", { name: /Move here/ }).press("Enter");
  await expect(headline(page)).toContainText("2 ingots");
});

test("an unavailable pig is replaced, and stays out of the next plan", async ({ page }) => {
  await button(page, "A1").click();
  await button(page, "This pig is unavailable").click();
  await expect(page.getByRole("dialog", { name: "Pig A1 is unavailable" })).toContainText("1 idle pig can");
  await expectAccessible(page);
  await button(page, "Use Spare").click();
  await expect(rowOf(page, "Idle pigs", "A1")).toContainText(/held|hold/i);
  await plan(page);
  await expect(rowOf(page, "Ingots", "A2")).toContainText("Spare");
});

test("an ingot that nothing can mend is broken up", async ({ page }) => {
  await rowOf(page, "Ingots", "B2").getByRole("button", { name: /Details/ }).click();
  await button(page, "Mark unavailable: pig B2").click();
  await expect(page.getByRole("dialog")).toContainText("cannot make all these ingots: that is proved");
  await button(page, /Break up ingot/).click();
  await expect(headline(page)).toContainText("1 ingot from 2 of 6 pigs");
  await expect(rowOf(page, "Idle pigs", "B1")).toBeVisible();
});

test("a pinned ingot outlasts a better plan", async ({ page }) => {
  await button(page, "A1").dragTo(button(page, "Spare"));
  await rowOf(page, "Ingots", "Spare").getByRole("button", { name: /Pin/ }).click();
  await plan(page);
  await expect(headline(page)).toContainText("with 1 ingot pinned");
  await expect(rowOf(page, "Ingots", "A2")).toContainText("Spare");
  await button(page, "Unpin all").click();
  await button(page, "Plan afresh").click();
  await expect(rowOf(page, "Ingots", "A2")).toContainText("A1");
});

test("a double click melts one ingot, not two", async ({ page }) => {
  await button(page, "Melted: ingot 1").dblclick();
  await expect(headline(page)).toContainText("1 ingot from 2 of 4 pigs");
  await button(page, "Undo").click();
  await expect(headline(page)).toContainText("2 ingots from 4 of 6 pigs");
});

test("after Melted the keyboard is at the next ingot, and a melted pig leads to the history", async ({ page }) => {
  const first = await rowOf(page, "Ingots", "A1").getByRole("rowheader").innerText();
  await button(page, `Melted: ingot ${first}`).press("Enter");
  await expect(button(page, /Details of ingot/)).toBeFocused();
  await page.getByLabel("Find a pig or an alloy").fill("a2");
  await page.getByRole("link", { name: "See its melt" }).click();
  await expect(page.getByText(`Pig A2 went into ingot ${first}, of X`)).toBeVisible();
});

test("with a pig in hand, the swaps that would work are marked", async ({ page }) => {
  await button(page, "A1").click();
  await expect(page.getByTitle("This swap keeps every limit")).toHaveText(["Spare"]);
  await page.keyboard.press("Escape");
  await expect(page.getByTitle("This swap keeps every limit")).toHaveCount(0);
});

test("a broken ingot names every limit that it breaks", async ({ page }) => {
  await button(page, "Dross").dragTo(rowOf(page, "Ingots", "A2").getByRole("rowheader"));
  await expect(page.getByText(/is broken: it is too heavy and Si is above its maximum/)).toBeVisible();
  await expect(rowOf(page, "Ingots", "A2")).toContainText(/over the max of 31; Si [\d.]+, over the max of 6/);
});

test("the search finds a pig's ingot, which opens in the worksheet", async ({ page }) => {
  await page.getByLabel("Find a pig or an alloy").fill("b2");
  await expect(button(page, "A1")).toHaveCount(0);
  await button(page, /Details of ingot/).click();
  await button(page, "Open in the worksheet").click();
  await expect(page).toHaveURL(/#bedsheet$/);
  await expect(page.getByRole("main").getByRole("button", { name: /B2/ }).first()).toBeVisible();
});
