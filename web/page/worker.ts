// Answers one request at a time. It cannot be interrupted, only ended.

import { Engine } from "./engine";
import type { FromWorker, ToWorker } from "./protocol";

const MILLISECONDS_BETWEEN_REPORTS = 20;

let engine: Engine | undefined;
let lastReport = 0;

function send(message: FromWorker): void {
  postMessage(message);
}

function report(searchedTo: number): void {
  if (performance.now() - lastReport < MILLISECONDS_BETWEEN_REPORTS) return;
  lastReport = performance.now();
  send({ searchedTo });
}

async function serve({ module, request }: ToWorker): Promise<void> {
  engine ??= await Engine.start(module);
  engine.onProgress = report;
  const reply = engine.ask(request);
  send({ reply, isSpent: engine.isSpent });
}

// A reported error reaches the page as the worker's `error` event.
onmessage = (event: MessageEvent<ToWorker>) => serve(event.data).catch(reportError);
