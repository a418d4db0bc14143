import type { Page } from "@playwright/test";

import { button, expect, expectAccessible, headline, loadTables, open, plan, test as base, trySample } from "./support";
import { Host } from "./support/host";
import { Site } from "./support/server";
import { SMALL, tightTables } from "./support/tables";
import { saved, YARD } from "./support/yard";

/** `intranet` is a second origin, for the host page. */
const test = base.extend<{ intranet: Site }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  intranet: async ({}, use) => {
    const intranet = await Site.start();
    await use(intranet);
    intranet.stop();
  },
});

function configure(site: Site, config: string): void {
  site.alter = (path, content) => (path === "config.json" ? config : content);
}

function warnings(page: Page): string[] {
  const said: string[] = [];
  page.on("console", (message) => message.type() === "warning" && said.push(message.text()));
  return said;
}

test("a host of a listed origin loads, watches progress and takes the plan", async ({ page, site, intranet }) => {
  configure(site, JSON.stringify({ embedOrigins: [`${intranet.origin}/`] }));
  const host = await Host.open(page, intranet, site.url);
  await host.reply("ready");

  expect(await host.load("stock", SMALL)).toEqual([]);
  const plan = await host.plan(7, { method: "best", goal: "value", seconds: 5, seed: 1, workers: 2 });

  expect(plan).toMatchObject({ method: "best", goal: "value", status: "optimal", objective: 4, bound: 4, idle: [] });
  expect(plan.ingots.map(({ alloy, weight, composition }) => [alloy, weight, composition])).toEqual(
    Array(4).fill(["A356", 1000, { Si: 7 }]),
  );
  const kinds = new Set((await host.heard()).map(({ type }) => type.replace("ingot-blend/", "")));
  expect([...kinds]).toEqual(["ready", "loaded", "progress", "result"]);
  await expect(headline(host.app)).toContainText("4 ingots");
});

test("a host may send files, and need not wait between requests", async ({ page, site }) => {
  const host = await Host.open(page, site, site.url);
  await page.evaluate(({ inventory, alloys }) => {
    const files = { inventory: new File([inventory.replace("id,", "Lot,")], "yard.csv"), alloys: new File([alloys], "a.csv") };
    window[0]?.postMessage({ type: "ingot-blend/load", id: 1, ...files }, "*");
    window[0]?.postMessage({ type: "ingot-blend/plan", id: 2, options: { method: "vector" } }, "*");
  }, SMALL);
  expect((await host.reply("result", 2)).plan).toMatchObject({ method: "vector", objective: 4 });
});

const MAGNESIUM = "material,price,stock (kg),step (kg),Mg\nMagnesium,4,50,0.5,100\n";

test("a host sends materials, and plans for profit within a margin", async ({ page, site }) => {
  const host = await Host.open(page, site, site.url);
  await host.load(1, {
    inventory: "id,weight each (kg),pieces,cost each,Mg\nL,100,25,200,0\n",
    materials: MAGNESIUM,
    alloys: "alloy,value,weight min (kg),weight max (kg),Mg min,Mg max\nA,3000,1000,1010,0.25,0.65\n",
  });

  // Ten pieces need 2.51 kg to reach 0.25 %, and 3.51 kg to reach 0.35 %, a quarter of the way in.
  for (const [margin, Magnesium] of [[undefined, 3], [25, 4]] as const) {
    const plan = await host.plan(`margin ${margin}`, { goal: "profit", margin, effort: 100_000 });
    const [cost, weight] = [2000 + 4 * Magnesium, 1000 + Magnesium];
    expect(plan).toMatchObject({ goal: "profit", objective: 2 * (3000 - cost), margin: margin ?? 0 });
    expect(plan).toMatchObject({ units: { materials: "kg" }, idle: [{ pig: "L", count: 5 }] });
    expect(plan.ingots[0]).toMatchObject({ pigs: Array(10).fill("L"), materials: { Magnesium }, cost, charged: weight });
    expect(plan.ingots[0]?.room).toBeCloseTo((((100 * Magnesium) / weight - 0.25) / 0.4) * 100);
  }

  await host.load(2, SMALL);
  expect((await host.plan(3, {})).ingots.map(({ materials, cost }) => [materials, cost])).toEqual(Array(4).fill([{}, null]));
});

