// CodeMirror, with messages underlined in place. Tab is left to the browser, so the focus is never trapped.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder, type ViewUpdate } from "@codemirror/view";
import { messageElement } from "./messages";
import type { Message } from "./protocol";

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  /** `onEdit` also hears whether nothing of the earlier text is left. */
  constructor(label: string, hint: string, onEdit: (text: string, isNewText: boolean) => void) {
    const listen = (update: ViewUpdate) => {
      if (!update.docChanged) return;
      let kept = 0;
      update.changes.iterGaps((_, __, length) => (kept += length));
      onEdit(update.state.doc.toString(), kept === 0);
    };
    this.extensions = [
      lineNumbers(),
      highlightSpecialChars(),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      placeholder(hint),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(listen),
      // CodeMirror would paste a dropped file as UTF-8. The library decodes it instead.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
    ];
    this.view = new EditorView({ extensions: this.extensions });
  }

  get element(): HTMLElement {
    return this.view.dom;
  }

  /** Another text begins another history. */
  show(text: string): void {
    if (text === this.view.state.doc.toString()) return;
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
  }

  underline(messages: Message[]): void {
    const diagnostics = messages.flatMap((message): Diagnostic[] => {
      if (!message.range || message.severity === "note") return [];
      const [from, to] = this.clamped(message.range);
      return [{ from, to, severity: message.severity, message: "", renderMessage: () => messageElement(message) }];
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  select(range: [number, number]): void {
    const [anchor, head] = this.clamped(range);
    this.view.dispatch({ selection: { anchor, head }, scrollIntoView: true });
    this.view.focus();
  }

  private clamped([from, to]: [number, number]): [number, number] {
    const { length } = this.view.state.doc;
    return [Math.min(from, length), Math.min(to, length)];
  }
}
