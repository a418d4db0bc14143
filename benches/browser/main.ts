// Run by scripts/bench-browser, with the command line's path and the names of the tables to make.

import { readFileSync, writeFileSync } from "node:fs";

import { chromium } from "@playwright/test";

import { chromiumOptions } from "../../tests/browser/support/browsers";
import { Site } from "../../tests/browser/support/server";
import { longestTasks } from "./tasks";
import { workerAgainstNative } from "./worker";

const DOCUMENT = "docs/benchmarks.md";

/** Replaces what stands between the document's two marks for this name. */
function publish(name: string, [heading = [], ...rows]: string[][]): void {
  const rule = heading.map((_, column) => (column === 0 ? "---" : "--:"));
  const table = [heading, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
  console.log(`\n${table}`);
  const marks = new RegExp(`(<!-- ${name} -->).*(<!-- /${name} -->)`, "s");
  writeFileSync(DOCUMENT, readFileSync(DOCUMENT, "utf8").replace(marks, `$1\n\n${table}\n\n$2`));
}

const [program = "", ...asked] = process.argv.slice(2);
const wanted = (name: string) => asked.length === 0 || asked.includes(name);
const site = await Site.start();
const browser = await chromium.launch(chromiumOptions());
try {
  if (wanted("worker")) publish("worker", await workerAgainstNative(browser, site, program));
  if (wanted("tasks")) publish("tasks", await longestTasks(browser, site));
} finally {
  await browser.close();
  site.stop();
}
