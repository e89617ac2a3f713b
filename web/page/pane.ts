// One grammar: its editor, its files, the messages about how it was read, and its options.

import { button, type Child, h } from "./dom";
import { Editor } from "./editor";
import { Errand } from "./errand";
import { WELCOME } from "./examples";
import { acceptDrops, Decoder, fileButton } from "./files";
import { asInEditor, type Keys, otherKey, sourceOf } from "./input";
import { Lane } from "./lane";
import type { Link } from "./link";
import { messageElement } from "./messages";
import { Options, READING_KEYS } from "./options";
import type { Message, Reply } from "./protocol";
import type { Changes, Store } from "./store";

export class Pane {
  readonly element: HTMLElement;
  readonly options: Options;
  /** Hears whether there is a grammar that can be read. */
  onReading?: (isRead: boolean) => void;

  private readonly editor: Editor;
  private readonly reading: Errand;
  private readonly decoder: Decoder;
  private readonly fileList = h("div", { class: "files", role: "group", "aria-label": "Files" });
  private readonly messageList = h("div", { class: "messages", "aria-live": "polite" });
  /** The further file that the editor shows in place of the grammar. */
  private visiting?: string;
  private isAdding = false;
  private aboutFiles: Message[] = [];
  private aboutReading: Message[] = [];
  private listed = "";

  constructor(
    private readonly store: Store,
    private readonly link: Link,
    private readonly keys: Keys,
    title: string,
    ...tools: Child[]
  ) {
    const lane = new Lane();
    this.reading = new Errand(lane, { onReply: (reply) => this.showReading(reply) });
    this.editor = new Editor(title, "Type or paste a grammar, such as S -> aSb | ε, or drop files here", (...edit) =>
      this.takeEdit(...edit),
    );
    this.options = new Options(
      store,
      keys,
      fileButton("Add lexer or imports…", (files) => this.open(files, true)),
    );
    this.decoder = new Decoder(lane, this.options.encoding, (reply) => this.takeFiles(reply));
    const open = fileButton("Open…", (files) => this.open(files));
    const bar = h("div", { class: "bar" }, h("h2", {}, title), ...tools, open);
    const parts = [bar, this.fileList, this.editor.element, this.messageList, this.options.element];
    this.element = h("section", { class: "pane", "aria-label": title }, ...parts);
    acceptDrops(this.element, (files) => this.open(files));
    store.watch(() => {
      this.aboutFiles = [];
      this.refresh();
    });
  }

  /** The files replace the grammar, unless it asks for them or `adds` is set. */
  open(files: File[], adds = false): void {
    if (files.length === 0) return;
    this.isAdding = adds;
    this.decoder.open(files, sourceOf(this.store, this.keys));
  }

  private takeFiles({ files = [], areWanted, messages }: Reply): void {
    const { keys, store } = this;
    const changes: Changes = {};
    const main = areWanted || this.isAdding ? undefined : files.shift();
    if (main) {
      this.link.checkpoint();
      for (const { name } of sourceOf(store, keys).others ?? []) changes[otherKey(keys, name)] = undefined;
      for (const name of READING_KEYS) changes[keys.prefix + name] = undefined;
      Object.assign(changes, { [keys.text]: main.text, [`${keys.prefix}file`]: main.name, tree: undefined });
      if (store.get(keys.text) === WELCOME.grammar && store.get("word") === WELCOME.word) changes.word = undefined;
      this.visiting = undefined;
    }
    for (const { name, text } of files) changes[otherKey(keys, name)] = text;
    store.update(changes);
    this.aboutFiles = messages;
    this.showMessages();
  }

  private takeEdit(text: string, isNewText: boolean): void {
    // The ending of a file's name tells the notation, and must not outlive its text.
    const name = isNewText && this.visiting === undefined ? { [`${this.keys.prefix}file`]: undefined } : {};
    this.store.update({ [this.editedKey()]: text, tree: undefined, ...name });
  }

  private editedKey(): string {
    return this.visiting === undefined ? this.keys.text : otherKey(this.keys, this.visiting);
  }

  private refresh(): void {
    const source = sourceOf(this.store, this.keys);
    if (!this.store.has(this.editedKey())) this.visiting = undefined;
    this.editor.show(asInEditor(this.store.get(this.editedKey())));
    const others = (source.others ?? []).map(({ name }) => this.fileTab(name, name));
    const own = source.file !== undefined || others.length > 0 ? [this.fileTab(source.file ?? "grammar")] : [];
    this.fileList.replaceChildren(...own, ...others);
    if (source.text.trim() === "") {
      this.reading.forget();
      // The editor takes no change while it reports one.
      queueMicrotask(() => this.showReading({ messages: [] }));
    } else {
      this.reading.ask({ read: source });
    }
  }

  private fileTab(label: string, other?: string): HTMLElement {
    const show = () => {
      this.visit(other);
      this.fileList.querySelector<HTMLElement>('[aria-pressed="true"]')?.focus();
    };
    return button(label, show, { "aria-pressed": String(other === this.visiting) });
  }

  private visit(other: string | undefined): void {
    this.visiting = other;
    this.refresh();
    this.showMessages();
  }

  /** The further file that a message is about, if any. */
  private otherOf({ file }: Message): string | undefined {
    return file && file !== sourceOf(this.store, this.keys).file ? file : undefined;
  }

  private showReading(reply: Reply): void {
    this.aboutReading = reply.messages;
    this.options.showReading(reply);
    this.showMessages();
    this.onReading?.(Boolean(reply.notation));
  }

  private showMessages(): void {
    this.editor.underline(this.aboutReading.filter((message) => this.otherOf(message) === this.visiting));
    const messages = [...this.aboutFiles, ...this.aboutReading];
    if (JSON.stringify(messages) === this.listed) return;
    this.listed = JSON.stringify(messages);
    this.messageList.replaceChildren(...messages.map((message) => messageElement(message, this.placeOf(message))));
  }

  private placeOf(message: Message): Child {
    const { line, range } = message;
    const other = this.otherOf(message);
    const place = [other, line && `line ${line}`].filter(Boolean).join(", ");
    if (!range) return h("span", { class: "faint" }, place);
    const goThere = () => {
      this.visit(other);
      this.editor.select(range);
    };
    return button(place, goThere, { class: "quiet" });
  }
}
