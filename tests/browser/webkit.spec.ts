// The main path and saving in WebKitGTK, which has Safari's engine.

import { test } from "@playwright/test";

import { expectMeltKept, meltAndSave, saveOften, switchProjects, uploadAndPlan } from "./support/main-path";
import { Site } from "./support/server";
import { WebKit } from "./support/webkit";

test.skip(process.platform !== "linux", "WebKitGTK's driver is for Linux");

test("WebKit uploads and plans, and keeps a melt over a reload and a switch of project", async () => {
  const [site, webkit] = [await Site.start(), new WebKit()];
  try {
    await webkit.start();
    await webkit.goto(site.url);
    await uploadAndPlan(webkit);
    await meltAndSave(webkit);
    await saveOften(webkit);
    await webkit.reload();
    await expectMeltKept(webkit);
    await switchProjects(webkit);
    await expectMeltKept(webkit);
    // Unlike a reload, this leaves the first page frozen for the Back button.
    await webkit.goto(site.url);
    await expectMeltKept(webkit);
    await saveOften(webkit);
  } finally {
    await webkit.stop();
    site.stop();
  }
});
