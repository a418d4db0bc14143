// The main path and saving, for the browsers that Playwright does not drive.

import { writeFileSync } from "node:fs";

import { expect, test } from "@playwright/test";

import { SMALL } from "./tables";

/** Each waits for its element. */
export interface Driver {
  click(xpath: string): Promise<void>;
  upload(xpath: string, path: string): Promise<void>;
  text(selector: string): Promise<string | undefined>;
}

const button = (name: string) => `//button[normalize-space()='${name}' or @aria-label='${name}']`;
const link = (screen: string) => `//nav/a[@href='#${screen}']`;

async function choose(driver: Driver, label: string, table: string): Promise<void> {
  const path = test.info().outputPath(`${label}.csv`);
  writeFileSync(path, table);
  await driver.upload(`//input[@id=//label[contains(., '${label}')]/@for] | //label[contains(., '${label}')]//input`, path);
}

export async function uploadAndPlan(driver: Driver): Promise<void> {
  await choose(driver, "Inventory file", SMALL.inventory);
  await choose(driver, "Alloys file", SMALL.alloys);
  await expect.poll(() => driver.text("main")).toContain("are ready");
  await driver.click(button("Plan"));
  await expect.poll(() => driver.text("[role=status]")).toMatch(/^4 ingots/);
  await driver.click(link("bedsheet"));
  await expect.poll(() => driver.text("main")).toContain("R1");
}

export async function meltAndSave(driver: Driver): Promise<void> {
  await driver.click(link("plan"));
  await expect.poll(() => driver.text(".saving-status")).toContain("All changes are saved");
  await driver.click(button("Melted: ingot 1"));
  await expect.poll(() => driver.text("[role=status]")).toMatch(/^3 ingots/);
  await expect.poll(() => driver.text(".saving-status")).toContain("All changes are saved");
}

/** Enough saves in a row for a race in the browser's storage to show. */
export async function saveOften(driver: Driver): Promise<void> {
  await driver.click(link("plan"));
  for (let save = 0; save < 30; save++) {
    await driver.click(button(save % 2 === 0 ? "Pin all" : "Unpin all"));
    await expect.poll(() => driver.text(".saving-status"), { intervals: [20] }).toContain("All changes are saved");
  }
}

export async function expectMeltKept(driver: Driver): Promise<void> {
  await expect.poll(() => driver.text("[role=status]")).toMatch(/^3 ingots/);
  await driver.click(link("history"));
  await expect.poll(() => driver.text("main")).toContain("Ingot 1");
}

/** Through storage both ways: to a new project, and back. */
export async function switchProjects(driver: Driver): Promise<void> {
  await driver.click(button("Project"));
  await driver.click(button("New project"));
  await expect.poll(() => driver.text("main")).toContain("Try the sample");
  await driver.click(button("Project"));
  await driver.click("//button[contains(., 'My stock')]");
}
