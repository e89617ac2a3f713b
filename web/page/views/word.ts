// A word's trees one by one, the derivation of the tree that is shown, and the CYK table.

import { checkbox } from "../controls";
import { button, h } from "../dom";
import { wordOf } from "../input";
import type { Question, Typed } from "../protocol";
import type { Slot } from "../slot";
import type { Store } from "../store";
import { section, type View } from "../view";

/** From 1. */
function treeNumber(store: Store): number {
  const number = Number(store.get("tree"));
  return Number.isSafeInteger(number) && number > 0 ? number : 1;
}

function stepper(store: Store, trees: Slot): HTMLElement {
  let last = 1;
  const go = (to: number) => store.update({ tree: String(Math.max(1, Math.min(Math.trunc(to), last))) });
  const previous = button("‹", () => go(treeNumber(store) - 1), { "aria-label": "Previous tree" });
  const next = button("›", () => go(treeNumber(store) + 1), { "aria-label": "Next tree" });
  const number = h("input", { type: "text", inputmode: "numeric", size: "3", "aria-label": "Number of the tree" });
  number.addEventListener("change", () => go(Number(number.value) || 1));
  const element = h("div", { class: "stepper" }, previous, number, next);
  const update = () => {
    const at = treeNumber(store);
    number.value = String(at);
    // A button that is really disabled would lose the focus.
    previous.setAttribute("aria-disabled", String(at === 1));
    next.setAttribute("aria-disabled", String(at >= last));
    element.hidden = last === 1 && at === 1;
  };
  trees.onReply = (reply) => {
    last = Math.max(reply.trees ?? last, 1);
    update();
  };
  store.watch(update);
  return element;
}

export const word: View = {
  name: "word",
  title: "Word",
  build({ store, slot }) {
    const about = (question: (word: Typed, skip: number) => Question | undefined) =>
      slot(() => {
        const word = wordOf(store);
        return word && question(word, treeNumber(store) - 1);
      });
    // An empty table is an exercise, and these would give it away.
    const unlessBlank = (question: Question) => (store.has("blank") ? undefined : question);
    const trees = about((word, skip) => unlessBlank({ name: "tree", word, skip }));
    const derivation = about((word, skip) =>
      unlessBlank({ name: "derive", word, skip, rightmost: store.has("rightmost") }),
    );
    const table = about((word) => ({ name: "table", word, steps: store.has("why"), blank: store.has("blank") }));
    // Why a word is rejected stands under its box already.
    for (const answer of [trees, derivation]) answer.showsOnlyYes = true;

    const hint = h("p", { class: "hint" }, "Type a word under the grammar to see its trees, derivation and CYK table.");
    store.watch(() => (hint.hidden = store.has("word")));
    return [
      hint,
      section("Parse tree", trees, stepper(store, trees)),
      section("Derivation", derivation, checkbox(store, "rightmost", "Rightmost")),
      section("CYK table", table, checkbox(store, "why", "Why"), checkbox(store, "blank", "Empty")),
    ];
  },
};
