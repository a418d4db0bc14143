// WebKitGTK, through its WebDriver. Playwright drives only its own build of WebKit, which the tests do not download.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";

import { expect } from "@playwright/test";

import { freePort } from "./server";

const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";

export class WebKit {
  private address = "";
  private readonly processes: ChildProcess[] = [];

  /** It has no headless mode, so it gets a display that nobody sees. */
  async start(): Promise<void> {
    const display = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1366x900x24", "-nolisten", "tcp"]);
    this.processes.push(display);
    const [number] = (await once(display.stdout, "data")) as [Buffer];
    const port = await freePort();
    const env = { ...process.env, DISPLAY: `:${number.toString().trim()}`, WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
    this.processes.push(spawn("WebKitWebDriver", [`--port=${port}`, "--host=127.0.0.1"], { env, stdio: "ignore" }));
    this.address = `http://127.0.0.1:${port}`;
    await expect(() => fetch(`${this.address}/status`)).toPass();
    const { sessionId } = await this.send<{ sessionId: string }>("/session", { capabilities: {} });
    this.address += `/session/${sessionId}`;
    await this.send("/timeouts", { implicit: 30_000 });
    await this.send("/window/rect", { width: 1366, height: 868 });
  }

  async stop(): Promise<void> {
    await fetch(this.address, { method: "DELETE" }).catch(() => undefined);
    for (const process of this.processes.reverse()) process.kill();
  }

  async goto(url: string): Promise<void> {
    await this.send("/url", { url });
  }

  async reload(): Promise<void> {
    await this.send("/refresh", {});
  }

  async click(xpath: string): Promise<void> {
    await this.send(`${await this.find(xpath)}/click`, {});
  }

  async upload(xpath: string, path: string): Promise<void> {
    await this.send(`${await this.find(xpath)}/value`, { text: path });
  }

  text(selector: string): Promise<string | undefined> {
    return this.send("/execute/sync", { script: "return document.querySelector(arguments[0])?.textContent", args: [selector] });
  }

  private async find(xpath: string): Promise<string> {
    const found = await this.send<Record<string, string>>("/element", { using: "xpath", value: xpath });
    return `/element/${found[ELEMENT] ?? ""}`;
  }

  private async send<T>(path: string, body: object): Promise<T> {
    const response = await fetch(this.address + path, { method: "POST", body: JSON.stringify(body) });
    const { value } = (await response.json()) as { value: T };
    if (!response.ok) throw new Error(`WebKitWebDriver refused ${path}: ${JSON.stringify(value)}`);
    return value;
  }
}
