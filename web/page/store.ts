// All that the user has typed and chosen, as named texts. The link holds exactly these.

/** `undefined` removes an entry. */
export type Changes = Record<string, string | undefined>;

export class Store {
  private values = new Map<string, string>();
  private readonly listeners: (() => void)[] = [];

  get(key: string): string | undefined {
    return this.values.get(key);
  }

  /** A switch is on if it has an entry. */
  has(key: string): boolean {
    return this.values.has(key);
  }

  entries(): [string, string][] {
    return [...this.values];
  }

  update(changes: Changes): void {
    for (const [key, value] of Object.entries(changes)) {
      // Half a surrogate pair fits neither UTF-8 nor a link.
      if (value === undefined) this.values.delete(key);
      else this.values.set(key, value.toWellFormed());
    }
    for (const listener of this.listeners) listener();
  }

  replace(entries: Changes): void {
    this.values = new Map();
    this.update(entries);
  }

  watch(listener: () => void): void {
    this.listeners.push(listener);
  }
}
