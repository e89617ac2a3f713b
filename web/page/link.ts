// Keeps the store and the address in step: `#grammar=…&word=…`, percent-encoded.

import type { Changes, Store } from "./store";

/** Browsers limit how often the address may change. */
const DELAY_MILLISECONDS = 400;
/** Firefox takes no longer address. */
const MOST_CHARACTERS = 1_000_000;

/** A `+` is a plus, and a `%` that begins no escape is itself, since grammars are full of both. */
function decode(text: string): string {
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (escapes) => {
    const bytes = Uint8Array.from(escapes.slice(1).split("%"), (digits) => parseInt(digits, 16));
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  });
}

function parse(hash: string): Changes {
  const parts = hash.slice(1).split("&").filter(Boolean);
  const entries = parts.map((part): [string, string] => {
    const [key = "", ...value] = part.split("=");
    return [decode(key), decode(value.join("="))];
  });
  return Object.fromEntries(entries);
}

/** Chat programs end a link at the characters that `encodeURIComponent` leaves alone. */
function encode(text: string): string {
  return encodeURIComponent(text).replace(/[!'()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);
}

export class Link {
  private timer?: number;

  constructor(private readonly store: Store) {
    store.watch(() => {
      clearTimeout(this.timer);
      this.timer = window.setTimeout(() => this.write(), DELAY_MILLISECONDS);
    });
  }

  /** Fills the store from the address, now and whenever that changes. A bare address gives `fallback`. */
  follow(fallback: Changes): void {
    const read = () => {
      this.store.replace(location.hash.length > 1 ? parse(location.hash) : fallback);
      clearTimeout(this.timer);
    };
    addEventListener("hashchange", read);
    read();
  }

  /** Gives the address, unless the input is too long for one. */
  write(): string | undefined {
    const hash = `#${this.store
      .entries()
      .map((entry) => entry.map(encode).join("="))
      .join("&")}`;
    const fits = hash.length <= MOST_CHARACTERS;
    history.replaceState(null, "", fits ? hash : "#");
    return fits ? location.href : undefined;
  }

  /** Lets the browser's Back return to the input as it is, before that is replaced. */
  checkpoint(): void {
    this.write();
    history.pushState(null, "");
    queueMicrotask(() => this.write());
  }
}
