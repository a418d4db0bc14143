// The open project is saved as it changes, and the page never says so when it is not.

import { readFileSync } from "node:fs";
import { join } from "node:path";

import { button, chooseFile, download, expect, expectAccessible, headline, loadTables, open, test } from "./support";
import { DIST } from "./support/server";
import { DATABASE, FORMAT_1, holdsOn, saveAsFirstVersion, stored, switchTo } from "./support/storage";
import { tightTables } from "./support/tables";
import { choose, expectMelts, melt, planYard, saved, stockRow, visit } from "./support/yard";

const NEWER = FORMAT_1.replace('"version": 1', '"version": 99');
const CUT = FORMAT_1.slice(0, 900);

test("the plan and its proof are there after a reload, and after a crash", async ({ page, context }) => {
  await planYard(page);
  const answer = await headline(page).innerText();
  expect(answer).toContain("No plan can");
  await saved(page);
  await page.reload();
  await expect(headline(page)).toHaveText(answer);

  await melt(page, 1);
  await saved(page);
  const session = await context.newCDPSession(page);
  session.send("Page.crash").catch(() => undefined);
  await page.waitForEvent("crash");
  const next = await context.newPage();
  await open(next);
  await expect(headline(next)).toContainText("2 ingots from 4 of 6 pigs");
});

test("a saved file opens again, and a newer or damaged one changes nothing", async ({ page }) => {
  await planYard(page);
  const file = await download(page, () => choose(page, "Project", "Save"));
  expect(file.name).toMatch(/^My-stock-\d{4}-\d\d-\d\d\.ingot-blend\.json$/);
  await choose(page, "Project", "New project");
  await expect(button(page, "Try the sample")).toBeVisible();
  await chooseFile(page, "Project file", file);
  await expect(headline(page)).toContainText("3 ingots");
  await saved(page);

  for (const [text, cause] of [[NEWER, "saved by a newer Ingot Blend"], [CUT, "is damaged: it is cut short"]] as const) {
    await chooseFile(page, "Project file", { name: "other.json", buffer: Buffer.from(text) });
    await expect(page.getByRole("alert")).toContainText(cause);
    await expect(headline(page)).toContainText("3 ingots");
  }
  expect(await stored(page, file.name.replace(".ingot-blend.json", ""))).toBe(file.buffer.toString());
  expect((await download(page, () => choose(page, "Project", "Save"))).name).toBe(file.name);
});

for (const [kind, text] of [["newer", NEWER], ["damaged", CUT]] as const) {
  test(`${kind} saved work is left alone, and new work is saved beside it`, async ({ page }) => {
    await planYard(page);
    await saved(page);
    await stored(page, "My stock", text);
    await planYard(page);
    await expect(page.getByLabel("Saved work")).toContainText(kind);
    await expectAccessible(page);
    await saved(page);
    expect(await stored(page, "My stock")).toBe(text);
    expect(await stored(page, "My stock (2)")).toContain('"R10"');
    expect((await download(page, () => button(page, "Download it").click())).buffer.toString()).toBe(text);
  });
}

test("when a part of the app does not download, the work waits for Try again", async ({ page, site }) => {
  await planYard(page);
  await saved(page);
  site.alter = (path, content) => (/workbook.*wasm/.test(path) ? null : content);
  await page.reload();
  const notice = page.getByLabel("Saved work");
  await expect(notice).toContainText(/could not be opened just now.*Your work is safe/);
  await expect(notice).not.toContainText(/damaged|unreadable|discard/i);

  site.alter = (_, content) => content;
  await button(page, "Try again").click();
  await expect(headline(page)).toContainText("3 ingots");
  await expect(notice).toBeEmpty();
});

test("full storage keeps the last copy, and saving resumes when there is room", async ({ page, context, site }) => {
  const session = await context.newCDPSession(page);
  await session.send("Storage.overrideQuotaForOrigin", { origin: site.origin, quotaSize: 400_000 });
  await planYard(page);
  await saved(page);
  const before = await stored(page, "My stock");
  const rows = Array.from({ length: 8000 }, (_, pig) => `N${pig},500,7,0.1`);
  await chooseFile(page, "Inventory file", ["id,weight (kg),Si (%),Fe (%)", ...rows].join("\n"));
  await expect(page.getByLabel("Saved work")).toContainText("storage is full");
  expect(await stored(page, "My stock")).toBe(before);
  expect((await download(page, () => button(page, "Save to a file").click())).buffer.toString()).toContain('"N7999"');

  await button(page, "Undo").click();
  await button(page, "Pin ingot 1").click();
  await saved(page);
  await expect(page.getByLabel("Saved work")).toBeEmpty();
});

