// Nothing replaces work for good: projects, snapshots and backups.

import type { Page } from "@playwright/test";

import { button, chooseFile, download, expect, expectAccessible, headline, loadTables, open, plan, test, trySample } from "./support";
import { Host } from "./support/host";
import { FORMAT_1, saveAsFirstVersion, switchTo } from "./support/storage";
import { SMALL } from "./support/tables";
import { choose, expectMelts, melt, planYard, saved, YARD } from "./support/yard";

const LIST = "Projects and snapshots…";

const snapshots = (page: Page) => page.getByRole("table", { name: "Snapshots" }).locator("tbody tr");
const stock = (page: Page) => page.getByRole("link", { name: /^Stock/ });

test("a sample is a project of its own, and the way back is one click", async ({ page }) => {
  await open(page);
  await loadTables(page, YARD.inventory, YARD.alloys);
  await trySample(page);
  await melt(page, 1);
  await saved(page);
  await page.reload();
  await expect(stock(page)).not.toHaveText("Stock");
  await expectAccessible(page);

  await button(page, "Back to “My stock”").click();
  await expect(stock(page)).toHaveText("Stock 8");
  await expectMelts(page, []);
  await switchTo(page, "Sample: Case study");
  await expectMelts(page, [1]);
});

test("a stock of the user's own leaves the practice melts behind", async ({ page }) => {
  await open(page);
  await trySample(page);
  await melt(page, 1);
  await loadTables(page, YARD.inventory, YARD.alloys);
  await expect(stock(page)).toHaveText("Stock 8");
  await expect(page.locator(".brand p")).toHaveText("My stock");
  await expectMelts(page, []);
  await switchTo(page, "Sample: Case study");
  await expectMelts(page, [1]);
});

test("a stock of the user's own is not planned with a sample's materials, or for its goal", async ({ page }) => {
  await open(page);
  await button(page, "Try a casthouse").click();
  await expect(page.locator(".brand p")).toHaveText(/^Sample/);
  await expect(headline(page)).toBeVisible();
  // The inputs move from the menu to the screen when the sample's plan goes, here with a file dialog open.
  await button(page, "Import").click();
  const [dialog] = await Promise.all([page.waitForEvent("filechooser"), page.getByLabel("Alloys file").click()]);
  await chooseFile(page, "Inventory file", YARD.inventory);
  await expect(stock(page)).toHaveText("Stock 8");
  await dialog.setFiles({ name: "alloys.csv", mimeType: "text/csv", buffer: Buffer.from(YARD.alloys) });
  await expect(page.getByRole("link", { name: /^Materials \d/ })).toHaveCount(0);
  await plan(page);
  await expect(headline(page)).toContainText("3 ingots from 6 of 8 pigs");
});

test("a project file leaves the history alone, whichever input it comes through", async ({ page }) => {
  await planYard(page);
  await melt(page, 1);
  await chooseFile(page, "Inventory file", { name: "<i>north.ingot-blend.json", buffer: Buffer.from(FORMAT_1) });
  await expect(page.locator(".brand p")).toHaveText("<i>north");
  await saved(page);
  await page.reload();
  await switchTo(page, "My stock");
  await expectMelts(page, [1]);
});

test("a replaced stock and an undone melt come back from snapshots after a reload", async ({ page }) => {
  await planYard(page);
  await melt(page, 1);
  await button(page, "Undo").click();
  await chooseFile(page, "Inventory file", "id,weight (kg),Si (%),Fe (%)\nN1,500,7,0.1\n");
  await expect(stock(page)).toHaveText("Stock 1");
  await saved(page);
  await page.reload();

  await choose(page, "Project", LIST);
  await expect(snapshots(page)).toHaveText([/load the stock.*8 pigs/, /undo: melt ingot 1.*6 pigs, 1 melt/]);
  await expectAccessible(page);
  await snapshots(page).last().getByRole("button", { name: "Restore" }).click();
  await expect(page.locator(".brand p")).toHaveText("My stock, restored");
  await expectMelts(page, [1]);
  await switchTo(page, "My stock");
  await expect(stock(page)).toHaveText("Stock 1");
});

test("the snapshots are bounded, and planning pushes out none of the stock's", async ({ page }) => {
  await planYard(page);
  for (let day = 1; day <= 12; day++) {
    await chooseFile(page, "Alloys file", YARD.alloys.replace("950", String(950 - day)));
    await expect(page.getByRole("progressbar")).toHaveCount(0);
  }
  for (let run = 0; run < 5; run++) await plan(page);
  await saved(page);
  await choose(page, "Project", LIST);
  await expect(snapshots(page).filter({ hasText: "load the alloys" })).toHaveCount(10);
  await expect(snapshots(page)).toHaveCount(13);
});

