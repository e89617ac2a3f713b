// The options for reading one grammar, folded away until they are wanted.

import { checkbox, type Choice, labelled, menu, textBox } from "./controls";
import { h, VERBATIM } from "./dom";
import { FIRST, type Keys, sourceOf } from "./input";
import type { Reply } from "./protocol";
import type { Store } from "./store";

const NOTATIONS: Choice[] = [
  ["", "Detect it"],
  ["letters", "Letters: S → aSb"],
  ["words", "Words: E → E + id"],
  ["bnf", "BNF"],
  ["ebnf", "EBNF"],
  ["abnf", "ABNF"],
  ["yacc", "yacc, Bison"],
  ["jflap", "JFLAP"],
  ["json", "JSON"],
  ["phrase-structure", "Phrase structure"],
  ["antlr", "ANTLR"],
];

/** The keys that say how one text is read, and mean nothing for the next. */
export const READING_KEYS = ["notation", "start", "epsilon", "token", "skip", "lexer", "ignore-precedence"];

function field(name: string, label: string, control: HTMLElement): HTMLElement {
  control.dataset.control = name;
  return labelled(label, control);
}

export class Options {
  readonly element: HTMLElement;
  /** It applies to the files that were opened last, so it is no part of the link. */
  readonly encoding = h("input", { type: "text", placeholder: "detect it", ...VERBATIM });
  private readonly outcome = h("span", { class: "faint" });
  private readonly start: HTMLInputElement;

  constructor(store: Store, keys: Keys, addFiles: HTMLElement) {
    const key = (name: string) => keys.prefix + name;
    const lexers = (): Choice[] => {
      const others = sourceOf(store, keys).others ?? [];
      return [["", "As named"], ...others.map(({ name }): Choice => [name, name])];
    };
    // As for the command, these hold for both grammars.
    const shared: Choice[] = [
      ["as-tokens", "Leave out the lexer: words are names of tokens"],
      ["sentential", "Words may hold nonterminals"],
    ];
    const ownShared = keys === FIRST ? shared : [];
    const allKeys = [...READING_KEYS.map(key), ...ownShared.map(([name]) => name)];
    this.start = textBox(store, key("start"), "");
    addFiles.dataset.control = "include";
    const fields = [
      field(
        "notation",
        "Notation",
        menu(store, key("notation"), () => NOTATIONS),
      ),
      field("start", "Start symbol", this.start),
      field("epsilon", "Empty word", textBox(store, key("epsilon"), "ε, λ, eps")),
      field("encoding", "Encoding of files", this.encoding),
      field("token", "Rules that are tokens", textBox(store, key("token"), "none")),
      field("skip", "Rules to skip", textBox(store, key("skip"), "blanks")),
      field("lexer", "ANTLR lexer", menu(store, key("lexer"), lexers)),
      addFiles,
      checkbox(store, key("ignore-precedence"), "Ignore precedence"),
      ...ownShared.map(([name, label]) => checkbox(store, name, label)),
    ];
    const summary = h("summary", {}, "Reading options ", this.outcome);
    this.element = h("details", { class: "options" }, summary, h("div", {}, ...fields));
    store.watch(() =>
      summary.classList.toggle(
        "changed",
        allKeys.some((name) => store.has(name)),
      ),
    );
  }

  showReading({ notation, start }: Reply): void {
    this.outcome.textContent = notation && start ? `read as ${notation}, from ${start}` : "";
    this.start.placeholder = start ?? "";
  }
}
