// Each test gets the page from the disk, and fails if the page throws, logs an error or asks for anything.

import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { addressOf } from "../tools/built";

export { expect };

export const test = base.extend({
  page: async ({ page }, use) => {
    const troubles: string[] = [];
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => {
      if (message.type() === "error") troubles.push(message.text());
    });
    page.on("request", (request) => {
      if (!request.isNavigationRequest() && !/^(blob|data):/.test(request.url())) troubles.push(request.url());
    });
    await use(page);
    expect(troubles).toEqual([]);
  },
});

export const SUMS = "E -> E + E | id";
/** A Post correspondence problem, so that the search uses all its time. */
export const HARD = `S -> A | B
A -> bbabAx | abbaAy | bAz | bbabx | abbay | bz
B -> bBx | bbBy | bbaBz | bx | bby | bbaz`;

export async function open(page: Page, input: Record<string, string> = {}): Promise<void> {
  await page.goto(addressOf(input));
}

/** Waits until no answer is awaited. */
export async function settle(page: Page): Promise<void> {
  await expect(page.locator('[aria-busy="true"]')).toHaveCount(0);
}

export const editor = (page: Page, name = "Grammar") => page.getByRole("textbox", { name, exact: true });
export const wordBox = (page: Page) => page.getByRole("textbox", { name: "Word", exact: true });
export const part = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
export const tab = (page: Page, name: string) => page.getByRole("tab", { name });
export const verdict = (page: Page) => page.locator("#verdict");
export const acceptance = (page: Page) => page.locator("#acceptance");

export async function downloaded(page: Page, control: Locator): Promise<{ name: string; contents: Buffer }> {
  const [download] = await Promise.all([page.waitForEvent("download"), control.click()]);
  return { name: download.suggestedFilename(), contents: readFileSync(await download.path()) };
}

export async function drop(target: Locator, files: Record<string, string | Buffer>): Promise<void> {
  const listed = Object.entries(files).map(([name, contents]) => ({ name, bytes: [...Buffer.from(contents)] }));
  await target.evaluate((element, listed) => {
    const dataTransfer = new DataTransfer();
    for (const { name, bytes } of listed) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    element.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, listed);
}

/** The standard output of the command with `--json`, run at the top of the repository. */
export function commandJson(...parts: string[]): Promise<string> {
  const command = process.env.GRAMLENS;
  if (!command) throw new Error("set GRAMLENS to the whole path of the command, or run web/check");
  // Its exit code is part of the answer, and no failure.
  return new Promise((resolve) => {
    execFile(command, ["--json", ...parts], { cwd: "..", maxBuffer: Infinity }, (_, output) => resolve(output));
  });
}