test("a project is renamed, deleted and brought back", async ({ page }) => {
  await planYard(page);
  await melt(page, 1);
  await choose(page, "Project", LIST);
  await page.getByLabel("Name of My stock").fill("North yard");
  await page.keyboard.press("Tab");
  await button(page, "Delete North yard").click();
  await expect(snapshots(page)).toHaveText([/North yard.*delete the project/]);
  await page.reload();
  await expect(button(page, "Try the sample")).toBeVisible();

  await choose(page, "Project", LIST);
  await button(page, "Restore").click();
  await expectMelts(page, [1]);
  await choose(page, "Project", LIST);
  await button(page, "Delete").click();
  await button(page, "Delete for good").click();
  await expect(page.getByText("There is none yet.")).toBeVisible();
});

test("melts with no backup get a reminder, until a file has them", async ({ page }) => {
  await page.addInitScript(() => Reflect.deleteProperty(window, "showSaveFilePicker"));
  const reminder = page.getByLabel("Reminder");
  await planYard(page);
  await expect(reminder).toBeEmpty();
  await melt(page, 1);
  await expect(reminder).toContainText("no backup of 1 melt");
  await expect(button(page, "Keep in a file…")).toBeHidden();
  await download(page, () => button(page, "Save a backup").click());
  await expect(reminder).toBeEmpty();
  await melt(page, 2);
  await saved(page);
  await page.reload();
  await expect(reminder).toContainText("no backup of 1 melt");
});

test("a project is kept in a file as it changes, but never over another's change", async ({ playwright, launchOptions, site }, info) => {
  // A private window, which the other tests use, cannot store a file's handle.
  const context = await playwright.chromium.launchPersistentContext(info.outputPath("profile"), {
    ...launchOptions,
    baseURL: site.url,
  });
  // No test can work the system's dialog, so the file is one in the browser's own folder.
  await context.addInitScript(() => {
    window.showSaveFilePicker = async () => (await navigator.storage.getDirectory()).getFileHandle("yard.json", { create: true });
  });
  const page = await context.newPage();
  const melts = () =>
    page.evaluate(async () => {
      const text = await (await (await showSaveFilePicker({})).getFile()).text();
      return text && (JSON.parse(text) as { history: unknown[] }).history.length;
    });
  await planYard(page);
  await melt(page, 1);
  await button(page, "Keep in a file…").click();
  await expect(page.getByText("They go to yard.json too.")).toBeAttached();
  expect(await melts()).toBe(1);
  await expect(page.getByLabel("Reminder")).toBeEmpty();

  await page.reload();
  await page.evaluate(() => (FileSystemFileHandle.prototype.queryPermission = () => Promise.resolve("prompt")));
  await melt(page, 2);
  await expect(page.getByLabel("Saved work")).toContainText("needs your permission");
  await page.evaluate(() => Reflect.deleteProperty(FileSystemFileHandle.prototype, "queryPermission"));
  await button(page, "Allow…").click();
  await expect(page.getByLabel("Saved work")).toBeEmpty();
  expect(await melts()).toBe(2);

  await page.evaluate(async () => (await (await showSaveFilePicker({})).createWritable()).close());
  await melt(page, 3);
  await expect(page.getByLabel("Saved work")).toContainText("Something else has written to it");
  expect(await melts()).toBe("");
  await context.close();
});

test("melts on a host's stock get a warning, and outlast its next load and a reload", async ({ page, site }) => {
  const address = `${site.url}?compact`;
  let host = await Host.open(page, site, address);
  await host.load(1, SMALL);
  await host.plan(2, {});
  await expect(button(host.app, "Project")).toBeHidden();
  await melt(host.app, 1);
  await expect(host.app.getByLabel("Reminder")).toContainText("The host page is not told of melts");

  await host.load(3, SMALL);
  await expect(host.app.getByLabel("Messages")).toContainText(/is kept under Project as .* with its 1 melt/);
  expect((await host.plan(4, {})).objective).toBe(4);
  await expectMelts(host.app, []);

  host = await Host.open(page, site, address);
  await host.load(1, SMALL);
  await choose(host.app, "Project", /^From the host.*1 melt/);
  await expectMelts(host.app, [1]);
});

test("a frame finds what version 0.1 saved in a frame", async ({ page, site }) => {
  await saveAsFirstVersion(page, site, FORMAT_1, "embedded");
  await expect(headline((await Host.open(page, site, site.url)).app)).toBeVisible();
  await open(page);
  await saved(page);
  await expect(headline(page)).toHaveCount(0);
});
