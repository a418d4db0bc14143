import { readFile } from "node:fs/promises";

import type { Page } from "@playwright/test";

import { button, chooseFile, download, expect, expectAccessible, headline, open, test } from "./support";
import { choose, planYard, saved } from "./support/yard";

const FIXTURE = await readFile("tests/fixtures/project-format-1.json", "utf8");
const NEWER = FIXTURE.replace('"version": 1', '"version": 2');
const CUT = FIXTURE.slice(0, 900);

/** The browser's copy of the work, after replacing it if a text is given. */
function stored(page: Page, text?: string): Promise<string> {
  return page.evaluate(async (text) => {
    const answer = <T>(request: IDBRequest<T>) =>
      new Promise<T>((resolve) => request.addEventListener("success", () => { resolve(request.result); }));
    const store = (await answer(indexedDB.open("ingot-blend"))).transaction("work", "readwrite").objectStore("work");
    if (text !== undefined) store.put(new Blob([text]), "own");
    return ((await answer(store.get("own"))) as Blob).text();
  }, text);
}

test("the plan and its proof are there after a reload, and after a crash", async ({ page, context }) => {
  await planYard(page);
  const answer = await headline(page).innerText();
  expect(answer).toContain("No plan can");
  await saved(page);
  await page.reload();
  await expect(headline(page)).toHaveText(answer);

  await button(page, "Melted: ingot 1").click();
  await expect(headline(page)).toContainText("2 ingots");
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
  expect(file.name).toMatch(/^project-\d{4}-\d\d-\d\d\.ingot-blend\.json$/);
  await choose(page, "Project", "Start afresh");
  await expectAccessible(page);
  await button(page, "Clear everything").click();
  await expect(button(page, "Try the sample")).toBeVisible();
  await chooseFile(page, "Project file", file);
  await expect(headline(page)).toContainText("3 ingots");
  await saved(page);

  for (const [text, cause] of [[NEWER, "saved by a newer Ingot Blend"], [CUT, "is damaged: it is cut short"]] as const) {
    await chooseFile(page, "Project file", { name: "other.json", buffer: Buffer.from(text) });
    await expect(page.getByRole("alert")).toContainText(cause);
    await expect(headline(page)).toContainText("3 ingots");
  }
  expect(await stored(page)).toBe(file.buffer.toString());
});

for (const [kind, text] of [["newer", NEWER], ["damaged", CUT]] as const) {
  test(`${kind} saved work is left alone until the user discards it`, async ({ page }) => {
    await open(page);
    await saved(page);
    await stored(page, text);
    await planYard(page);
    await expect(page.getByLabel("Saved work")).toContainText(kind);
    await expectAccessible(page);
    expect(await stored(page)).toBe(text);
    expect((await download(page, () => button(page, "Download it").click())).buffer.toString()).toBe(text);
    await button(page, "Discard it").click();
    await saved(page);
    expect(await stored(page)).toContain('"R10"');
  });
}

test("full storage keeps the last copy, and saving resumes when there is room", async ({ page, context, site }) => {
  const session = await context.newCDPSession(page);
  await session.send("Storage.overrideQuotaForOrigin", { origin: site.origin, quotaSize: 200_000 });
  await planYard(page);
  await saved(page);
  const before = await stored(page);
  const rows = Array.from({ length: 8000 }, (_, pig) => `N${pig},500,7,0.1`);
  await chooseFile(page, "Inventory file", ["id,weight (kg),Si (%),Fe (%)", ...rows].join("\n"));
  await expect(page.getByLabel("Saved work")).toContainText("storage is full");
  expect(await stored(page)).toBe(before);
  expect((await download(page, () => button(page, "Save to a file").click())).buffer.toString()).toContain('"N7999"');

  await button(page, "Undo").click();
  await button(page, "Pin ingot 1").click();
  await saved(page);
  await expect(page.getByLabel("Saved work")).toBeEmpty();
});

test("where storage throws, the page works and says that it cannot save", async ({ page }) => {
  await page.addInitScript(() => {
    Object.defineProperty(window, "indexedDB", {
      get() {
        throw new DOMException("denied", "SecurityError");
      },
    });
  });
  await planYard(page);
  await expect(page.getByLabel("Saved work")).toContainText("cannot be saved");
});

test("a second tab saves nothing until it takes over", async ({ page, context }) => {
  await planYard(page);
  await saved(page);
  const before = await stored(page);
  const second = await context.newPage();
  await open(second);
  await expect(second.getByLabel("Saved work")).toContainText("open in another tab");
  await button(second, "Melted: ingot 1").click();
  await expect(headline(second)).toContainText("2 ingots");
  expect(await stored(page)).toBe(before);

  await button(second, "Carry on in this tab").click();
  await expect(headline(second)).toContainText("3 ingots");
  await expect(page.getByLabel("Saved work")).toContainText("open in another tab");
  await button(second, "Undo").click();
  await expect.poll(() => stored(page)).toContain('"chemistry"');
});

test("a tab that did not hear of another still overwrites nothing", async ({ page, context }) => {
  await context.addInitScript(() => Object.defineProperty(window, "BroadcastChannel", { value: undefined }));
  await planYard(page);
  await saved(page);
  const second = await context.newPage();
  await open(second);
  await button(second, "Melted: ingot 1").click();
  await expect.poll(() => stored(page)).toContain('"chemistry"');

  await button(page, "Pin ingot 2").click();
  await expect(page.getByLabel("Saved work")).toContainText("open in another tab");
  expect(await stored(page)).toContain('"chemistry"');
});
