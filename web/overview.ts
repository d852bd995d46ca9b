/** The run as a whole. A survey goes ahead of the debugger, and one may be pinned to compare the next with. */

import { byId, onClick } from "./dom.js";
import { programName } from "./examples.js";
import { showComparison } from "./panels/comparison.js";
import { Timeline } from "./panels/timeline.js";
import type { Reply, Survey } from "./protocol.js";
import { keepPinned, keptPinned } from "./storage/pinned.js";
import type { Settings } from "./workbench/settings.js";
import { StudyRunner } from "./workers.js";

/** An endless program is surveyed this far, or as far as the debugger has gone. */
const FIRST_HORIZON = 200_000_000;

export class Overview {
  readonly #runner = new StudyRunner((reply) => this.#hear(reply));
  readonly #timeline: Timeline;
  #settings?: Settings;
  #horizon = 0;
  #survey?: Survey;
  /** Its label is its name. */
  #pinned?: Survey = keptPinned();

  constructor(goTo: (cycle: number) => void) {
    this.#timeline = new Timeline(goTo);
    const name = byId<HTMLInputElement>("pin-name");
    name.value = this.#pinned?.label ?? "";
    name.addEventListener("input", () => this.#pin(this.#pinned && { ...this.#pinned, label: name.value }));
    onClick("pin", () => {
      if (!this.#survey || !this.#settings) return;
      name.value = `${programName(this.#settings)}, ${this.#survey.label}`;
      this.#pin({ ...this.#survey, label: name.value });
    });
    onClick("unpin", () => this.#pin(undefined));
  }

  load(settings: Settings | undefined): void {
    this.#settings = settings;
    this.#survey = undefined;
    this.#runner.stop();
    this.#timeline.show(0);
    this.#draw();
    this.#reach(FIRST_HORIZON);
  }

  /** The survey is taken further once the debugger has come to rest. */
  show(cycle: number, isAtRest: boolean): void {
    this.#timeline.show(cycle);
    if (isAtRest && cycle > this.#horizon) this.#reach(Math.ceil(1.25 * cycle));
  }

  #reach(horizon: number): void {
    this.#horizon = horizon;
    if (this.#settings) this.#runner.start({ kind: "survey", settings: this.#settings, horizon });
  }

  #hear(reply: Reply): void {
    if (reply.kind !== "survey" || reply.report.cycles < (this.#survey?.report.cycles ?? 0)) return;
    this.#survey = reply;
    this.#draw();
  }

  #pin(survey: Survey | undefined): void {
    this.#pinned = survey;
    keepPinned(survey);
    this.#draw();
  }

  #draw(): void {
    this.#timeline.load(this.#survey, this.#pinned);
    showComparison(this.#survey, this.#pinned);
  }
}