test("a host sends materials alone, and gets the cheapest charge", async ({ page, site }) => {
  const host = await Host.open(page, site, site.url);
  const alloys = "alloy,weight min (kg),weight max (kg),Mg min,ingots min\nA,1000,1000,0.3,1\n";
  await host.load(1, { materials: `${MAGNESIUM}Aluminium,2,,0.5,0\n`, alloys });
  const plan = await host.plan(2, { goal: "cost", effort: 100_000 });
  expect(plan.ingots).toMatchObject([{ pigs: [], materials: { Magnesium: 3, Aluminium: 997 }, cost: 2006 }]);
  await expect(headline(host.app)).toContainText("1 ingot");
});

test("a host's plan keeps the widest margin only when it asks", async ({ page, site }) => {
  const host = await Host.open(page, site, site.url);
  await host.load(1, SMALL);
  expect((await host.plan(2, {})).margin).toBe(0);
  await expect(button(host.app, "Options (1)")).toBeVisible();
  const { margin, objective } = await host.plan(3, { margin: "max", effort: 100_000, workers: 2 });
  expect([objective, Math.ceil(margin)]).toEqual([4, 50]);
});

test("stop gives the result so far", async ({ page, site }) => {
  const host = await Host.open(page, site, site.url);
  await host.load(1, tightTables(1000));
  await host.send("plan", 2, { options: { seconds: 600 } });
  await page.waitForFunction(() => window.heard.some((message) => "ingots" in message && message.ingots > 0));
  await host.send("plan", 3);
  expect((await host.reply("error", 3)).message).toContain("already being made");

  await host.send("stop", 4);

  const { plan } = await host.reply("result", 4);
  expect(plan.ingots.length).toBeGreaterThan(0);
  expect(plan.ingots.flatMap(({ pigs }) => pigs).length + plan.idle.length).toBe(1000);
  expect((await host.reply("result", 2)).plan).toEqual(plan);
});

test("stop straight after plan still gives a result", async ({ page, site }) => {
  const host = await Host.open(page, site, site.url);
  await host.load(1, tightTables(1000));
  await page.evaluate(() => {
    window[0]?.postMessage({ type: "ingot-blend/plan", id: 2, options: { seconds: 600 } }, "*");
    window[0]?.postMessage({ type: "ingot-blend/stop", id: 2 }, "*");
  });
  const { plan } = await host.reply("result", 2);
  expect(plan.status).toBe(plan.ingots.length === 0 ? "unknown" : "feasible");
});

test("anything wrong gets an error with the request's id, and changes nothing", async ({ page, site }) => {
  const host = await Host.open(page, site, site.url);
  let id = 0;
  const refused = async (kind: string, fields: object, message: RegExp) => {
    await host.send(kind, ++id, fields);
    expect((await host.reply("error", id)).message).toMatch(message);
  };
  await refused("stop", {}, /nothing to stop/);
  await refused("plan", {}, /ingot-blend\/load/);
  await host.load("good", SMALL);
  await refused("load", { inventory: 5, alloys: SMALL.alloys }, /"inventory" must be CSV text or a File/);
  await refused("load", { inventory: "id,weight,Si\nA,heavy,7\nB,500,7\n", alloys: SMALL.alloys }, /line 2/);
  await refused("load", { ...SMALL, alloys: SMALL.alloys.replaceAll("Si m", "Zn m") }, /Zn/);
  await refused("load", { ...SMALL, materials: 5 }, /"materials" must be CSV text or a File/);
  await refused("load", { ...SMALL, materials: "material,price,Si\nSilicon,-3,99\n" }, /line 2/);
  await refused("load", { alloys: SMALL.alloys }, /"inventory" must be CSV text or a File/);
  await refused("plan", { options: { margin: "wide" } }, /"margin" must be a number from 0 to 100, or "max"/);
  await refused("plan", { options: { margin: 60 } }, /margin/);
  await refused("plan", { options: { goal: "profit" } }, /cost|price/);
  await refused("plan", { options: { method: "magic" } }, /"method" must be one of best, /);
  await refused("plan", { options: { seconds: -1 } }, /"seconds" must be a number above 0/);
  await refused("plan", { options: { secs: 1 } }, /no option "secs"/);
  await refused("plan", { options: { goal: "cost" } }, /cost/);
  await refused("melt", {}, /no request "ingot-blend\/melt"/);

  expect((await host.plan("after", { effort: 1000 })).objective).toBe(4);
});

