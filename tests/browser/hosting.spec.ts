// Any static host. The server of every test is already a poor one: a subfolder, no headers, no type for .wasm.

import { button, download, expect, headline, loadTables, open, plan, test, trySample } from "./support";
import { SMALL } from "./support/tables";

test("plans over plain HTTP, and asks nothing of any other origin", async ({ page, context, site }) => {
  const address = site.url.replace("127.0.0.1", "plant.test");
  const origins = new Set<string>();
  context.on("request", (request) => origins.add(new URL(request.url()).origin));
  await open(page, address);
  expect(await page.evaluate(() => isSecureContext)).toBe(false);

  await loadTables(page, SMALL.inventory, SMALL.alloys);
  await plan(page);

  await expect(headline(page)).toContainText("4 ingots");
  expect([...origins]).toEqual([new URL(address).origin]);
});

test("a first plan does not download the workbook worker", async ({ page, site }) => {
  await open(page);
  await loadTables(page, SMALL.inventory, SMALL.alloys);
  await plan(page);
  expect(site.requests.filter((path) => path.includes("workbook"))).toEqual([]);
});

test("Reload and Back keep the screen", async ({ page }) => {
  const current = page.locator("nav [aria-current=page]");
  await open(page);
  await trySample(page);
  await page.getByRole("link", { name: /^Stock/ }).click();
  await page.getByRole("link", { name: /^Bedsheet/ }).click();

  await page.reload();
  await expect(current).toContainText("Bedsheet");
  await page.goBack();
  await expect(current).toContainText("Stock");
});

test("the policy allows no inline script, and the page has none", async ({ page, faults }) => {
  await open(page);
  const policy = await page.locator("meta[http-equiv=Content-Security-Policy]").getAttribute("content");
  expect(policy).toContain("default-src 'none'");
  expect(policy).not.toMatch(/'unsafe-|\*|https?:/);
  await expect(page.locator("script:not([src])")).toHaveCount(0);

  const ran = await page.evaluate(() => {
    document.body.append(Object.assign(document.createElement("script"), { text: "document.title = 'ran'" }));
    return document.title === "ran";
  });
  expect(ran).toBe(false);
  await expect.poll(() => faults.length).toBeGreaterThan(0);
  faults.length = 0;
});

test.describe("says what is wrong and what to do", () => {
  test("without WebAssembly", async ({ page }) => {
    await page.addInitScript(() => Reflect.deleteProperty(window, "WebAssembly"));
    await page.goto("./");
    await expect(page.getByRole("alert")).toContainText(/needs WebAssembly, .* Open it in a current version/);
  });

  test("without SIMD", async ({ page }) => {
    await page.addInitScript(() => (WebAssembly.validate = () => false));
    await page.goto("./");
    await expect(page.getByRole("alert")).toContainText(/needs WebAssembly SIMD, .* Open it in a current version/);
  });

  test("without JavaScript", async ({ browser, site }) => {
    const page = await browser.newPage({ javaScriptEnabled: false });
    await page.goto(site.url);
    await expect(page.getByText(/JavaScript is turned off/)).toBeVisible();
    await page.close();
  });

  test("when the server's policy blocks workers", async ({ page, site, faults }) => {
    site.headers = { "content-security-policy": "worker-src 'none'" };
    await open(page);
    await button(page, "Try the sample").click();
    await expect(page.getByRole("alert")).toContainText(/this browser blocked it. Try another browser/);
    faults.length = 0;
  });

  test("when the page's script is missing", async ({ page, site }) => {
    site.alter = (path, content) => (/app-.*\.js$/.test(path) ? null : content);
    await page.goto("./");
    await expect(page.getByText(/one of the app's files is missing.* copy its whole folder/s)).toBeVisible();
  });

  for (const kind of ["wasm", "css"]) {
    test(`when the page's .${kind} file is missing`, async ({ page, site }) => {
      const file = new RegExp(`assets/app-\\w+\\.${kind}`);
      site.alter = (path, content) => (file.test(path) ? null : content);
      await page.goto("./");
      await expect(page.getByRole("alert")).toContainText(file);
      await expect(page.getByRole("alert")).toContainText("copy its whole folder again");
    });
  }

  test("when the server sends a web page in place of a file", async ({ page, site }) => {
    site.alter = (path, content) => (path.endsWith(".wasm") ? "<!doctype html><title>Log in</title>" : content);
    await page.goto("./");
    await expect(page.getByRole("alert")).toContainText(/\.wasm is missing or could not be loaded \(it is damaged/);
  });

  test("when the solver is missing, and plans once it is back", async ({ page, site }) => {
    site.alter = (path, content) => (/worker-.*\.wasm$/.test(path) ? null : content);
    await open(page);
    await button(page, "Try the sample").click();
    await expect(page.getByRole("alert")).toContainText(/worker-\w+\.wasm is missing .*404.* send \.wasm files/);

    site.alter = (_, content) => content;
    await plan(page);
  });
});

test("the libraries' licence notices come with the app", async ({ page }) => {
  await open(page);
  await button(page, "Help").click();
  const notices = (await download(page, () => page.getByRole("link", { name: /^Licences/ }).click())).buffer.toString();
  for (const library of ["leptos", "rust_xlsxwriter", "encoding_rs", "xz-decompress"]) {
    expect(notices).toMatch(new RegExp(`^${library} [\\d.]+: .*MIT`, "m"));
  }
  expect(notices).toContain("Permission is hereby granted");
  expect(notices).not.toMatch(/^clap /m);
});
