// The link holds the input.

import { addressOf, hashOf } from "../tools/built";
import { acceptance, editor, expect, open, part, SUMS, test, verdict, wordBox } from "./support";

test("a link shows the answers for its grammar and word, also when it changes", async ({ page }) => {
  await open(page, { grammar: SUMS, word: "id + id + id" });
  await expect(verdict(page)).toContainText(/^\s*ambiguous/);
  await expect(part(page, "Parse tree")).toContainText("tree 1 of 2");
  await page.evaluate((hash) => (location.hash = hash), hashOf({ grammar: "S -> aSb | ε", word: "" }));
  await expect(editor(page)).toHaveText("S -> aSb | ε");
  await expect(verdict(page)).toContainText("unambiguous");
  await expect(acceptance(page)).toHaveText(/accepted\s*ε/);
});

test("a link typed by hand keeps its plus signs and stray percent signs", async ({ page }) => {
  await page.goto(`${addressOf({})}grammar=E->E+E|E%E|a&word=a+a%a`);
  await expect(editor(page)).toHaveText("E->E+E|E%E|a");
  await expect(acceptance(page)).toContainText("accepted");
});

test("what is typed comes back from the link", async ({ page }) => {
  await open(page);
  await editor(page).fill("S -> '&' S '=' | '#' | '%41'");
  await wordBox(page).fill("& %41\n=");
  await page.getByRole("button", { name: "Copy link" }).click();
  const address = page.url();
  await page.goto("about:blank");
  await page.goto(address);
  await expect(editor(page)).toHaveText("S -> '&' S '=' | '#' | '%41'");
  await expect(wordBox(page)).toHaveValue("& %41\n=");
  await expect(acceptance(page)).toContainText("accepted");
});

test("Back returns from an example to one's own grammar", async ({ page }) => {
  await open(page);
  await editor(page).fill("S -> mine");
  await page.getByLabel("Examples").selectOption("Palindromes");
  await expect(editor(page)).toContainText("aSa");
  await page.goBack();
  await expect(editor(page)).toHaveText("S -> mine");
});
