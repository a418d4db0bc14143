// Bringing files in, correcting how they are read, and sending the work out.

import { readFileSync } from "node:fs";

import type { Page } from "@playwright/test";

import { button, chooseFile, download, expect, expectAccessible, headline, loadTables, open, plan, screenshots, test } from "./support";

const PIGS = "id,weight,Si\n=1+1,500,7\n0012,500,7.2\n<b>,400,9\n";
const ALLOYS = "alloy,weight min,weight max,Si max\nX,950,1050,7.5\n";
const YARD = { name: "yard.xlsx", buffer: readFileSync("tests/fixtures/yard.xlsx") };

function tab(page: Page, name: "Stock" | "Alloys") {
  return page.getByRole("navigation").getByRole("link", { name });
}

async function exported(page: Page, name: string): Promise<{ name: string; buffer: Buffer }> {
  await button(page, "Export").click();
  const file = await download(page, () => button(page, name).click());
  await page.keyboard.press("Escape");
  return file;
}

async function stockAsCsv(page: Page): Promise<string> {
  return (await exported(page, "Stock as CSV")).buffer.toString().replace("\uFEFF", "");
}

async function drop(page: Page, texts: string[]): Promise<void> {
  const dataTransfer = await page.evaluateHandle((texts) => {
    const data = new DataTransfer();
    for (const text of texts) data.items.add(new File([text], "dropped.csv"));
    return data;
  }, texts);
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

test("tidy files load with no question, and a bad one shows its faults in place and changes nothing", async ({ page }) => {
  await open(page);
  await loadTables(page, PIGS, ALLOYS);
  await plan(page, "Vector analysis");
  await chooseFile(page, "Inventory file", "id,weight,Si\nA,4O0,7\nB,400,6..9\n");
  const dialog = page.getByRole("dialog");
  await expect(dialog.getByRole("alert")).toContainText('Line 2, column B (weight): "4O0" is not a number');
  await expect(dialog.locator("td.fault")).toHaveText(["4O0", "6..9"]);
  await expect(button(page, "Replace the stock")).toBeDisabled();
  await expectAccessible(page);
  await button(page, "Cancel").click();
  await chooseFile(page, "Inventory file", { name: "scan.pdf", buffer: Buffer.from("%PDF-1.7") });
  await expect(page.getByRole("alert")).toContainText("PDF");
  await expect(headline(page)).toContainText("1 ingot from 2 of 3 pigs");
});

test("the preview takes corrections, and remembers them for the next file with those headings", async ({ page }) => {
  await open(page);
  await chooseFile(page, "Inventory file", "Namn;Vikt;Bly\nA;1,200;40\n");
  await page.getByLabel("Role of Vikt").selectOption("weight");
  await expect(page.getByRole("alert")).toContainText("1.200 or 1200");
  await page.getByLabel("Decimal mark").selectOption({ label: "Point: 1,204.5" });
  await page.getByLabel("Role of Bly").selectOption({ label: "Another name…" });
  await page.getByLabel("Name for Bly").fill("Pb");
  await page.keyboard.press("Enter");
  await page.getByLabel("Unit of Bly").selectOption("ppm");
  await button(page, "Load the stock").click();
  await expect(tab(page, "Stock")).toHaveText("Stock 1");

  await page.reload();
  await chooseFile(page, "Inventory file", "Namn;Vikt;Bly\nB;1,300;50\nC;900;60\n");
  await expect(page.getByText("your choices for the last file")).toBeAttached();
  expect(await stockAsCsv(page)).toBe("id,weight,Pb (ppm)\nB,1300,50\nC,900,60\n");
});

test("choices work where storage throws", async ({ page }) => {
  await page.addInitScript(() => {
    Object.defineProperty(window, "localStorage", {
      get: () => {
        throw new DOMException("shut", "SecurityError");
      },
    });
  });
  await open(page);
  await chooseFile(page, "Inventory file", "id;weight\nA;1,200\n");
  await page.getByLabel("Decimal mark").selectOption({ label: "Comma: 1.204,5" });
  await button(page, "Load the stock").click();
  await expect(tab(page, "Stock")).toHaveText("Stock 1");
});

test("one workbook brings both tables, and its hidden rows can be left out", async ({ page }) => {
  await open(page);
  await chooseFile(page, "Inventory file", YARD);
  const dialog = page.getByRole("dialog");
  await expect(dialog).toContainText("1 hidden row");
  await expectAccessible(page);
  await dialog.getByLabel("Hidden rows").selectOption({ label: "Leave them out" });
  await expect(dialog).toContainText("Found 2 pigs");
  await button(page, "Load the stock").click();
  await expect(tab(page, "Stock")).toHaveText("Stock 2");
  await expect(tab(page, "Alloys")).toHaveText("Alloys 1");
});

test("a bare limit against a ppm column is asked about", async ({ page }) => {
  await open(page);
  await loadTables(page, "id,weight,Pb (ppm)\nA,1,40\nB,1,60\n", "alloy,weight min,weight max,Pb max\nX,1,1,50\n");
  await expect(page.getByRole("dialog")).toContainText("Pb is in ppm in the stock");
  await button(page, "ppm").click();
  await plan(page, "Vector analysis");
  await expect(headline(page)).toContainText("1 ingot from 1 of 2 pigs");
});

test("dropped files sort themselves out, and a pasted range joins the stock", async ({ page }) => {
  await open(page);
  await drop(page, [ALLOYS, "id,weight,Si\nA,500,7\n", "Los;Silizium;Gewicht\nB;7,2;500\n"]);
  await expect(tab(page, "Stock")).toHaveText("Stock 2");
  await expect(tab(page, "Alloys")).toHaveText("Alloys 1");
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "Lot\tMass\tSi\r\nC\t480\t6,9");
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await button(page, "Add to the stock").click();
  await expect(tab(page, "Stock")).toHaveText("Stock 3");
  expect(await stockAsCsv(page)).toBe("id,weight,Si\nA,500,7\nB,500,7.2\nC,480,6.9\n");
});

