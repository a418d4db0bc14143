// Trunk's last step: turns the three compiled programs in its staging folder into the app that is deployed.

import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";

import { LICENCES, type OfflineRelease, type PageRelease } from "../release";
import { fill, SINGLE_FILE } from "../single-file";
import { bundle } from "./bundle";
import { servedPage, singleFileTemplate } from "./html";
import { licenceNotices } from "./licences";
import { sha256, Site } from "./site";
import { pack } from "./wasm";

const folder = process.env.TRUNK_STAGING_DIR;
if (!folder) throw new Error("Trunk runs this script: use `trunk build`, scripts/build or scripts/build-quick");
const release = process.env.TRUNK_PROFILE === "release";
// A debug build usually stays out of the browser's offline cache, so that a reload shows each change.
const offline = release || Boolean(process.env.INGOT_BLEND_OFFLINE);
const site = new Site(folder);

function addWasm(program: string): string {
  const wasm = site.take(`${program}_bg.wasm`);
  return site.addAsset(`${program}.wasm`, release ? pack(wasm) : wasm);
}

function addScript(program: string, entry: string, told?: PageRelease): string {
  const glue = join(site.folder, `${program}.js`);
  return site.addAsset(`${program}.js`, bundle(entry, { minify: release, glue, told }));
}

const page: PageRelease = {
  wasm: { app: addWasm("app"), worker: addWasm("worker"), workbook: addWasm("workbook") },
  workers: {
    worker: addScript("worker", "web/page/worker.ts"),
    workbook: addScript("workbook", "web/page/worker.ts"),
  },
  offline,
};
const script = addScript("app", "web/page/main.ts", page);
const styles = site.addAsset("app.css", bundle("style/main.css", { minify: release }));
// The glue is now inside the scripts.
for (const name of readdirSync(folder).filter((name) => name.endsWith(".js") || name === "snippets")) {
  rmSync(join(folder, name), { recursive: true });
}

const shell = site.take("index.html").toString();
site.add("index.html", servedPage(shell, { script, styles }));
for (const name of readdirSync("web/public")) site.add(name, readFileSync(join("web/public", name)));
site.add(LICENCES, licenceNotices());
site.add("embed/example.html", readFileSync("web/embed/example.html"));
site.add("embed/example.js", bundle("web/embed/example.ts", { minify: false }));
cpSync("web/embed/messages.d.ts", join(folder, "embed/messages.d.ts"));

if (offline) {
  const packed = [...Object.values(page.wasm), ...Object.values(page.workers)];
  const singleFile = singleFileTemplate(shell, site, { script, styles, packed });
  const told: OfflineRelease = {
    version: sha256(Buffer.concat(site.paths.map((path) => site.read(path))), "hex").slice(0, 16),
    script,
    assets: site.integrity,
    others: site.paths.filter((path) => !(path in site.integrity) && path !== "index.html"),
    singleFile,
  };
  site.add("service-worker.js", bundle("web/service-worker/main.ts", { minify: true, told }));
  site.add(SINGLE_FILE, await fill(singleFile, (path) => Promise.resolve(site.read(path))));
}
