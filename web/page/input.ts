// What the entries of the store mean to the library.

import type { Source, TextFile, Typed } from "./protocol";
import type { Store } from "./store";

/** The keys of one grammar: that of its text, and what all others begin with. */
export interface Keys {
  text: string;
  prefix: string;
}

export const FIRST: Keys = { text: "grammar", prefix: "" };
export const SECOND: Keys = { text: "second", prefix: "second-" };

/** The key of a further file's text. */
export const otherKey = (keys: Keys, name: string) => `${keys.prefix}with-${name}`;

/** The editor has only one kind of line end, and places in messages must fit its text. */
export const asInEditor = (text = "") => text.replace(/\r\n?/g, "\n");

function othersOf(store: Store, keys: Keys): TextFile[] {
  const prefix = otherKey(keys, "");
  const entries = store.entries().filter(([key]) => key.startsWith(prefix));
  return entries.map(([key, text]) => ({ name: key.slice(prefix.length), text: asInEditor(text) }));
}

export function sourceOf(store: Store, keys: Keys): Source {
  const option = (name: string) => {
    const value = store.get(keys.prefix + name)?.trim();
    return value === "" ? undefined : value;
  };
  const names = (name: string) =>
    option(name)
      ?.split(/[\s,]+/)
      .filter(Boolean);
  return {
    text: asInEditor(store.get(keys.text)),
    file: option("file"),
    others: othersOf(store, keys),
    notation: option("notation"),
    start: option("start"),
    epsilon: option("epsilon"),
    lexer: option("lexer"),
    tokens: names("token"),
    skipped: names("skip"),
    ignorePrecedence: store.has(`${keys.prefix}ignore-precedence`),
    asTokens: store.has("as-tokens"),
  };
}

/** There is none until the user has typed one. After that an empty box is the empty word. */
export function wordOf(store: Store): Typed | undefined {
  const text = store.get("word");
  return text === undefined ? undefined : { text, sentential: store.has("sentential") };
}
