// One seed and one effort, in a web worker and natively: the plans must be the same, and the times close.

import { deepStrictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

import type { Browser } from "@playwright/test";

import { Host } from "../../tests/browser/support/host";
import type { Site } from "../../tests/browser/support/server";
import type { Method, Plan } from "../../web/embed/messages";
import { drawCase } from "./cases";

const RUNS: [string, Method][] = [
  ["iron-600", "best"],
  ["iron-6000", "best"],
  ["lean-240", "best"],
  ["potline-300", "best"],
  ["foundry-200", "best"],
  ["planted-200", "best"],
  ["iron-6000", "lawler-bell"],
];
const [SEED, EFFORT, REPEATS] = [1, 200_000, 5];

export async function workerAgainstNative(browser: Browser, site: Site, program: string): Promise<string[][]> {
  const rows = [["Case", "Method", "Native, s", "Worker, s", "Ratio"]];
  const host = await Host.open(await browser.newPage({ serviceWorkers: "block" }), site, site.url);
  let id = 0;
  for (const [name, method] of RUNS) {
    const { inventory, alloys } = drawCase(name);
    await host.load(++id, { inventory: readFileSync(inventory, "utf8"), alloys: readFileSync(alloys, "utf8") });
    const command = ["plan", inventory, "--alloys", alloys, "--json"];
    command.push(`--method=${method}`, `--seed=${SEED}`, `--effort=${EFFORT}`);
    let [native, worker] = [Infinity, Infinity];
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      const inWorker = await host.plan(++id, { method, seed: SEED, effort: EFFORT, workers: 1 });
      const natively = JSON.parse(spawnSync(program, command, { encoding: "utf8", maxBuffer: 1e8 }).stdout) as Plan;
      deepStrictEqual(inWorker.ingots, natively.ingots, `${name}, ${method}: the plans differ`);
      [native, worker] = [Math.min(native, natively.seconds), Math.min(worker, inWorker.seconds)];
    }
    rows.push([name, method, ...[native, worker, worker / native].map((figure) => figure.toFixed(2))]);
  }
  await host.page.close();
  return rows;
}
