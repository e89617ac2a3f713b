// Measures the time from a key to the frame after the last answer, and from opening the page to the same.

import { chromium, type Page } from "@playwright/test";
import { readFileSync } from "node:fs";
import { addressOf } from "./built";
import { launchOptions } from "./chromium";

const KEYS = 20;
const WORDS = {
  "expressions.txt": "id + id * id",
  "layered-expressions.txt": "id + id * id",
  "dangling-else.txt": "if cond then if cond then other else other",
  "palindromes.txt": "abbaabba",
  "inherently-ambiguous.txt": "aabbcc",
  "statements.y": "IF ( NAME ) NAME + NAME ;",
  "Statements.g4": "if x then y = -x ^ 2;",
};
const VIEWS = ["ambiguity", "word", "forms", "properties"];

/** The page's clock, once no answer is awaited and a frame has been drawn. */
function settled(page: Page): Promise<number> {
  return page.evaluate(async () => {
    do await new Promise(requestAnimationFrame);
    while (document.querySelector('[aria-busy="true"]'));
    await new Promise((resolve) => setTimeout(resolve));
    return performance.now();
  });
}

function summary(times: number[]): string {
  const sorted = times.map(Math.round).sort((a, b) => a - b);
  return `${sorted[sorted.length >> 1] ?? ""} (${Math.max(...sorted)})`;
}

const browser = await chromium.launch(launchOptions);
const starts: number[] = [];
console.log(`milliseconds, as median (worst) of ${KEYS} keys: ${VIEWS.join(" | ")}`);
for (const [file, word] of Object.entries(WORDS)) {
  const row = [file];
  for (const view of VIEWS) {
    const page = await browser.newPage();
    await page.goto(addressOf({ grammar: readFileSync(`../fixtures/${file}`, "utf8"), word, view }));
    starts.push(await settled(page));
    await page.getByRole("textbox", { name: "Grammar", exact: true }).press("Control+End");
    await page.evaluate(() => addEventListener("keydown", ({ timeStamp }) => (window.name = String(timeStamp)), true));
    const times = [];
    for (let key = 0; key < KEYS; key++) {
      // Any change of the text asks every question anew.
      await page.keyboard.press("Space");
      times.push((await settled(page)) - Number(await page.evaluate(() => window.name)));
    }
    row.push(summary(times));
    await page.close();
  }
  console.log(`| ${row.join(" | ")} |`);
}
console.log(`opening the page: ${summary(starts)}`);
await browser.close();
