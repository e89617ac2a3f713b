// Every cause of ambiguity, and what the verdict has to say beyond its first lines.

import { h } from "../dom";
import { section, type View } from "../view";

export const ambiguity: View = {
  name: "ambiguity",
  title: "Ambiguity",
  build({ slot, verdict }) {
    const evidence = h("div", { class: "answer" });
    const fold = h("details", { id: "evidence", hidden: "" }, h("summary", {}, "Evidence for the verdict"), evidence);
    verdict.arrange = (answer) => {
      const parts = [...answer.children];
      const first = parts.findIndex((part) => part.tagName !== "P");
      evidence.replaceChildren(...(first < 0 ? [] : parts.slice(first)));
      fold.hidden = first < 0;
    };
    // A witness mostly repeats one of the causes, so it unfolds only if they keep the reader waiting.
    const causes = slot(() => ({ name: "lint" }));
    causes.onSlow = () => (fold.open = true);
    return [fold, section("Causes", causes)];
  },
};
