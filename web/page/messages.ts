// Errors, warnings and notes as elements.

import { type Child, h, libraryHtml } from "./dom";
import type { Message } from "./protocol";
import { linkSettings } from "./settings";

export function messageElement({ severity, text, help }: Message, place: Child = ""): HTMLElement {
  const label = h("span", { class: "severity" }, severity);
  const element = h("div", { class: `message ${severity}` }, label, " ", place, " ", libraryHtml(text));
  if (help) element.append(h("div", { class: "help" }, libraryHtml(help)));
  linkSettings(element);
  return element;
}

/** For the few things that the page itself has to say. */
export function plainError(text: string): Message {
  return { severity: "error", text: h("span", {}, text).innerHTML };
}
