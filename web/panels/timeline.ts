/** The chart of occupancy and pauses, which is also the timeline, and the profile under it. */
import { scaleLinear } from "d3-scale";
import { counted, grouped, percentage } from "../../grammar/wording.js";
import type { ProfileRow } from "../../index.js";
import { endOf } from "../../inspect/collector/occupancy.js";
import { occupancyLine } from "../../inspect/pictures/charts.js";
import { byId, html, svg } from "../dom.js";
import type { Survey } from "../protocol.js";

function profileTable(heading: string, rows: readonly ProfileRow[]): HTMLElement {
  const total = rows.reduce((sum, row) => sum + row.cycles, 0);
  const line = (tag: "td" | "th", texts: readonly string[]): HTMLElement =>
    html(
      "tr",
      {},
      texts.map((text) => html(tag, { title: text }, [text])),
    );
  const dearest = rows.toSorted((left, right) => right.cycles - left.cycles).slice(0, 100);
  return html("table", {}, [
    line("th", [heading, "cycles", "share"]),
    ...dearest.map(({ name, cycles }) => line("td", [name, grouped(cycles), percentage(cycles, total)])),
  ]);
}

export class Timeline {
  readonly #panel = byId("timeline");
  readonly #cursor = svg("path", { class: "cursor" });
  readonly #x = scaleLinear().clamp(true);
  #survey?: Survey;
  #cycle = 0;

  constructor(goTo: (cycle: number) => void) {
    this.#panel.addEventListener("click", ({ clientX }) => {
      if (this.#survey) goTo(Math.round(this.#x.invert(clientX - this.#panel.getBoundingClientRect().left)));
    });
    this.#panel.addEventListener("keydown", (event) => {
      const end = this.#survey?.cycles ?? 0;
      const step = Math.ceil(end / 100);
      const cycle = { ArrowLeft: this.#cycle - step, ArrowRight: this.#cycle + step, Home: 0, End: end }[
        event.key
      ];
      if (cycle === undefined) return;
      event.preventDefault();
      goTo(Math.max(0, cycle));
    });
    new ResizeObserver(() => this.#draw()).observe(this.#panel);
  }

  load(survey: Survey | undefined): void {
    this.#survey = survey;
    const extent = survey && `${survey.isWhole ? "" : "the first "}${counted(survey.cycles, "cycle")}`;
    byId("survey").textContent = extent ? `over ${extent}; bands are collections; click to go` : "";
    const { opcodes = [], functions = [] } = survey?.profile ?? {};
    byId("profile").replaceChildren(profileTable("opcode", opcodes), profileTable("function", functions));
    this.#panel.setAttribute("aria-valuemax", String(survey?.cycles ?? 0));
    this.#draw();
  }

  show(cycle: number): void {
    this.#cycle = cycle;
    this.#panel.setAttribute("aria-valuenow", String(cycle));
    this.#cursor.setAttribute("d", `M${this.#x(cycle)} 2V${this.#panel.clientHeight - 16}`);
  }

  #draw(): void {
    if (!this.#survey) return this.#panel.replaceChildren();
    const { collections, summary, cycles } = this.#survey;
    const { clientWidth: width, clientHeight: height } = this.#panel;
    const [left, top, bottom] = [44, 10, height - 20];
    const x = this.#x.domain([0, cycles]).range([left, width - 18]);
    const y = scaleLinear([0, summary.heap], [bottom, top]);
    const points = [[0, 0], ...occupancyLine(collections, summary, cycles), [cycles, 0]].map(
      ([cycle = 0, cells = 0]) => `${x(cycle)},${y(cells)}`,
    );
    const pauses = collections.map((collection) => {
      const [start, end] = [x(collection.cycle), x(endOf(collection))];
      return svg("rect", { class: "pause", x: start, y: top, width: end - start, height: bottom - top });
    });
    const label = (scale: typeof y, tick: number): string =>
      tick ? scale.tickFormat(5, tick < 1000 ? "d" : "~s")(tick) : "0";
    const ticks = [
      ...x
        .ticks(5)
        .map((tick) => svg("text", { x: x(tick), y: height - 5, "text-anchor": "middle" }, [label(x, tick)])),
      ...y
        .ticks(3)
        .map((tick) => svg("text", { x: left - 5, y: y(tick) + 4, "text-anchor": "end" }, [label(y, tick)])),
    ];
    const used = svg("polygon", {
      class: "used",
      points: points.join(" "),
      "stroke-width": collections.length > 100 ? 0.3 : 1.2,
    });
    this.#panel.replaceChildren(svg("svg", { width, height }, [used, ...pauses, ...ticks, this.#cursor]));
    this.show(this.#cycle);
  }
}
