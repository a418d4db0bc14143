// A page that holds the app in a frame, and talks to it.

import { expect, type FrameLocator, type Page } from "@playwright/test";

import type { FromApp, Id, Load, Plan, PlanOptions } from "../../../web/embed/messages";
import type { Site } from "./server";

const SANDBOX = "allow-scripts allow-same-origin allow-downloads allow-modals";

declare global {
  interface Window {
    /** What a host page has received. */
    heard: FromApp[];
  }
}

type Reply<Kind extends string> = Extract<FromApp, { type: `ingot-blend/${Kind}` }>;

export class Host {
  readonly app: FrameLocator;

  private constructor(readonly page: Page) {
    this.app = page.frameLocator("iframe");
  }

  /** Serves the host page from `site`, with the app at `address` in its frame, and waits until the app has started. */
  static async open(page: Page, site: Site, address: string, width = 600): Promise<Host> {
    const html = `<!doctype html><html lang="en"><title>Host</title>
      <script>window.heard = []; addEventListener("message", (event) => heard.push(event.data));</script>
      <iframe title="Ingot Blend" src="${address}" width="${width}" height="700" sandbox="${SANDBOX}"></iframe>`;
    const { alter } = site;
    site.alter = (path, content) => (path === "/host.html" ? html : alter(path, content));
    await page.goto(`${site.origin}/host.html`);
    const host = new Host(page);
    await expect(host.app.getByLabel("Method", { exact: true })).toBeVisible();
    return host;
  }

  async send(kind: string, id: Id, fields: object = {}): Promise<void> {
    const message = { type: `ingot-blend/${kind}`, id, ...fields };
    await this.page.evaluate((message) => window[0]?.postMessage(message, "*"), message);
  }

  heard(): Promise<FromApp[]> {
    return this.page.evaluate(() => window.heard);
  }

  /** Waits for a reply of one kind, and fails at once on an error in its place. */
  async reply<Kind extends string>(kind: Kind, id?: Id): Promise<Reply<Kind>> {
    const type = `ingot-blend/${kind}`;
    const found = await this.page.waitForFunction(
      ({ type, id }) =>
        window.heard.find(
          (message) =>
            [type, "ingot-blend/error"].includes(message.type) && ("id" in message ? message.id : undefined) === id,
        ),
      { type, id },
      { polling: 50, timeout: 120_000 },
    );
    const message = await found.jsonValue();
    if (message?.type !== type) throw new Error(`expected ${type}, and got ${JSON.stringify(message)}`);
    return message as Reply<Kind>;
  }

  async load(id: Id, tables: Omit<Load, "type" | "id">): Promise<string[]> {
    await this.send("load", id, tables);
    return (await this.reply("loaded", id)).notices;
  }

  async plan(id: Id, options: PlanOptions): Promise<Plan> {
    await this.send("plan", id, { options });
    return (await this.reply("result", id)).plan;
  }
}
