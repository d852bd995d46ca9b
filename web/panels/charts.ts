/** The heap's history and its cells' lifetimes. They take several more runs, so they are made only while they are in view. */
import { counted } from "../../base/wording.js";
import { formatHistoryChart, formatLifetimesChart } from "../../index.js";
import { byId, html } from "../dom.js";
import type { Reply } from "../protocol.js";
import type { Settings } from "../workbench/settings.js";
import { StudyRunner } from "../workers.js";
import { sentenceFor } from "./status.js";

const HORIZON = 50_000_000;
const [HISTORY, LIFETIMES] = [
  "The cells that are live over time, by the function that made them. A band that keeps growing is a leak, or a deep recursion.",
  "The share of cells that are still live after so many more have been allocated. Most die young.",
];

/** As an image, in which nothing can run. */
function chart(picture: string, help: string): HTMLElement {
  return html("img", {
    src: `data:image/svg+xml,${encodeURIComponent(picture)}`,
    alt: help,
    "data-help": help,
  });
}

export class Charts {
  readonly #runner = new StudyRunner((reply) => this.#hear(reply));
  /** The program that they are still to be made for. */
  #due?: Settings;

  load(settings: Settings | undefined): void {
    this.#runner.stop();
    this.#due = settings;
    byId("charts").replaceChildren();
    byId("charts-note").textContent = "";
  }

  show(): void {
    if (!this.#due) return;
    this.#runner.start({ kind: "charts", settings: this.#due, horizon: HORIZON });
    this.#due = undefined;
    byId("charts-note").textContent = "measuring…";
  }

  #hear(reply: Reply): void {
    if (reply.kind === "refused") {
      byId("charts").append(html("p", { class: "error" }, [sentenceFor(reply.error)]));
      byId("charts-note").textContent = "";
    }
    if (reply.kind === "history")
      byId("charts").append(chart(formatHistoryChart("History", reply.history), HISTORY));
    if (reply.kind !== "lifetimes") return;
    const { status, cycles } = reply.lifetimes.report;
    byId("charts").append(chart(formatLifetimesChart("Lifetimes", reply.lifetimes), LIFETIMES));
    byId("charts-note").textContent =
      status === "cycle-limit" ? `of the first ${counted(cycles, "cycle")}` : "";
  }
}
