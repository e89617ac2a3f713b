// Getting files from the user, by a dialog or by dropping, and their texts from the library.

import { button, h } from "./dom";
import { Errand } from "./errand";
import type { Lane } from "./lane";
import { plainError } from "./messages";
import type { Dropped, Reply } from "./protocol";

const MOST_MEGABYTES = 8;

export function fileButton(label: string, onFiles: (files: File[]) => void): HTMLButtonElement {
  const input = h("input", { type: "file", multiple: "" });
  input.addEventListener("change", () => {
    onFiles([...(input.files ?? [])]);
    input.value = "";
  });
  return button(label, () => input.click());
}

/** Of nested targets, the innermost takes the files. */
export function acceptDrops(target: HTMLElement, onFiles: (files: File[]) => void): void {
  const take = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    target.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop") onFiles([...event.dataTransfer.files]);
  };
  for (const type of ["dragover", "dragleave", "drop"] as const) target.addEventListener(type, take);
}

export class Decoder {
  private readonly errand: Errand;

  constructor(
    lane: Lane,
    private readonly onReply: (reply: Reply) => void,
  ) {
    this.errand = new Errand(lane, { onReply });
  }

  async open(files: File[], options: Omit<Dropped, "files">): Promise<void> {
    const refuse = (why: string) => this.onReply({ messages: [plainError(why)] });
    if (files.reduce((sum, file) => sum + file.size, 0) > MOST_MEGABYTES * 1e6) {
      refuse(`the page opens at most ${MOST_MEGABYTES} MB at once; the command gramlens takes more`);
      return;
    }
    const read = async (file: File) => ({ name: file.name, bytes: [...new Uint8Array(await file.arrayBuffer())] });
    try {
      const request = { open: { files: await Promise.all(files.map(read)), ...options } };
      this.errand.forget();
      this.errand.ask(request);
    } catch {
      refuse("the browser could not read that; open files, and not a folder");
    }
  }
}
