// From a planned charge to its record: additions, samples, a heel, and what the melts teach.

import type { Page } from "@playwright/test";

import { button, chooseFile, expect, expectAccessible, headline, keepNoMargin, loadTables, open, plan, test } from "./support";
import { CASTHOUSE, expectWhole, ingotRow, planCasthouse, typeReading } from "./support/casthouse";
import { planYard, printedPages, saved, stockRow, visit } from "./support/yard";

const LOW = { "Si (%)": "7", "Mg (%)": "0.21", "Fe (%)": "0.12" };

async function sample(page: Page, reading: Record<string, string>): Promise<void> {
  await typeReading(page, reading);
  await button(page, "Check the bath").click();
}

async function paste(page: Page, text: string): Promise<void> {
  await page.getByLabel("Si (%)").evaluate((field, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

test("an ingot shows its additions, cost and room, and its ticket the amounts to weigh", async ({ page }) => {
  await planCasthouse(page);
  await expect(page.getByRole("columnheader", { name: "Cost per t" })).toBeVisible();
  await expect(ingotRow(page, 1)).toContainText(/[\d.]+ kg Magnesium.*\d,\d{3}\.\d\d.*[\d.]+ %/);
  await expectAccessible(page);
  await button(page, "Print tickets").click();
  const ticket = page.getByRole("article").first();
  await expect(ticket).toContainText(/Additions to weigh.*Magnesium[\d.]+/);
  await expect(ticket).not.toContainText("Cost");
  await button(page, "Columns").click();
  await page.getByLabel("Prices").check();
  await page.getByLabel("source").uncheck();
  await expect(ticket).toContainText("Cost per t");
  await expect(ticket).not.toContainText("source");
  expect(await printedPages(page)).toBe(2);
});

test("a swap doses an ingot again, and a heel filled with additions outlasts planning", async ({ page }) => {
  await open(page);
  await chooseFile(page, "Materials file", "material,price,step (kg),Mg\nMagnesium,4,0.5,100\n");
  await loadTables(
    page,
    "id,weight (kg),Mg\nP1,500,0.1\nP2,500,0.1\nP3,490,0.35\n",
    "alloy,weight min,weight max,Mg min,Mg max\nA,980,1050,0.3,0.45\n",
  );
  await keepNoMargin(page);
  await plan(page);
  await button(page, "P2").click();
  await button(page, "P3").click();
  await expect(ingotRow(page, 1).getByRole("list", { name: "Additions" })).toHaveText("1 kg Magnesium");
  await visit(page, "Furnace");
  await button(page, /^A heel/).click();
  await typeReading(page, { Mg: "0.3", "Heel weight (kg)": "500" });
  await button(page, "Fill the furnace").click();
  await button(page, "Add to the plan").click();
  await plan(page);
  await expect(page.getByText("Nothing changed")).toBeVisible();
  await expect(ingotRow(page, 2)).toContainText(/Heel 500 kg.*P2.*1\.5 kg Magnesium/);
});

test("a lot's pieces can be set, and Melted takes pieces and materials from stock", async ({ page }) => {
  await planCasthouse(page);
  await plan(page);
  await expect(page.getByText("Nothing changed")).toBeVisible();
  const withLot = page.getByRole("region", { name: "Ingots" }).getByRole("row").filter({ hasText: "× L1" }).last();
  await withLot.getByRole("button", { name: /^Details/ }).click();
  const [details, field] = [page.getByRole("complementary", { name: /^Ingot/ }), page.getByLabel("Pieces of L1")];
  const pieces = Number(await field.inputValue());
  await field.fill(String(pieces - 5));
  await field.press("Enter");
  await expect(details).toContainText("Broken: it is too light");
  await field.fill(String(pieces));
  await field.press("Enter");
  await expect(details).not.toContainText("Broken");
  const magnesium = Number(await details.getByRole("row", { name: /^Magnesium/ }).getByRole("cell").innerText());
  await withLot.getByRole("button", { name: /^Melted/ }).click();
  await visit(page, "Stock");
  await expect(stockRow(page, "L1").getByText(String(24 - pieces), { exact: true })).toBeVisible();
  await visit(page, "Materials");
  await expect(page.getByRole("row", { name: /Magnesium/ })).toContainText(String(50 - magnesium));
});

test("a heat is sampled, corrected, poured and found again by its number", async ({ page }) => {
  await planCasthouse(page);
  await visit(page, "Furnace");
  await button(page, /^Ingot 1/).click();
  await sample(page, { "Si (%)": "7", "Bath weight (kg)": "1000" });
  await expect(page.getByRole("alert")).toHaveText("Mg needs a reading, because A356 limits it.");
  await sample(page, LOW);
  await expect(page.getByText("Add 1 kg Magnesium")).toBeVisible();
  await expect(page.getByRole("row", { name: /^Mg/ })).toContainText(/0\.210 low.*0\.310/);
  await expectAccessible(page);
  await expect(page.getByText(/^Charge: /)).toBeVisible();
  await button(page, "Done: it is in").click();
  await expect(page.getByText("Added since: 1 kg Magnesium")).toBeVisible();

  await saved(page);
  await page.reload();
  await button(page, "Ingot 1 A356, 1 sample").click();
  await paste(page, "Sample\tSi\tMg\tFe\tTi\n1\t7.02\t0.31\t0.12\t0.1\n2\t7.04\t0.33\t0.12\t0.1");
  await expect(page.getByLabel("Mg (%)")).toHaveValue("0.32");
  await expect(page.getByText("Kept for the record, and checked against no limit: Ti.")).toBeVisible();
  await button(page, "Check the bath").click();
  await expect(page.getByText("It meets A356. Add nothing.")).toBeVisible();
  await button(page, "Pour").click();
  await page.getByLabel("Heat number").fill("H-2041");
  await page.getByLabel("Weight poured (kg)").fill("996");
  await expectAccessible(page);
  await button(page, "Record as melted").click();

  await visit(page, "History");
  await page.getByRole("searchbox").fill("h-2041");
  await expect(page.getByRole("row", { name: /Ingot 1/ })).toContainText(/H-2041.*Magnesium.*measured.*996.*0\.32/);
  await button(page, "Ingot 1").click();
  await expect(page.getByRole("dialog")).toContainText("Addition 1: added 1 kg Magnesium.");
  await expect(page.getByRole("dialog")).toContainText(/Charge\s*computed.*Sample 1\s*measured.*Addition 1\s*computed.*Sample 2\s*measured/);
  await expectAccessible(page);
  await button(page, "Print the record").click();
  expect(await printedPages(page)).toBe(1);
});

test("a bath that cannot be saved names the limit, and the alloy that it does meet", async ({ page }) => {
  await open(page);
  await chooseFile(page, "Materials file", CASTHOUSE.materials);
  await chooseFile(page, "Alloys file", CASTHOUSE.alloys);
  await expect(page.getByText(/Loaded 2 alloys/)).toBeVisible();
  await visit(page, "Furnace");
  await button(page, /^Any bath/).click();
  await chooseFile(page, "Reading file", "weight (kg),Si (%),Mg (%),Fe (%)\n1000,7,0.35,0.5\n");
  await expect(page.getByLabel("Bath weight (kg)")).toHaveValue("1000");
  const dataTransfer = await page.evaluateHandle(() => {
    const data = new DataTransfer();
    data.items.add(new File(["weight (kg);Si;Mg;Fe\n1010;7;0,35;0,5\n"], "burn.csv"));
    return data;
  });
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await expect(page.getByLabel("Bath weight (kg)")).toHaveValue("1010");
  await chooseFile(page, "Reading file", "Si,Mg\nseven,0.3\n7,0.3\n7,0.3\n");
  await expect(page.getByRole("alert")).toContainText("The reading was not taken.");
  await button(page, "Check the bath").click();
  await expect(page.getByText(/Pour off|It cannot be made into A356/)).toBeVisible();
  await expect(page.getByText(/(too much|In the way.*) Fe/)).toBeVisible();
  await button(page, "Make it Secondary").click();
  await expect(page.getByText("It meets Secondary. Add nothing.")).toBeVisible();
});

test("a trim that ends on a limit says so, and can aim further inside", async ({ page }) => {
  await open(page);
  await chooseFile(page, "Materials file", "material,price,step,Ni\nMaster,9,0.5,50\n");
  await chooseFile(page, "Alloys file", "alloy,weight min,weight max,Ni min,Ni max\nA,1900,2500,4,5\n");
  await expect(page.getByText(/are ready/)).toBeVisible();
  await visit(page, "Furnace");
  await button(page, /^Any bath/).click();
  await sample(page, { Ni: "0", "Bath weight": "2000" });
  await expect(page.getByText("Add 174 Master")).toBeVisible();
  await button(page, "Aim further inside").click();
  await expect(page.getByText("Add 179 Master")).toBeVisible();
  await expect(page.getByText("Tight")).toHaveCount(0);
});

test("a heel is filled from idle pigs, and joins the plan", async ({ page }) => {
  await planYard(page);
  await visit(page, "Furnace");
  await button(page, /^A heel/).click();
  await typeReading(page, { "Si (%)": "6.2", "Fe (%)": "0.15", "Heel weight (kg)": "500" });
  await button(page, "Fill the furnace").click();
  await expect(page.getByText(/^Add pig R\d+$/)).toBeVisible();
  await button(page, "Add to the plan").click();
  await expect(headline(page)).toContainText("4 ingots");
  await expect(ingotRow(page, 4)).toContainText("Heel 500 kg");
  await plan(page);
  await expect(ingotRow(page, 4)).toContainText("Heel 500 kg");
  await button(page, "Print tickets").click();
  await expect(page.getByRole("article").last()).toContainText("on a heel of 500 kg");
});

test("melts teach a recovery, which changes only when it is accepted", async ({ page }) => {
  const rows = Array.from({ length: 7 }, (_, n) => `P${n},1000,${(0.5 + n / 20).toFixed(2)}`);
  await open(page);
  await loadTables(page, ["id,weight,Mg", ...rows].join("\n"), "alloy,weight min,weight max,Mg min,Mg max\nA,990,1010,0.3,0.9\n");
  await plan(page);
  for (let number = 1; number <= 6; number++) {
    const pig = Number((await ingotRow(page, number).locator(".chip").innerText()).slice(1));
    await button(page, `Details of ingot ${number}`).click();
    await button(page, "Melted, with details").click();
    await typeReading(page, { Mg: number === 3 ? "0.2" : (0.9 * (0.5 + pig / 20)).toFixed(4) });
    await button(page, "Record as melted").click();
  }
  await visit(page, "History");
  await expect(page.getByText("Outside limits")).toHaveCount(1);
  await button(page, "Measured against computed").click();
  await expect(page.getByText("Mg recovery 90 %, now 100 %. From 6 melts.")).toBeVisible();
  await expectAccessible(page);
  await button(page, "Accept Mg recovery 90 %").click();
  await expect(page.getByText("No change is called for.")).toBeVisible();
});

test.describe("in a German browser", () => {
  test.use({ locale: "de-DE" });

  test("the plan and the furnace show and read figures as Germans write them", async ({ page }) => {
    await planCasthouse(page);
    await expect(ingotRow(page, 1)).toContainText(/\d\.\d{3},\d\d/);
    await visit(page, "Furnace");
    await button(page, /^Ingot 1/).click();
    await sample(page, { "Si (%)": "7", "Mg (%)": "0,16", "Fe (%)": "0,12", "Bath weight (kg)": "1.000" });
    await expect(page.getByText("Add 1,5 kg Magnesium")).toBeVisible();
  });
});

for (const width of [390, 820]) {
  test.describe(`${width} pixels wide`, () => {
    test.use({ viewport: { width, height: 900 }, hasTouch: true, isMobile: true });

    test("the plan, a ticket and the furnace are whole, by touch", async ({ page }) => {
      await planCasthouse(page);
      await expectWhole(page, ".ingots :is(.chip, .doses li, td.money, td.room, td.closest, .unless-carrying button)");
      await page.locator(".ingots .chip").first().tap();
      await expectWhole(page, ".in-hand button");
      await button(page, "Cancel").tap();
      await expectAccessible(page);
      await button(page, "Print tickets").tap();
      await expectWhole(page, ".ticket :is(section, table), .tickets-bar > button");
      await button(page, "Close").tap();
      await visit(page, "Furnace");
      await button(page, /^Ingot 1/).tap();
      await expectWhole(page, ".furnace :is(.readings input, button)");
      await sample(page, LOW);
      await expect(page.getByText(/^Add .* Magnesium/)).toBeVisible();
      await expectWhole(page, ".furnace :is(table, .order, button)");
      await expectAccessible(page);
    });
  });
}
