// Labelled controls, each tied to one entry of the store.

import { h, VERBATIM } from "./dom";
import type { Store } from "./store";

/** A value and its label. The first of a list is the default. */
export type Choice = [string, string];

function tie<Control extends HTMLInputElement | HTMLSelectElement>(store: Store, key: string, control: Control) {
  control.addEventListener("input", () => store.update({ [key]: control.value || undefined }));
  return control;
}

export function labelled(label: string, control: HTMLElement): HTMLElement {
  return h("label", { class: "field" }, h("span", {}, label), control);
}

export function textBox(store: Store, key: string, placeholder: string): HTMLInputElement {
  const input = tie(store, key, h("input", { type: "text", placeholder, ...VERBATIM }));
  store.watch(() => {
    const value = store.get(key) ?? "";
    if (input.value !== value) input.value = value;
  });
  return input;
}

export function menu(store: Store, key: string, choices: () => Choice[]): HTMLSelectElement {
  const select = tie(store, key, h("select"));
  let listed = "";
  store.watch(() => {
    const list = choices();
    if (JSON.stringify(list) !== listed)
      select.replaceChildren(...list.map(([value, text]) => new Option(text, value)));
    listed = JSON.stringify(list);
    select.value = store.get(key) ?? "";
    if (select.selectedIndex < 0) select.selectedIndex = 0;
  });
  return select;
}

export function checkbox(store: Store, key: string, label: string): HTMLElement {
  const input = h("input", { type: "checkbox", "data-control": key });
  input.addEventListener("input", () => store.update({ [key]: input.checked ? "1" : undefined }));
  store.watch(() => (input.checked = store.has(key)));
  return h("label", { class: "switch" }, input, label);
}
