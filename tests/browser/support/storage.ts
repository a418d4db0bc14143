// Looks behind the page, at what the browser has stored.

import { readFileSync } from "node:fs";

import type { Page } from "@playwright/test";

import type { Entry } from "../../../web/page/storage/records";
import { type App, button, expect } from ".";
import type { Site } from "./server";

export const FORMAT_1 = readFileSync("tests/fixtures/project-format-1.json", "utf8");
export const DATABASE = "ingot-blend /tools/ingot-blend/";

/** The stored file of the project with that name, after replacing it if a text is given. */
export function stored(page: Page, name: string, text?: string): Promise<string | undefined> {
  return page.evaluate(
    async ({ database, name, text }) => {
      const answer = <T>(request: IDBRequest<T>) => new Promise<T>((done) => (request.onsuccess = () => done(request.result)));
      const connection = await answer(indexedDB.open(database));
      const transaction = connection.transaction(["projects", "contents"], "readwrite");
      connection.close();
      const entries = (await answer(transaction.objectStore("projects").getAll())) as Entry[];
      const id = entries.find((entry) => entry.name === name)?.id;
      if (id === undefined) return undefined;
      if (text !== undefined) transaction.objectStore("contents").put(new Blob([text]), id);
      return ((await answer(transaction.objectStore("contents").get(id))) as Blob).text();
    },
    { database: DATABASE, name, text },
  );
}

/** Saves a project file just as version 0.1 did, from a page of the origin that is not the app. */
export async function saveAsFirstVersion(page: Page, site: Site, text: string, key = "own"): Promise<void> {
  await page.goto(`${site.url}icon.svg`);
  await page.evaluate(
    ({ text, key }) =>
      new Promise((done) => {
        const request = indexedDB.open("ingot-blend", 1);
        request.onupgradeneeded = () => request.result.createObjectStore("work");
        request.onsuccess = () => {
          const transaction = request.result.transaction("work", "readwrite");
          transaction.objectStore("work").put(new Blob([text]), key);
          transaction.objectStore("work").put(Math.random(), `${key} stamp`);
          transaction.oncomplete = () => done(request.result.close());
        };
      }),
    { text, key },
  );
}

export async function switchTo(app: App, name: string): Promise<void> {
  await button(app, "Project").click();
  await app.locator(".switch").filter({ has: app.getByText(name, { exact: true }) }).click();
  await expect(app.locator(".brand p")).toHaveText(name);
}

/** Whether the page would ask before it closes. */
export function holdsOn(page: Page): Promise<boolean> {
  return page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
}