test("where storage throws, the page says so, on the tickets too, and keeps its projects", async ({ page }) => {
  await page.addInitScript(() => {
    Object.defineProperty(window, "indexedDB", {
      get() {
        throw new DOMException("denied", "SecurityError");
      },
    });
  });
  await planYard(page);
  await melt(page, 1);
  await choose(page, "Project", "New project");
  await expect(button(page, "Try the sample")).toBeVisible();
  expect(await holdsOn(page)).toBe(true);
  await switchTo(page, "My stock");
  await expectMelts(page, [1]);
  await button(page, "Print tickets").click();
  await expect(page.getByText(/cannot be saved/)).toBeVisible();
});

test("after storage is cleared the page says so, and saves the open project again", async ({ page, context, site }) => {
  await planYard(page);
  await melt(page, 1);
  await saved(page);
  const session = await context.newCDPSession(page);
  await session.send("Storage.clearDataForOrigin", { origin: site.origin, storageTypes: "indexeddb" });
  await expect(page.getByLabel("Messages")).toContainText("had gone from the browser’s storage");
  await saved(page);
  await page.reload();
  await expectMelts(page, [1]);
});

test("a later version may change the storage, and this tab then stops saying saved", async ({ page }) => {
  await planYard(page);
  await saved(page);
  await page.evaluate((name) => new Promise((done) => (indexedDB.open(name, 2).onsuccess = () => done(null))), DATABASE);
  await expect(page.getByLabel("Saved work")).toContainText("A newer Ingot Blend");
  await expect(page.getByText("Changes are not saved in this browser.")).toBeAttached();
  expect(await holdsOn(page)).toBe(true);
});

test("it asks for persistent storage once there is work of the user's own", async ({ page }) => {
  await page.addInitScript(() => {
    navigator.storage.persist = () => Promise.resolve(document.documentElement.toggleAttribute("data-asked", true));
  });
  await open(page);
  await saved(page);
  await expect(page.locator("html[data-asked]")).toHaveCount(0);
  await planYard(page);
  await expect(page.locator("html[data-asked]")).toHaveCount(1);
});

test("a half-typed cell counts as unsaved", async ({ page }) => {
  await planYard(page);
  await visit(page, "Stock");
  await saved(page);
  expect(await holdsOn(page)).toBe(false);
  await stockRow(page, "R2").getByText("505").click();
  await page.keyboard.type("51");
  await expect(page.getByText("The cell that you are typing in is not saved yet.")).toBeAttached();
  expect(await holdsOn(page)).toBe(true);
  await page.keyboard.press("Escape");
  await saved(page);
  expect(await holdsOn(page)).toBe(false);
});

test("a running plan counts as unsaved, and stays with its project", async ({ page }) => {
  await open(page);
  const { inventory, alloys } = tightTables(600);
  await loadTables(page, inventory, alloys);
  await button(page, "Options").click();
  await page.getByLabel("Time (s)").fill("3600");
  await button(page, "Plan").click();
  await expect(headline(page)).toBeVisible();
  await expect(page.getByText("The plan being made is not saved yet.")).toBeAttached();
  expect(await holdsOn(page)).toBe(true);

  await choose(page, "Project", "New project");
  await expect(button(page, "Try the sample")).toBeVisible();
  await switchTo(page, "My stock");
  await expect(headline(page)).toBeVisible();
});

test("each copy on an origin has its own work, and finds what version 0.1 saved", async ({ page, site }) => {
  const second = "/plant-b/";
  site.alter = (path, content) =>
    path.startsWith(second) ? readFileSync(join(DIST, path.slice(second.length))) : content;
  await saveAsFirstVersion(page, site, FORMAT_1);
  const whole = async (address: string) => {
    await open(page, address);
    await expect(headline(page)).toBeVisible();
    return (await download(page, () => choose(page, "Project", "Save"))).buffer.toString();
  };
  const found = await whole("./");
  await chooseFile(page, "Project file", { name: "fixture.json", buffer: Buffer.from(FORMAT_1) });
  await saved(page);
  await expect.poll(() => stored(page, "fixture")).toBe(found);
  await choose(page, "Project", "Projects and snapshots…");
  await button(page, "Delete My stock").click();
  await button(page, "Delete fixture").click();
  await expect(page.getByRole("table", { name: "Projects" })).toBeHidden();

  expect(await whole(`${second}index.html`)).toBe(found);
  await open(page);
  await saved(page);
  await expect(button(page, "Try the sample")).toBeVisible();
});

test("what a tab of version 0.1 saves after the update is found too", async ({ page, site }) => {
  await planYard(page);
  await saved(page);
  await saveAsFirstVersion(page, site, FORMAT_1);
  await open(page);
  await expect(headline(page)).toContainText("3 ingots");
  await expect(page.getByLabel("Messages")).toContainText("version 0.1 last saved is under Project");
  await switchTo(page, "Saved by version 0.1");
  expect(await stored(page, "Saved by version 0.1")).toBe(FORMAT_1);
});
