// The views as tabs. Arrow keys, Home and End move among them.

import { button, h } from "./dom";
import { Lane } from "./lane";
import { Slot } from "./slot";
import type { Context, View } from "./view";

export function tabs(views: View[], context: Omit<Context, "slot">): HTMLElement[] {
  const { store } = context;
  const lane = new Lane();
  const shown = () => {
    const named = (name?: string) => views.find((view) => view.name === name);
    return named(store.get("view")) ?? named(store.has("word") ? "word" : "ambiguity");
  };

  const parts = views.map((view) => {
    const [tabId, panelId] = [`tab-${view.name}`, `view-${view.name}`];
    const select = () => store.update({ view: view.name });
    const tab = button(view.title, select, { role: "tab", id: tabId, "aria-controls": panelId });
    const slot: Context["slot"] = (ask) => new Slot(store, lane, () => (shown() === view ? ask() : undefined));
    const panel = h("div", { role: "tabpanel", id: panelId, "aria-labelledby": tabId, tabindex: "0" });
    panel.append(...view.build({ ...context, slot }));
    store.watch(() => {
      panel.hidden = shown() !== view;
      tab.setAttribute("aria-selected", String(!panel.hidden));
      tab.tabIndex = panel.hidden ? -1 : 0;
    });
    return { tab, panel };
  });

  const list = h("div", { role: "tablist", "aria-label": "Answers" }, ...parts.map(({ tab }) => tab));
  list.addEventListener("keydown", (event) => {
    const at = parts.findIndex(({ tab }) => tab === event.target);
    const moves: Partial<Record<string, number>> = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 };
    const to = moves[event.key];
    if (to === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    const tab = parts.at(to % parts.length)?.tab;
    tab?.focus();
    tab?.click();
  });
  return [list, ...parts.map(({ panel }) => panel)];
}
