// The pool of solvers: progress, Stop, and a crash.

import type { Page } from "@playwright/test";

import { button, expect, headline, loadTables, open, plan, planned, test, trySample } from "./support";
import { tightTables } from "./support/tables";

async function startLongRun(page: Page, cores: number): Promise<void> {
  await page.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }), cores);
  await open(page);
  const { inventory, alloys } = tightTables(600);
  await loadTables(page, inventory, alloys);
  await button(page, "Options").click();
  await page.getByLabel("Time (s)").fill("3600");
  await button(page, "Plan").click();
  await expect(headline(page)).toBeVisible();
}

test("a pool shows its progress, and Stop keeps the best so far", async ({ page }) => {
  await startLongRun(page, 4);
  expect(page.workers()).toHaveLength(3);
  await expect(page.getByRole("progressbar")).toBeVisible();
  await expect(button(page, "Plan")).toBeDisabled();
  const shown = parseInt(await headline(page).innerText());
  expect(shown).toBeGreaterThan(0);

  await button(page, "Stop").click();
  await planned(page);
  expect(parseInt(await headline(page).innerText())).toBeGreaterThanOrEqual(shown);
  await expect(button(page, "Pin ingot 1")).toBeEnabled();
  // One may stay, to explain the idle pigs.
  await expect.poll(() => page.workers().length).toBeLessThan(2);
});

test("a change to the data ends the run", async ({ page }) => {
  await startLongRun(page, 2);
  // Takes back the time limit, then the last table.
  await button(page, "Undo").click();
  await button(page, "Undo").click();
  await expect(page.getByRole("alert")).toContainText("planning stopped");
  await expect(button(page, "Plan")).toBeEnabled();
});

test("a worker's crash is a message, with the work still there", async ({ page }) => {
  await open(page);
  await trySample(page);
  const before = await headline(page).innerText();
  const mend = await page.evaluateHandle(() => {
    const sound = Object.getOwnPropertyDescriptors(Worker.prototype).postMessage;
    const garble = function (this: Worker, message: unknown, ...rest: unknown[]) {
      const sent = message instanceof Uint8Array ? new Uint8Array([99]) : message;
      Reflect.apply(sound.value as () => void, this, [sent, ...rest]);
    };
    Object.defineProperty(Worker.prototype, "postMessage", { value: garble });
    return () => Object.defineProperty(Worker.prototype, "postMessage", sound);
  });
  await button(page, "Plan").click();
  await expect(page.getByRole("alert")).toContainText("The background worker crashed");
  await expect(headline(page)).toHaveText(before);

  await mend.evaluate((restore) => void restore());
  await plan(page);
  await expect(page.getByRole("alert")).toHaveCount(0);
});
