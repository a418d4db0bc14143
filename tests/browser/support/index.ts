// What every spec imports. Each test gets its own server, and fails if the page throws, panics or breaks its policy.

import { readFile } from "node:fs/promises";

import { AxeBuilder } from "@axe-core/playwright";
import { test as base, expect, type FrameLocator, type Locator, type Page } from "@playwright/test";

import { Site } from "./server";

export { expect };

/** The app, in its own tab or in a frame. */
export type App = Page | FrameLocator;

/** CSV text, or a file. */
export type Table = string | { name: string; buffer: Buffer };

interface Fixtures {
  site: Site;
  /** A test that provokes a fault empties this before it ends. */
  faults: string[];
}

export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  site: async ({}, use) => {
    const site = await Site.start();
    await use(site);
    site.stop();
  },
  baseURL: async ({ site }, use) => {
    await use(site.url);
  },
  serviceWorkers: "block",
  faults: [
    async ({ context }, use) => {
      const faults: string[] = [];
      context.on("weberror", (fault) => faults.push(fault.error().message));
      context.on("console", (message) => {
        if (/Content.Security.Policy|panicked/.test(message.text())) faults.push(message.text());
      });
      await use(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

/** Opens the app, at a screen such as "#/stock" if one is given, and waits until it has started. */
export async function open(page: Page, address = "./"): Promise<void> {
  await page.goto(address);
  await expect(page.locator("#starting")).toHaveCount(0);
}

export async function chooseFile(app: App, label: string, table: Table): Promise<void> {
  const file = typeof table === "string" ? { name: "table.csv", buffer: Buffer.from(table) } : table;
  await app.getByLabel(label, { exact: true }).setInputFiles({ ...file, mimeType: "application/octet-stream" });
}

export async function loadTables(app: App, inventory: Table, alloys: Table): Promise<void> {
  await chooseFile(app, "Inventory file", inventory);
  await chooseFile(app, "Alloys file", alloys);
}

export function button(app: App, name: string | RegExp): Locator {
  return app.getByRole("button", { name, exact: true });
}

/** The plan's headline, once it shows a count. */
export function headline(app: App): Locator {
  return app.getByRole("status").filter({ hasText: /^\s*[\d,]+ ingot/ });
}

/** Waits until a run has shown a plan and ended. */
export async function planned(app: App): Promise<void> {
  await expect(headline(app)).toBeVisible();
  await expect(button(app, "Plan")).toBeEnabled();
}

export async function plan(app: App, method?: string): Promise<void> {
  if (method) await app.getByLabel("Method", { exact: true }).selectOption({ label: method });
  await button(app, "Plan").click();
  await planned(app);
}

/** For a test whose plan rests on the goal's tie-breaks, which the widest margin would go before. */
export async function keepNoMargin(page: Page): Promise<void> {
  await button(page, /^Options/).click();
  await page.getByLabel("Margin", { exact: true }).selectOption("none");
  await page.keyboard.press("Escape");
}

export async function trySample(app: App): Promise<void> {
  await button(app, "Try the sample").click();
  await planned(app);
}

/** The file that `act` makes the page save. */
export async function download(page: Page, act: () => Promise<unknown>): Promise<{ name: string; buffer: Buffer }> {
  const [saved] = await Promise.all([page.waitForEvent("download"), act()]);
  return { name: saved.suggestedFilename(), buffer: await readFile(await saved.path()) };
}

async function inBothThemes(page: Page, act: (theme: string) => Promise<unknown>): Promise<void> {
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await act(colorScheme);
  }
}

/** No serious or critical finding from axe-core, light or dark, and no sideways scrolling of the page. */
export async function expectAccessible(page: Page): Promise<void> {
  await inBothThemes(page, async (theme) => {
    const { violations } = await new AxeBuilder({ page }).analyze();
    const findings = violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary ?? ""}`));
    expect(findings, `axe-core, ${theme}`).toEqual([]);
  });
  const overflow = await page.locator("html").evaluate((root) => root.scrollWidth - root.clientWidth);
  expect(overflow, "sideways scrolling").toBe(0);
}

/** Writes target/screenshots/NAME-light.png and NAME-dark.png. */
export async function screenshots(page: Page, name: string): Promise<void> {
  await inBothThemes(page, (theme) => page.screenshot({ path: `target/screenshots/${name}-${theme}.png` }));
}
