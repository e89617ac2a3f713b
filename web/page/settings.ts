// Leads from words that recommend a setting (`data-setting`) to its control (`data-control`).

import { h } from "./dom";

/** Sets the control where the value is known, and gives it the focus. The grammar around `origin` comes first. */
function goToControl(origin: Element, name: string, value: string | undefined): void {
  const selector = `[data-control="${name}"]`;
  const control = origin.closest(".pane")?.querySelector(selector) ?? document.querySelector(selector);
  if (!(control instanceof HTMLElement)) return;
  control.closest("details")?.setAttribute("open", "");
  control.focus();
  if (control instanceof HTMLInputElement && control.type === "checkbox") control.checked = true;
  else if (value !== undefined && "value" in control) control.value = value;
  else return;
  control.dispatchEvent(new Event("input"));
}

export function linkSettings(root: ParentNode, saveJson?: () => void): void {
  for (const words of root.querySelectorAll<HTMLElement>("[data-setting]")) {
    const { setting = "", value } = words.dataset;
    const link = h("a", { href: "" }, ...words.childNodes);
    link.addEventListener("click", (event) => {
      event.preventDefault();
      if (setting === "json") saveJson?.();
      else goToControl(link, setting, value);
    });
    words.replaceWith(link);
  }
}