for (const [name, config] of Object.entries({
  "is not listed": '{"embedOrigins": ["https://intranet.example"]}',
  "only a wildcard would allow": '{"embedOrigins": ["*"]}',
  "a damaged config.json may have listed": '{"embedOrigins": [',
})) {
  test(`an origin that ${name} gets nothing, whatever the address says`, async ({ page, site, intranet }) => {
    configure(site, config);
    const said = warnings(page);
    const host = await Host.open(page, intranet, `${site.url}?embedOrigins=${intranet.origin}`);
    const refusals = () => said.filter((text) => text.includes(`{"embedOrigins": ["${intranet.origin}"]}`)).length;
    await expect.poll(refusals).toBe(1);

    await host.send("load", 1, SMALL);

    await expect.poll(refusals).toBe(2);
    await trySample(host.app);
    expect(await host.heard()).toEqual([]);
  });
}

test("only the parent is obeyed", async ({ page, site }) => {
  const host = await Host.open(page, site, site.url);
  await page.evaluate(() => document.body.append(document.createElement("iframe")));
  const sibling = page.frames()[2];
  await sibling?.evaluate((tables) => parent[0]?.postMessage({ type: "ingot-blend/load", id: 1, ...tables }, "*"), SMALL);

  await host.send("plan", 2);

  expect((await host.reply("error", 2)).message).toContain("ingot-blend/load");
});

test("a host neither receives nor overwrites the user's work", async ({ page, site }) => {
  const stock = /^Stock/;
  await open(page);
  await trySample(page);
  await expect(page.getByRole("link", { name: stock })).toContainText("60");
  await saved(page);

  let host = await Host.open(page, site, site.url);
  await expect(host.app.getByRole("link", { name: stock })).toHaveText("Stock");
  await loadTables(host.app, YARD.inventory + "\nR11,500,North,B,8,0.1", YARD.alloys);
  await plan(host.app);
  await saved(host.app);
  await host.send("plan", 1);
  await host.reply("error", 1);
  await host.load(2, SMALL);
  await host.plan(3, {});
  expect((await host.heard()).filter(({ type }) => type === "ingot-blend/result")).toHaveLength(1);

  host = await Host.open(page, site, site.url);
  await expect(host.app.getByRole("link", { name: stock })).toContainText("9");
  await open(page);
  await expect(page.getByRole("link", { name: stock })).toContainText("60");
});

test("a host does not receive a stock that the user put in place of its own", async ({ page, site }) => {
  const host = await Host.open(page, site, site.url);
  await host.load(1, SMALL);
  const own = { name: "own.csv", mimeType: "text/csv", buffer: Buffer.from("id,weight,Si\nMINE,1000,7\n") };
  await host.app.getByLabel("Inventory file", { exact: true }).setInputFiles(own);
  await expect(host.app.getByRole("link", { name: /^Stock/ })).toContainText("1");

  await host.send("plan", 2);

  expect((await host.reply("error", 2)).message).toContain("has changed");
});

test("works where storage throws, and says that work cannot be saved", async ({ page, site }) => {
  await page.addInitScript(() => {
    for (const name of ["indexedDB", "localStorage", "sessionStorage", "caches"]) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException("Access is denied", "SecurityError");
        },
      });
    }
  });
  const host = await Host.open(page, site, `${site.url}?compact`);
  await trySample(host.app);
  await expect(host.app.getByText(/cannot be saved/)).toBeVisible();
  await host.load(1, SMALL);
  expect((await host.plan(2, {})).objective).toBe(4);
});

test("compact mode fits 600 px on every screen, and follows the host's theme", async ({ page, site }) => {
  const host = await Host.open(page, site, `${site.url}?compact&theme=dark`);
  const root = host.app.locator("html");
  await expect(host.app.getByRole("heading", { name: "Ingot Blend" })).toBeHidden();
  await expect(root).toHaveCSS("color-scheme", "dark");
  await host.send("theme", 1, { theme: "light" });
  await expect(root).toHaveCSS("color-scheme", "light");

  await trySample(host.app);
  for (const screen of await host.app.locator("nav a").all()) {
    await screen.click();
    await expect(screen).toHaveAttribute("aria-current", "page");
    expect(await root.evaluate((html) => html.scrollWidth), await screen.innerText()).toBe(600);
  }
});

test("the example host page plans its stock", async ({ page }) => {
  await page.goto("embed/example.html");
  await button(page, "Send and plan").click();
  await expect(page.getByRole("status")).toHaveText("Ingots: 2 (optimal).");
  await expect(page.getByRole("listitem")).toHaveCount(2);
  await expectAccessible(page);
});
