// The border with the WebAssembly, whose other side is ../src/host.rs. It runs in a worker, and under Node.js.

import type { Reply, Request } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  make_room(length: number): number;
  answer(): void;
}

/** WebAssembly never gives memory back, so an engine that has grown beyond this is not kept. */
const MOST_IDLE_BYTES = 128 << 20;

export class Engine {
  onProgress?: (searchedTo: number) => void;
  private exports!: Exports;
  private replies: string[] = [];
  private hasTrapped = false;

  static async start(module: WebAssembly.Module): Promise<Engine> {
    const engine = new Engine();
    const host = {
      milliseconds: () => performance.now(),
      progress: (searchedTo: number) => engine.onProgress?.(searchedTo),
      reply: (at: number, length: number) => engine.replies.push(new TextDecoder().decode(engine.bytes(at, length))),
    };
    engine.exports = (await WebAssembly.instantiate(module, { host })).exports as unknown as Exports;
    return engine;
  }

  get isSpent(): boolean {
    return this.hasTrapped || this.exports.memory.buffer.byteLength > MOST_IDLE_BYTES;
  }

  ask(request: Request): Reply {
    const json = new TextEncoder().encode(JSON.stringify(request));
    try {
      this.bytes(this.exports.make_room(json.length), json.length).set(json);
      this.exports.answer();
    } catch {
      this.hasTrapped = true;
    }
    // A panic replies before it traps. What traps in silence is a lack of memory or of stack.
    const reply = this.replies.pop();
    if (reply === undefined) return { messages: [{ severity: "error", text: "the work ran out of memory" }] };
    return JSON.parse(reply) as Reply;
  }

  private bytes(at: number, length: number): Uint8Array {
    return new Uint8Array(this.exports.memory.buffer, at, length);
  }
}
