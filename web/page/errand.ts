// A series of requests of which only the latest counts, and the bar that stops the slow ones.

import { button, h } from "./dom";
import type { Job, Lane } from "./lane";
import type { Reply, Request } from "./protocol";

const SLOW_MILLISECONDS = 400;

export type Phase = "done" | "asked" | "slow" | "stopped";

export interface Listener {
  onReply(reply: Reply): void;
  /** Also called as a slow search gets further. */
  onPhase?(phase: Phase, searchedTo?: number): void;
}

const unfinished = new Set<Errand>();

export class Errand {
  phase: Phase = "done";
  private latest?: string;
  private job?: Job;
  private timer?: number;
  private searchedTo?: number;

  constructor(
    private readonly lane: Lane,
    private readonly listener: Listener,
  ) {}

  /** Does nothing if this is the latest request already. */
  ask(request: Request): void {
    const key = JSON.stringify(request);
    if (key === this.latest) return;
    this.latest = key;
    this.start(request);
  }

  /** Gives up the work, so that any request counts as new. */
  forget(): void {
    this.latest = undefined;
    this.enter("done");
  }

  stop(): void {
    this.enter("stopped");
  }

  /** The work is known to be slow, so the bar and its focus stay. */
  retry(): void {
    if (this.job) this.start(this.job.request, "slow");
  }

  private start(request: Request, phase: Phase = "asked"): void {
    this.searchedTo = undefined;
    if (this.job) this.lane.cancel(this.job);
    this.enter(phase);
    this.job = {
      request,
      onReply: (reply) => {
        this.enter("done");
        this.listener.onReply(reply);
      },
      onProgress: (searchedTo) => {
        this.searchedTo = searchedTo;
        this.listener.onPhase?.(this.phase, searchedTo);
      },
    };
    this.lane.add(this.job);
    this.timer = window.setTimeout(() => this.enter("slow"), SLOW_MILLISECONDS);
  }

  private enter(phase: Phase): void {
    clearTimeout(this.timer);
    if (this.job && (phase === "done" || phase === "stopped")) this.lane.cancel(this.job);
    this.phase = phase;
    if (phase === "done") unfinished.delete(this);
    else unfinished.add(this);
    this.listener.onPhase?.(phase, this.searchedTo);
    updateBar();
  }
}

const inPhase = (...phases: Phase[]) => [...unfinished].filter((errand) => phases.includes(errand.phase));

/** Stops all work, if any of it is slow. */
export function stopSlowWork(): void {
  if (inPhase("slow").length > 0) inPhase("asked", "slow").forEach((errand) => errand.stop());
}

const state = h("span", { role: "status" });
// One button for both, so that it keeps the focus.
const action = button("", () => {
  if (inPhase("slow").length > 0) stopSlowWork();
  else inPhase("stopped").forEach((errand) => errand.retry());
});
export const stopBar = h("div", { class: "stop-bar", hidden: "" }, state, action);

function updateBar(): void {
  const isWorking = inPhase("slow").length > 0;
  stopBar.hidden = !isWorking && inPhase("stopped").length === 0;
  const text = isWorking ? "Working…" : "Stopped";
  if (state.textContent !== text) state.textContent = text;
  action.textContent = isWorking ? "Stop" : "Try again";
}