test("the work goes out as CSV and as a workbook that comes back in", async ({ page }) => {
  await open(page);
  const template = await download(page, () => button(page, "Template for the inventory").click());
  expect(template.buffer.toString()).toMatch(/^id,weight/);
  await loadTables(page, PIGS, ALLOYS);
  await plan(page, "Vector analysis");
  expect((await exported(page, "Ingots and their pigs as CSV")).buffer.toString()).toContain("\n1,X,'=1+1,500,7,1000,");
  expect((await exported(page, "Idle stock as CSV")).buffer.toString()).toMatch(/why idle\n<b>,400,9,.+/);
  const stock = await stockAsCsv(page);
  const workbook = await exported(page, "Everything as XLSX");
  expect(workbook.name).toMatch(/^ingot-blend-[\d-]+\.xlsx$/);

  await chooseFile(page, "Inventory file", "id,weight,Si\nZ,1,1\n");
  await expect(tab(page, "Stock")).toHaveText("Stock 1");
  await chooseFile(page, "Inventory file", workbook);
  await expect(page.getByRole("dialog")).toContainText('read from sheet "Stock"');
  await button(page, "Replace the stock").click();
  await expect(tab(page, "Stock")).toHaveText("Stock 3");
  expect(await stockAsCsv(page)).toBe(stock);
  await button(page, "Export").click();
  await expectAccessible(page);
});

test("a line says what was understood, stays in its box, and goes with Undo", async ({ page }) => {
  await open(page);
  const rows = Array.from({ length: 60 }, (_, n) => `P${n},1000,${n === 1 ? "n.d." : 7},${n},2000,${n ? "OK" : "Hold"}`);
  await chooseFile(page, "Inventory file", ["Yard list", "Lot,Weight (lb),Si,Score,Cost,Status", ...rows].join("\n"));
  await page.getByLabel("Role of Cost").selectOption("price by weight");
  await page.getByLabel("Unit of Cost").selectOption("t");
  const banner = page.getByRole("dialog").locator(".banner");
  await expect(banner).toContainText("60 pigs, 60,000 lb in all; Si; 1 on hold; cost 54,431.08");
  expect(await banner.evaluate((box) => box.scrollHeight - box.clientHeight)).toBe(0);
  await screenshots(page, "import-preview");
  await button(page, "Load the stock").click();
  await expect(page.getByText("Loaded 60 pigs, 60,000 lb in all")).toBeVisible();
  await screenshots(page, "import-summary");
  await button(page, "Undo").click();
  await expect(page.getByText("Loaded 60 pigs")).toHaveCount(0);
});

test("materials are the third file, in any order, and their faults show in place", async ({ page }) => {
  await open(page);
  await screenshots(page, "import-inputs");
  await chooseFile(page, "Materials file", "material,price,step,Si\nSilicon,-2,0,99\n");
  await expect(page.getByRole("dialog").locator("td.fault")).toHaveText(["-2", "0"]);
  await screenshots(page, "import-materials");
  await button(page, "Cancel").click();
  await chooseFile(page, "Materials file", "material,price (EUR/kg),step,Si\nSilicon,2,1,99\n");
  await expect(page.getByText("Loaded 1 material, priced by the kg; Si")).toBeVisible();
  await loadTables(page, "id,weight,Si\nA,980,5\n", "alloy,weight min,weight max,Si min\nX,950,1050,6.5\n");
  await expect(tab(page, "Stock")).toHaveText("Stock 1");
  await expect(tab(page, "Alloys")).toHaveText("Alloys 1");
});
