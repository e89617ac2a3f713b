// The menu of examples, and the button that copies the link.

import { button, h } from "./dom";
import { EXAMPLES } from "./examples";
import type { Link } from "./link";
import type { Store } from "./store";

const NOTICE_MILLISECONDS = 4000;

export function exampleMenu(store: Store, link: Link): HTMLElement {
  const examples = new Map(Object.values(EXAMPLES).flatMap((group) => Object.entries(group)));
  const groups = Object.entries(EXAMPLES).map(([label, group]) =>
    h("optgroup", { label }, ...Object.keys(group).map((title) => new Option(title))),
  );
  const select = h("select", { "aria-label": "Examples", class: "examples" }, new Option("Examples", ""), ...groups);
  select.addEventListener("change", () => {
    const example = examples.get(select.value);
    if (!example) return;
    link.checkpoint();
    store.replace(example);
  });
  // The choice stays while it is true, so that arrow keys can walk through the menu.
  store.watch(() => {
    if (examples.get(select.value)?.grammar !== store.get("grammar")) select.value = "";
  });
  return select;
}

export function copyLinkButton(link: Link): HTMLElement {
  const notice = h("span", { role: "status", class: "faint" });
  const copy = async () => {
    const address = link.write();
    if (address === undefined) return "The input is too long for a link";
    try {
      await navigator.clipboard.writeText(address);
      return "Copied";
    } catch {
      return "Copy it from the address bar";
    }
  };
  const tell = (text: string) => {
    notice.textContent = text;
    setTimeout(() => (notice.textContent = ""), NOTICE_MILLISECONDS);
  };
  return h(
    "div",
    { class: "share" },
    notice,
    button("Copy link", () => void copy().then(tell)),
  );
}
