// Saving pictures and answers as files.

import { button, h } from "./dom";
import { messageElement, plainError } from "./messages";
import type { Latex, Message } from "./protocol";

const PNG_SCALE = 2;
/** What a canvas may have in every browser. */
const MOST_PIXELS = 16_000_000;
const LONGEST_SIDE = 16_000;
/** Text that is scaled down further cannot be read. */
const LEAST_SCALE = 0.5;

export function download(name: string, contents: Blob): void {
  const href = URL.createObjectURL(contents);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** It has the light colours, since dark mode comes only from the page's style sheet. */
function asSvg(svg: SVGSVGElement): Blob {
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

async function asPng(svg: SVGSVGElement): Promise<Blob | null> {
  const { width, height } = svg.viewBox.baseVal;
  const scale = Math.min(PNG_SCALE, Math.sqrt(MOST_PIXELS / (width * height)), LONGEST_SIDE / Math.max(width, height));
  if (scale < LEAST_SCALE) return null;
  const image = h("img", { src: URL.createObjectURL(asSvg(svg)) });
  await image.decode();
  const canvas = Object.assign(h("canvas"), { width: width * scale, height: height * scale });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
}

/** The buttons that save one picture, in files called `name`. */
export function saveButtons(svg: SVGSVGElement, latex: Latex, name: string): HTMLElement {
  const trouble = h("div", { role: "alert" });
  const refuse = (message: Message) => trouble.replaceChildren(messageElement(message));
  const savePng = async () => {
    const png = await asPng(svg).catch(() => null);
    if (png) download(`${name}.png`, png);
    else refuse(plainError("the browser cannot make a PNG of this size; save it as SVG"));
  };
  const saveLatex = () => {
    if ("text" in latex) download(`${name}.tex`, new Blob([latex.text], { type: "application/x-tex" }));
    else refuse(latex.refusal);
  };
  const save = (format: string, act: () => void) =>
    button(format, act, { class: "quiet", "aria-label": `Save as ${format}` });
  return h(
    "div",
    { class: "save" },
    h("span", { "aria-hidden": "true" }, "Save as"),
    save("SVG", () => download(`${name}.svg`, asSvg(svg))),
    save("PNG", () => void savePng()),
    save("LaTeX", saveLatex),
    trouble,
  );
}
