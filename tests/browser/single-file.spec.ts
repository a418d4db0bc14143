// dist/ingot-blend.html, which needs scripts/build, or scripts/build-quick --offline.

import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { button, download, expect, headline, loadTables, open, plan, test, trySample } from "./support";
import { exportWorkbook, visitEveryScreen } from "./support/journeys";
import { DIST } from "./support/server";
import { SMALL } from "./support/tables";
import { saved } from "./support/yard";

test("downloaded and opened from a disk, it uploads, solves in workers and exports", async ({ page, context }, info) => {
  await open(page);
  const copy = await download(page, () => page.getByRole("link", { name: /one file/ }).click());
  const path = info.outputPath("my copy (1).html");
  writeFileSync(path, copy.buffer);
  await context.setOffline(true);
  const fetched: string[] = [];
  page.on("request", (request) => /^(blob|data):/.test(request.url()) || fetched.push(request.url()));

  await open(page, pathToFileURL(path).href);
  await expect(page.getByRole("link", { name: /one file/ })).toBeHidden();
  await loadTables(page, SMALL.inventory, SMALL.alloys);
  await plan(page);

  await expect(headline(page)).toContainText("4 ingots");
  expect(page.workers().length).toBeGreaterThan(0);
  await exportWorkbook(page);
  await visitEveryScreen(page);
  expect(fetched).toEqual([pathToFileURL(path).href]);
});

test("index.html on a shared drive leads to it", async ({ page }) => {
  await page.goto(pathToFileURL(join(DIST, "index.html")).href, { waitUntil: "commit" });
  await trySample(page);
  expect(page.url()).toContain("/ingot-blend.html");
});

test("two copies on one drive keep their own work, and each holds the licence notices", async ({ page }, info) => {
  const [first = "", second = ""] = ["plant-a.html", "plant-b.html"].map((name) => {
    copyFileSync(join(DIST, "ingot-blend.html"), info.outputPath(name));
    return pathToFileURL(info.outputPath(name)).href;
  });
  await open(page, first);
  await loadTables(page, SMALL.inventory, SMALL.alloys);
  await plan(page);
  await saved(page);

  await open(page, second);
  await saved(page);
  await expect(headline(page)).toHaveCount(0);
  await button(page, "Help").click();
  const notices = await download(page, () => page.getByRole("link", { name: /^Licences/ }).click());
  expect(notices.buffer.toString()).toContain("Permission is hereby granted");
  await open(page, first);
  await expect(headline(page)).toContainText("4 ingots");
});
