// A worker with a queue. Work in one lane never waits for work in another.

import type { FromWorker, Reply, Request, ToWorker } from "./protocol";

export interface Job {
  request: Request;
  onReply(reply: Reply): void;
  onProgress?(searchedTo: number): void;
}

/** Cancelled work may run on for so long, since a new worker takes about as long to start. */
const GRACE_MILLISECONDS = 30;
const UNABLE: Reply = {
  messages: [{ severity: "error", text: "this browser could not run the page’s WebAssembly; a newer one may" }],
};

async function compile(): Promise<WebAssembly.Module> {
  const packed = atob(document.getElementById("wasm")?.textContent ?? "");
  const bytes = new Uint8Array(packed.length).map((_, at) => packed.charCodeAt(at));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

const compiled = compile().catch(() => undefined);
const script = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));

export class Lane {
  private worker?: Worker;
  private waiting: Job[] = [];
  private running?: { job: Job; isCancelled: boolean };

  add(job: Job): void {
    this.waiting.push(job);
    this.next();
  }

  /** The job hears nothing more. */
  cancel(job: Job): void {
    this.waiting = this.waiting.filter((other) => other !== job);
    const running = this.running;
    if (running?.job !== job) return;
    running.isCancelled = true;
    setTimeout(() => {
      if (this.running === running) this.finish(UNABLE, true);
    }, GRACE_MILLISECONDS);
  }

  /** It waits for the script's turn to end, so that all stale jobs are cancelled before one of them could start. */
  private next(): void {
    void compiled.then((module) => {
      const job = this.running ? undefined : this.waiting.shift();
      if (!job) return;
      this.running = { job, isCancelled: false };
      try {
        if (!module) throw new Error("the WebAssembly was not compiled");
        this.worker ??= this.startWorker();
        this.worker.postMessage({ module, request: job.request } satisfies ToWorker);
      } catch {
        this.finish(UNABLE, true);
      }
    });
  }

  private startWorker(): Worker {
    const worker = new Worker(script);
    const hear = (message: FromWorker) => {
      if (worker !== this.worker) return;
      if ("reply" in message) this.finish(message.reply, message.isSpent);
      else if (!this.running?.isCancelled) this.running?.job.onProgress?.(message.searchedTo);
    };
    worker.onmessage = (event: MessageEvent<FromWorker>) => hear(event.data);
    worker.onerror = () => hear({ reply: UNABLE, isSpent: true });
    return worker;
  }

  private finish(reply: Reply, endsWorker: boolean): void {
    if (endsWorker) {
      this.worker?.terminate();
      this.worker = undefined;
    }
    const finished = this.running;
    this.running = undefined;
    this.next();
    if (finished && !finished.isCancelled) finished.job.onReply(reply);
  }
}
