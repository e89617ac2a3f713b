// The page's WebAssembly gives the command's JSON, byte for byte, on every fixture and for every question.

import { expect, test } from "@playwright/test";
import { readdirSync, readFileSync } from "node:fs";
import { Engine } from "../page/engine";
import type { Question, Source } from "../page/protocol";
import { compiledFromPage } from "../tools/built";
import { commandJson } from "./support";

const FIXTURES = readdirSync("../fixtures", { recursive: true, encoding: "utf8" })
  .filter((name) => name.includes(".") && !name.endsWith("baseline.txt") && !name.startsWith("class"))
  .map((name) => `fixtures/${name}`);
/** It differs from each fixture in a short word, so that no comparison depends on the clock. */
const SECOND = "S -> a S b | a | id";

const sourceOf = (file: string): Source => ({ file, text: readFileSync(`../${file}`, "utf8") });

let engine: Engine;
test.beforeAll(async () => {
  engine = await Engine.start(await compiledFromPage());
});

/** Words of the language, and one that is not. */
async function wordsOf(file: string): Promise<string[]> {
  const found: string[] = [];
  for (const length of ["5", "6", "9"]) {
    const json = await commandJson("words", file, "-n", length, "--sample", "1");
    const { words = [], texts } = JSON.parse(json) as { words?: string[][]; texts?: string[] };
    found.push(...(texts ?? words.map((tokens) => tokens.join(" "))));
  }
  expect(found).not.toEqual([]);
  return [...found, "", "a ? a"];
}

/** A question that is added to the protocol does not compile until it is listed here. */
type Cases = { [Name in Question["name"]]: [Extract<Question, { name: Name }>, string[]][] };

function cases(texts: string[]): Cases {
  const words = texts.map((text) => ({ text, sentential: false }));
  const { forms = [], methods = [] } = engine.ask({ about: {} }).about ?? {};
  expect(forms.length * methods.length).not.toBe(0);
  return {
    info: [[{ name: "info", steps: true }, ["--steps"]]],
    ambiguity: [[{ name: "ambiguity" }, []]],
    lint: [[{ name: "lint" }, []]],
    fix: [[{ name: "fix", rewrite: false }, []]],
    check: words.map((word) => [{ name: "check", word }, ["--", word.text]]),
    tree: words.map((word) => [{ name: "tree", word, skip: 0 }, ["--", word.text]]),
    derive: words.flatMap((word) => [
      [{ name: "derive", word, skip: 0, rightmost: false }, ["--", word.text]],
      [{ name: "derive", word, skip: 0, rightmost: true }, ["--rightmost", "--", word.text]],
    ]),
    table: words.map((word) => [{ name: "table", word, steps: true, blank: false }, ["--steps", "--", word.text]]),
    parsing: methods.map(({ name: method }, index) => {
      const word = words[index % words.length];
      return [{ name: "parsing", method, word, blank: false }, ["--method", method, "--", word?.text ?? ""]];
    }),
    normalize: forms.flatMap(({ name: to }) => [
      [{ name: "normalize", to, steps: true, dropEmptyWord: false }, ["--to", to, "--steps"]],
      [{ name: "normalize", to, steps: false, dropEmptyWord: true }, ["--to", to, "--drop-empty-word"]],
    ]),
    compare: [[{ name: "compare", second: { text: SECOND }, steps: true }, [SECOND, "--steps"]]],
  };
}

async function expectSame(grammar: Source & { file?: string }, question: Question, rest: string[]): Promise<void> {
  const call = [question.name === "parsing" ? "table" : question.name, grammar.file ?? grammar.text, ...rest];
  const { json } = engine.ask({ ask: { grammar, question, asJson: true } });
  expect.soft(json, call.join(" ")).toBe(await commandJson(...call));
}

for (const file of FIXTURES) {
  test(`the WebAssembly gives the command's JSON on ${file}`, async () => {
    for (const [question, rest] of Object.values(cases(await wordsOf(file))).flat()) {
      await expectSame(sourceOf(file), question, rest);
    }
  });
}

test("counts and ranks beyond 32 bits are the command's", async () => {
  const word = { text: "a".repeat(150), sentential: false };
  const skip = 2 ** 40;
  await expectSame({ text: "S -> SS | a" }, { name: "tree", word, skip }, ["--nth", String(skip + 1), word.text]);
});

test("a proof by induction is the command's", async () => {
  const [first, second] = ["S -> (S)S | ε", "S -> SS | (S) | ε"];
  await expectSame({ text: first }, { name: "compare", second: { text: second }, steps: true }, [second, "--steps"]);
});

test("each reading option means what the command's flag does", async () => {
  const info: Question = { name: "info", steps: false };
  const list = "list ::= item+\nitem ::= [a-z]+\ngap ::= ','";
  const word = (text: string, sentential = false): Question => ({ name: "check", word: { text, sentential } });
  await expectSame({ text: "S -> aT\nT -> b | e", start: "T", epsilon: "e" }, info, ["--start=T", "--epsilon=e"]);
  await expectSame({ text: "S -> ab | b", notation: "words" }, info, ["--notation=words"]);
  await expectSame({ text: list, tokens: ["item"], skipped: ["gap"] }, word("a,b"), [
    "--token=item",
    "--skip=gap",
    "a,b",
  ]);
  await expectSame({ text: "S -> aSb | c" }, word("aSb", true), ["--sentential", "aSb"]);
  const [antlr, yacc] = [sourceOf("fixtures/Statements.g4"), sourceOf("fixtures/calculator.y")];
  await expectSame({ ...antlr, asTokens: true }, word("NAME = NAME ;"), ["--as-tokens", "NAME = NAME ;"]);
  await expectSame({ ...yacc, ignorePrecedence: true }, { name: "lint" }, ["--ignore-precedence"]);
});
