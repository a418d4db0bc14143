// The longest task on the page's thread while a user works, from Chromium's own trace.

import type { Browser, Page } from "@playwright/test";

import type { Site } from "../../tests/browser/support/server";
import { type Case, drawCase } from "./cases";

/** Its times are in microseconds. */
interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  dur?: number;
  tdur?: number;
  args?: { name?: string };
}

type Step = [name: string, act: (page: Page) => Promise<unknown>];

async function traced(browser: Browser, page: Page, [name, act]: Step): Promise<string[]> {
  await browser.startTracing(page, { categories: ["toplevel"] });
  const start = performance.now();
  await act(page);
  const seconds = (performance.now() - start) / 1000;
  // Saving and the like follow an act, and count toward it.
  await page.waitForTimeout(1000);
  const { traceEvents } = JSON.parse((await browser.stopTracing()).toString()) as { traceEvents: TraceEvent[] };
  const thread = (event: TraceEvent) => `${event.pid} ${event.tid}`;
  const pages = new Set(traceEvents.filter((event) => event.args?.name === "CrRendererMain").map(thread));
  const tasks = traceEvents.filter((event) => event.name.endsWith("RunTask") && pages.has(thread(event)));
  if (tasks.length === 0) throw new Error("the trace has no task of the page's thread");
  const longest = (time: "dur" | "tdur") => tasks.reduce((most, task) => Math.max(most, task[time] ?? 0), 0) / 1000;
  return [name, seconds.toFixed(1), longest("tdur").toFixed(0), longest("dur").toFixed(0)];
}

// The steps find things by CSS. A search by role would itself be a long task.
const press = (page: Page, name: string) => page.locator(`header button:text-is("${name}")`).click();
const whenIdle = (page: Page) => page.locator('header button:text-is("Plan"):enabled').waitFor();

async function load(page: Page, { inventory, alloys }: Case): Promise<void> {
  await page.getByLabel("Alloys file", { exact: true }).setInputFiles(alloys);
  await page.getByLabel("Inventory file", { exact: true }).setInputFiles(inventory);
  await page.locator("main .banner", { hasText: "are ready" }).waitFor();
}

async function visit(page: Page, screen: string): Promise<void> {
  await page.locator(`nav a[href="#${screen}"]`).click();
  await page.locator(`nav a[href="#${screen}"][aria-current]`).waitFor();
  await page.locator("main .scroller tbody tr:not(.gap)").first().waitFor();
}

/** From top to bottom in twenty jumps, each of which draws every row anew. */
async function scroll(page: Page): Promise<void> {
  const table = page.locator("main .scroller").first();
  for (let jump = 1; jump <= 20; jump++) {
    await table.evaluate((scroller, share) => {
      scroller.scrollTop = share * scroller.scrollHeight;
      return new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
    }, jump / 20);
  }
}

async function search(page: Page, id: string): Promise<void> {
  await page.locator("main input[type=search]").pressSequentially(id);
  await page.locator("main tbody tr:not(.gap)", { hasText: id }).first().waitFor();
}

const sessions = (usual: Case, largest: Case): Step[][] => [
  [
    ["6,000 pigs: load", (page) => load(page, usual)],
    ["Plan, to the first ingots", (page) => press(page, "Plan").then(() => page.locator("main tbody th").first().waitFor())],
    ["Solving: scroll the plan", scroll],
    ["Solving: open and scroll the stock", (page) => visit(page, "stock").then(() => scroll(page))],
    ["Solving: open and scroll the bedsheet", (page) => visit(page, "bedsheet").then(() => scroll(page))],
    ["Back to the plan, and Stop", (page) => visit(page, "plan").then(() => press(page, "Stop")).then(() => whenIdle(page))],
  ],
  [
    ["100,000 pigs: load", (page) => load(page, largest)],
    ["Open the stock", (page) => visit(page, "stock")],
    ["Scroll it", scroll],
    ["Search it", (page) => search(page, "P98765")],
  ],
];

export async function longestTasks(browser: Browser, site: Site): Promise<string[][]> {
  const rows = [["Step", "Whole step, s", "Longest task, CPU ms", "Longest task, clock ms"]];
  for (const steps of sessions(drawCase("iron-6000"), drawCase("iron-100000"))) {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, serviceWorkers: "block" });
    page.setDefaultTimeout(120_000);
    await page.goto(site.url);
    await allowTenMinutes(page);
    for (const step of steps) rows.push(await traced(browser, page, step));
    await page.close();
  }
  return rows;
}

/** So that the solve outlasts the steps, which pressing Stop then confirms. */
async function allowTenMinutes(page: Page): Promise<void> {
  await press(page, "Options");
  await page.locator("#seconds").fill("600");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Escape");
}
