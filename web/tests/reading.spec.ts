// Messages in place, the options, and files.

import { acceptance, drop, editor, expect, open, part, test, verdict, wordBox } from "./support";

const PARSER = "parser grammar Lines; options { tokenVocab = Words; }\nimport Items;\nlist : item+ EOF ;\n";
const ITEMS = "parser grammar Items;\nitem : WORD | NUMBER ;\n";
const LEXER = "lexer grammar Words;\nWORD : [a-z]+ ;\nNUMBER : [0-9]+ ;\nBLANK : [ \\n]+ -> skip ;\n";

test("a warning is underlined in place, after wide characters and CRLF", async ({ page }) => {
  await open(page, { grammar: "# 😀😀 é\r\nS → aS | T\r\nT → bB | b\r\n" });
  await expect(page.locator(".cm-lintRange-warning")).toHaveText("B");
  await page.locator(".cm-lintRange-warning").hover();
  await expect(page.locator(".cm-tooltip-lint")).toContainText("B");
  await page.getByRole("button", { name: "line 3" }).click();
  await page.keyboard.type("T");
  await expect(editor(page)).toContainText("T → bT | b");
  await expect(page.locator(".cm-lintRange, .message.warning")).toHaveCount(0);
});

test("an error is underlined, and no answer stays beside it", async ({ page }) => {
  await open(page, { grammar: "S -> aSb | ε", word: "ab" });
  await expect(acceptance(page)).toContainText("accepted");
  await editor(page).fill("S -> aSb\naS -> b");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("aS");
  await expect(page.getByText("The answers appear once")).toBeVisible();
  await expect(verdict(page)).toBeEmpty();
  await expect(acceptance(page)).toBeEmpty();
  await expect(page.getByRole("img")).toHaveCount(0);
});

test("help leads to the page's control, and names no flag", async ({ page }) => {
  await open(page, { grammar: "S -> aS | e", word: "aS" });
  await part(page, "Grammar").getByRole("link").click();
  await expect(part(page, "Grammar").getByLabel("Empty word")).toBeFocused();
  await expect(part(page, "Grammar").getByLabel("Empty word")).toHaveValue("e");
  await acceptance(page).getByRole("link").click();
  await expect(page.getByLabel("Words may hold nonterminals")).toBeChecked();
  await expect(acceptance(page)).toContainText("accepted");
});

test("the menu has the library's notations", async ({ page }) => {
  await open(page, { grammar: "S -> a", notation: "none" });
  const options = await page.locator('[data-control="notation"]').first().locator("option").all();
  const names = await Promise.all(options.slice(1).map((option) => option.getAttribute("value")));
  await expect(page.locator(".help")).toHaveText(`the notations are ${names.join(", ")}`);
});

test("token rules make words texts", async ({ page }) => {
  await open(page, { grammar: "sum ::= number ('+' number)*\nnumber ::= [0-9]+", word: "12 + 345" });
  await part(page, "Grammar").getByText("Reading options").click();
  await part(page, "Grammar").getByLabel("Rules that are tokens").fill("number");
  await expect(part(page, "Parse tree").getByRole("img")).toContainText("345");
  await wordBox(page).fill("number + number");
  await expect(acceptance(page)).toContainText("rejected");
  await page.getByLabel("Leave out the lexer").check();
  await expect(acceptance(page)).toContainText("accepted");
});

test("dropped files are decoded by the library", async ({ page }) => {
  await open(page);
  await drop(editor(page), { "wide.txt": Buffer.from("\uFEFFS → žS | ε\r\n", "utf16le") });
  await expect(editor(page)).toHaveText("S → žS | ε");
  await drop(page.locator("body"), { "old.txt": Buffer.from("S -> \xC4 S | \xC1", "latin1") });
  await part(page, "Grammar").getByRole("link", { name: "name its encoding" }).click();
  await page.keyboard.type("koi8-r\n");
  await expect(editor(page)).toHaveText("S -> д S | а");
  await drop(editor(page), { "sheet.pdf": "%PDF-1.7" });
  await expect(page.locator(".message.error")).toContainText("this is a PDF document");
  await expect(editor(page)).toHaveText("S -> д S | а");
  await drop(wordBox(page), { "word.txt": Buffer.from([0xc4, 0xc1]) });
  await page.locator(".word").getByRole("link", { name: "name its encoding" }).click();
  await page.keyboard.type("koi8-r\n");
  await expect(wordBox(page)).toHaveValue("да");
});

test("an ANTLR grammar finds its lexer and imports among the files, and lexes several lines", async ({ page }) => {
  await open(page);
  await drop(editor(page), { "Words.g4": LEXER, "Items.g4": ITEMS, "Lines.g4": PARSER });
  await expect(editor(page)).toContainText("parser grammar Lines");
  await drop(wordBox(page), { "text.txt": "one 2\nthree ? four" });
  await expect(acceptance(page)).toContainText("line 2, column 7");
  await page.getByRole("button", { name: "Words.g4" }).click();
  await editor(page).fill(LEXER.replace("[a-z]", "[a-z?]"));
  await expect(acceptance(page)).toContainText("accepted");
  await expect.poll(() => page.url()).toContain("a-z%3F");
  await page.reload();
  await expect(acceptance(page)).toContainText("accepted");
});

test("a missing file can follow later, and a message leads into it", async ({ page }) => {
  await open(page);
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Open…" }).click();
  await (await chooser).setFiles({ name: "Lines.g4", mimeType: "text/plain", buffer: Buffer.from(PARSER) });
  await expect(page.locator(".message.error")).toContainText("Items.g4 is not found");
  await drop(editor(page), { "Items.g4": ITEMS.replace("NUMBER", "missing"), "Words.g4": LEXER });
  await page.getByRole("button", { name: "Items.g4, line 2" }).click();
  await expect(page.locator(".cm-lintRange")).toHaveText("missing");
});

test("a new text does not inherit the notation of a file's name", async ({ page }) => {
  await open(page, { grammar: "grammar G; s : 'a' ;", file: "G.g4" });
  await expect(page.getByText("read as antlr")).toBeVisible();
  await editor(page).fill("S -> SS | a");
  await expect(page.getByText("read as letters")).toBeVisible();
});

test("an empty table hides what would give it away", async ({ page }) => {
  await open(page, { grammar: "S -> aSb | ab", word: "aabb", blank: "1" });
  await expect(part(page, "CYK table")).toBeVisible();
  await expect(part(page, "Parse tree")).toBeHidden();
  await expect(acceptance(page)).toBeEmpty();
  await page.getByLabel("Empty", { exact: true }).uncheck();
  await expect(part(page, "Parse tree")).toBeVisible();
  await expect(acceptance(page)).toContainText("accepted");
});
