import { defineConfig } from "@playwright/test";

import { chromiumOptions } from "./tests/browser/support/browsers";

export default defineConfig({
  testDir: "tests/browser",
  outputDir: "target/browser-tests",
  forbidOnly: Boolean(process.env.CI),
  // The app's own workers use the spare cores.
  workers: 1,
  reporter: "list",
  // Generous, because no test is a test of speed.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: {
    viewport: { width: 1366, height: 768 },
    actionTimeout: 30_000,
    screenshot: "only-on-failure",
    launchOptions: chromiumOptions(),
  },
});
