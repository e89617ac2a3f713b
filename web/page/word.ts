// The box for a word, and whether the grammar accepts it.

import { h, VERBATIM } from "./dom";
import { acceptDrops, Decoder } from "./files";
import { wordOf } from "./input";
import { Lane } from "./lane";
import { messageElement } from "./messages";
import { Slot } from "./slot";
import type { Store } from "./store";

const MOST_ROWS = 8;

export function wordSection(store: Store, encoding: HTMLInputElement): HTMLElement {
  const lane = new Lane();
  const box = h("textarea", { id: "word", rows: "1", ...VERBATIM });
  const aboutFile = h("div", { role: "alert" });
  const take = (word: string) => store.update({ word, tree: undefined, view: "word" });
  box.addEventListener("input", () => take(box.value));
  store.watch(() => {
    const word = store.get("word");
    if (box.value !== (word ?? "")) box.value = word ?? "";
    box.rows = Math.min(box.value.split("\n").length, MOST_ROWS);
    box.placeholder = word === undefined ? "Type a word to see its trees" : "ε";
    aboutFile.replaceChildren();
  });

  const check = new Slot(store, lane, () => {
    const word = wordOf(store);
    return word && !store.has("blank") ? { name: "check", word } : undefined;
  });
  check.element.setAttribute("role", "status");
  check.element.id = "acceptance";

  const decoder = new Decoder(lane, encoding, ({ files, messages }) => {
    if (files?.[0]) take(files[0].text);
    aboutFile.replaceChildren(...messages.map((message) => messageElement(message)));
  });
  const title = h("h2", {}, h("label", { for: "word" }, "Word"));
  const section = h("section", { class: "word" }, h("div", { class: "bar" }, title), box, aboutFile, check.element);
  acceptDrops(section, (files) => decoder.open(files.slice(0, 1)));
  return section;
}
