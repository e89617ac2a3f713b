// The page by keyboard, on a phone and in the dark; and what it keeps from doing.

import { readFileSync } from "node:fs";
import { PAGE } from "../tools/built";
import { drop, editor, expect, open, part, settle, SUMS, tab, test, verdict, wordBox } from "./support";

const VIEWS = ["Ambiguity", "Word", "Normal forms", "LL and LR", "Compare", "Properties"];

test("a grammar's text stays text in every view", async ({ page }) => {
  const [image, script] = ["<img src=x onerror=alert(1)>", "</svg></script><b id=in>&amp;"];
  const grammar = `'${image}' -> x\nS -> S '${image}' S | '${script}' | Missing`;
  const name = "<i id=in>";
  const rules = [
    { lhs: name, rhs: [{ nonterminal: name }, { terminal: image }, { nonterminal: name }] },
    { lhs: name, rhs: [{ terminal: script }] },
  ];
  const stored = JSON.stringify({ start: name, nonterminals: [name], terminals: [image, script], rules });
  await open(page, { grammar: stored, word: `${script} ${image} ${script}`, second: "S -> a" });
  for (const view of VIEWS) {
    await tab(page, view).click();
    await settle(page);
    await expect(page.getByRole("tabpanel"), view).toContainText(script);
    await expect(page.getByRole("tabpanel"), view).toContainText(name);
    await expect(page.locator("main :is(#in, b, i, img[src], script)"), view).toHaveCount(0);
  }
  await drop(editor(page), { [`${name}.txt`]: grammar, [`${image}.pdf`]: "%PDF-" });
  await expect(page.locator(".message.error").first()).toContainText(image);
  await expect(page.locator("main :is(#in, b, i, img[src], script)")).toHaveCount(0);
});

test("the policy lets the page and its workers send nothing", async ({ context }) => {
  const page = await context.newPage();
  await open(page);
  await expect(verdict(page)).toContainText("ambiguous");
  const tryFetch = () =>
    fetch("data:,text").then(
      () => "fetched",
      () => "refused",
    );
  expect(await page.evaluate(tryFetch)).toBe("refused");
  expect(await page.workers()[0]?.evaluate(tryFetch)).toBe("refused");
  const policy = await page.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute("content");
  expect(policy).toMatch(/^default-src 'none';/);
  expect(policy).not.toMatch(/connect-src|https?:|\*|'self'/);
});

test("the page works from a static host", async ({ page }) => {
  await page.route("**/*", (route) => route.fulfill({ contentType: "text/html", body: readFileSync(PAGE) }));
  await page.goto("http://localhost/course/grammars.html");
  await expect(verdict(page)).toContainText("ambiguous");
});

test("Tab passes through the editor, and arrow keys through the tabs", async ({ page }) => {
  await open(page, { grammar: SUMS });
  // While the work is slow, a button to stop it lies before the tabs.
  await settle(page);
  await editor(page).focus();
  await expect(page.locator(".cm-focused")).toHaveCSS("outline-style", "solid");
  for (const next of [page.locator(".options summary").first(), wordBox(page), tab(page, "Ambiguity")]) {
    await page.keyboard.press("Tab");
    await expect(next).toBeFocused();
    await expect(next).toHaveCSS("outline-style", "solid");
  }
  const moves = { ArrowRight: "Word", End: "Properties", Home: "Ambiguity", ArrowLeft: "Properties" };
  for (const [key, view] of Object.entries(moves)) {
    await page.keyboard.press(key);
    await expect(page.getByRole("tab", { selected: true, name: view })).toBeFocused();
    await expect(page.getByRole("tabpanel", { name: view })).toBeVisible();
  }
  await expect(verdict(page)).toHaveRole("status");
});

test("no view is wider than a phone", async ({ page }) => {
  await page.setViewportSize({ width: 320, height: 640 });
  await open(page, { grammar: SUMS, word: Array(12).fill("id").join(" + "), second: "E -> id" });
  await part(page, "Grammar").getByText("Reading options").click();
  for (const view of VIEWS) {
    await tab(page, view).click();
    await settle(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), view).toBeLessThanOrEqual(320);
  }
});

test("pictures follow the page into dark mode", async ({ page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await open(page);
  const dark = "rgb(21, 24, 28)";
  await expect(page.locator("body")).toHaveCSS("background-color", dark);
  await expect(part(page, "Causes").locator("svg > rect").first()).toHaveCSS("fill", dark);
});
