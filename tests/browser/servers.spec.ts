// The set-ups that docs/deployment.md gives: nginx's on a real nginx, and IIS's against the files to be served.

import { spawn } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";

import { expect, headline, loadTables, open, plan, test as base } from "./support";
import { nginxPath } from "./support/browsers";
import { DIST, freePort } from "./support/server";
import { SMALL } from "./support/tables";
import { saved } from "./support/yard";

const GUIDE = readFileSync("docs/deployment.md", "utf8");

const snippet = (language: string) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "s").exec(GUIDE)?.[1] ?? "";

const test = base.extend<{ nginx: { url: string; stop: () => void } }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  nginx: async ({}, use) => {
    const [folder, port] = [mkdtempSync(join(tmpdir(), "ingot-blend-nginx-")), await freePort()];
    cpSync(DIST, join(folder, "ingot-blend"), { recursive: true });
    const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${kind};`);
    writeFileSync(
      join(folder, "nginx.conf"),
      `daemon off; master_process off; pid nginx.pid; events {}
      http {
        include /etc/nginx/mime.types; access_log off; ${temporary.join(" ")}
        server { listen 127.0.0.1:${port}; ${snippet("nginx").replaceAll("/var/www", folder)} }
      }`,
    );
    const server = spawn(nginxPath(), ["-p", folder, "-c", "nginx.conf", "-e", "stderr"], { stdio: "inherit" });
    const url = `http://127.0.0.1:${port}/ingot-blend/`;
    await expect(() => fetch(url)).toPass({ timeout: 30_000 });
    await use({ url, stop: () => server.kill() });
    server.kill();
    rmSync(folder, { recursive: true });
  },
});

test.skip(process.platform !== "linux", "It takes nginx's types from where Linux keeps them");
test.use({ serviceWorkers: "allow" });

test("on nginx it is compressed and cached as the guide says, installs and plans", async ({ page, request, nginx }) => {
  const index = await request.get(nginx.url);
  expect(index.headers()["cache-control"]).toBe("no-cache");
  expect((await request.get(`${nginx.url}service-worker.js`)).headers()["cache-control"]).toBe("no-cache");
  const assets = (await index.text()).match(/assets\/app-\w+\.\w+/g) ?? [];
  expect(assets).toHaveLength(2);
  for (const asset of assets) {
    const headers = (await request.get(nginx.url + asset)).headers();
    expect(headers).toMatchObject({ "content-encoding": "gzip", "cache-control": "max-age=315360000" });
  }

  await open(page, nginx.url);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await open(page, nginx.url);
  await loadTables(page, SMALL.inventory, SMALL.alloys);
  await plan(page);
  await saved(page);
  nginx.stop();
  await page.reload();
  await expect(headline(page)).toContainText("4 ingots");
});

test("the IIS set-up names each kind of file that an old IIS does not know", () => {
  const known = ["", ".html", ".css", ".js", ".png", ".txt", ".ts"];
  const kinds = new Set(readdirSync(DIST, { recursive: true, encoding: "utf8" }).map((path) => extname(path)));
  const mapped = [...snippet("xml").matchAll(/mimeMap fileExtension="(.*?)"/g)].map(([, kind]) => kind);
  expect(mapped.sort()).toEqual([...kinds].filter((kind) => !known.includes(kind)).sort());
});
