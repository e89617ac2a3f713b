// Getting files from the user, by a dialog or by dropping, and their texts from the library.

import { button, h } from "./dom";
import { Errand } from "./errand";
import type { Lane } from "./lane";
import { plainError } from "./messages";
import type { Reply, Source } from "./protocol";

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
  private latest?: { files: File[]; present?: Source; isDoubtful: boolean };

  /** Files that gave a message are decoded again when the user names an `encoding`. */
  constructor(
    lane: Lane,
    private readonly encoding: HTMLInputElement,
    private readonly onReply: (reply: Reply) => void,
  ) {
    this.errand = new Errand(lane, {
      onReply: (reply) => {
        if (this.latest) this.latest.isDoubtful ||= reply.messages.length > 0;
        onReply(reply);
      },
    });
    encoding.addEventListener("change", () => {
      if (this.latest?.isDoubtful) void this.decode(this.latest.files, this.latest.present);
    });
  }

  /** `present` is the grammar that may be asking for these files. */
  open(files: File[], present?: Source): void {
    this.encoding.value = "";
    this.latest = { files, present, isDoubtful: false };
    void this.decode(files, present);
  }

  private async decode(files: File[], present?: Source): Promise<void> {
    const refuse = (why: string) => this.onReply({ messages: [plainError(why)] });
    if (files.reduce((sum, file) => sum + file.size, 0) > MOST_MEGABYTES * 1e6) {
      refuse(`the page opens at most ${MOST_MEGABYTES} MB at once; the command gramlens takes more`);
      return;
    }
    const read = async (file: File) => ({ name: file.name, bytes: [...new Uint8Array(await file.arrayBuffer())] });
    const encoding = this.encoding.value.trim() || undefined;
    try {
      const request = { open: { files: await Promise.all(files.map(read)), encoding, present } };
      this.errand.forget();
      this.errand.ask(request);
    } catch {
      refuse("the browser could not read that; open files, and not a folder");
    }
  }
}
