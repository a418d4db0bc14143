// Steps that reach every screen, and the worker that is downloaded on demand.

import type { Page } from "@playwright/test";

import { download, expect } from ".";

export async function visitEveryScreen(page: Page): Promise<void> {
  for (const screen of await page.getByRole("navigation", { name: "Screens" }).getByRole("link").all()) {
    await screen.click();
    await expect(screen).toHaveAttribute("aria-current", "page");
    await expect(page.locator("main .screen")).toBeVisible();
  }
  await expect(page.locator(".messages .error")).toHaveCount(0);
}

export async function exportWorkbook(page: Page): Promise<void> {
  await page.getByText("Export", { exact: true }).click();
  const workbook = await download(page, () => page.getByRole("button", { name: "Everything as XLSX" }).click());
  expect(workbook.name).toMatch(/\.xlsx$/);
  expect(workbook.buffer.toString("latin1")).toMatch(/^PK.*xl\/workbook\.xml/s);
}
