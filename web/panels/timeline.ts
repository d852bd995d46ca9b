/** The chart of occupancy and pauses, which is also the timeline. A pinned run has a lane under it, on the same axes. */
import { scaleLinear } from "d3-scale";
import { counted, shortened } from "../../base/wording.js";
import { endOf } from "../../inspect/collector/occupancy.js";
import { occupancyLine } from "../../inspect/pictures/charts.js";
import { byId, svg } from "../dom.js";
import type { Survey } from "../protocol.js";

type Scale = ReturnType<typeof scaleLinear<number>>;

/** In pixels. */
const LEFT = 44;
const RIGHT = 18;
const AXIS = 20;
const CAPTION = 22;
const LETTER = 6.5;

function tickText(scale: Scale, tick: number): string {
  return tick ? scale.tickFormat(5, tick < 1000 ? "d" : "~s")(tick) : "0";
}

/** A collector that frees cells where they lie does so all through its sweep, so the line slopes down there. */
function usedLine({ collections, summary, report }: Survey): (readonly [number, number])[] {
  const sweeps = new Map(
    collections.filter(({ moved }) => !moved).map((collection) => [endOf(collection), collection] as const),
  );
  return occupancyLine(collections, summary, report.cycles).map(([cycle, cells], at, line) => {
    const sweep = line[at + 1]?.[0] === cycle ? sweeps.get(cycle) : undefined;
    return [sweep && cells > sweep.live ? sweep.cycle + sweep.markCycles : cycle, cells];
  });
}

function lane(survey: Survey, caption: string, x: Scale, y: Scale): SVGElement {
  const { collections, pauses, report } = survey;
  const [bottom = 0, top = 0] = y.range();
  const points = [[0, 0], ...usedLine(survey), [report.cycles, 0]].map(
    ([cycle = 0, cells = 0]) => `${x(cycle)},${y(cells)}`,
  );
  const bands = pauses.map(([start, end, paused]) =>
    svg("rect", {
      class: "pause",
      x: x(start),
      y: top,
      width: x(end) - x(start),
      height: bottom - top,
      "fill-opacity": paused / (end - start),
    }),
  );
  const ticks = y
    .ticks(Math.max(1, (bottom - top) / 40))
    .map((tick) => svg("text", { x: LEFT - 5, y: y(tick) + 4, "text-anchor": "end" }, [tickText(y, tick)]));
  return svg("g", { class: "lane" }, [
    svg("text", { class: "caption", x: LEFT, y: top - 6 }, [caption]),
    ...bands,
    svg("polygon", { class: "used", points: points.join(" ") }),
    svg("polyline", {
      class: "edge",
      points: points.join(" "),
      "stroke-width": collections.length > 100 ? 0.3 : 1.2,
    }),
    ...ticks,
  ]);
}

export class Timeline {
  readonly #panel = byId("timeline");
  readonly #cursor = svg("path", { class: "cursor" });
  readonly #x = scaleLinear().clamp(true);
  #survey?: Survey;
  #pinned?: Survey;
  #cycle = 0;
  #cursorHeight = 0;

  constructor(goTo: (cycle: number) => void) {
    this.#panel.addEventListener("click", ({ clientX }) => {
      if (this.#survey) goTo(Math.round(this.#x.invert(clientX - this.#panel.getBoundingClientRect().left)));
    });
    this.#panel.addEventListener("keydown", (event) => {
      const step = Math.ceil(this.#end / 100);
      const cycle = {
        ArrowLeft: this.#cycle - step,
        ArrowRight: this.#cycle + step,
        Home: 0,
        End: this.#end,
      }[event.key];
      if (cycle === undefined) return;
      event.preventDefault();
      goTo(Math.max(0, cycle));
    });
    new ResizeObserver(() => this.#draw()).observe(this.#panel);
  }

  load(survey: Survey | undefined, pinned: Survey | undefined): void {
    this.#survey = survey;
    this.#pinned = pinned;
    const isPart = survey?.report.status === "running" || survey?.report.status === "cycle-limit";
    byId("survey").textContent = survey
      ? `over ${isPart ? "the first " : ""}${counted(survey.report.cycles, "cycle")}; bands are pauses`
      : "";
    this.#draw();
  }

  show(cycle: number): void {
    this.#cycle = cycle;
    if (cycle > (this.#x.domain()[1] ?? 0)) this.#draw();
    this.#placeCursor();
  }

  /** A run may be ahead of its survey. */
  get #end(): number {
    return Math.max(this.#survey?.report.cycles ?? 0, this.#cycle);
  }

  #placeCursor(): void {
    this.#panel.ariaValueNow = String(this.#cycle);
    this.#cursor.setAttribute("d", `M${this.#x(this.#cycle)} ${CAPTION - 2}V${this.#cursorHeight}`);
  }

  #draw(): void {
    this.#panel.ariaValueMax = String(this.#end);
    const { clientWidth: width, clientHeight: height } = this.#panel;
    if (!this.#survey || height === 0) return this.#panel.replaceChildren();
    const runs = this.#pinned ? [this.#survey, this.#pinned] : [this.#survey];
    const x = this.#x
      .domain([0, Math.max(this.#end, this.#pinned?.report.cycles ?? 0)])
      .range([LEFT, width - RIGHT]);
    const pitch = Math.max(CAPTION, (height - AXIS) / runs.length);
    const cells = Math.max(...runs.map(({ summary }) => summary.heap));
    const lanes = runs.map((run, at) => {
      const y = scaleLinear([0, cells], [(at + 1) * pitch, at * pitch + CAPTION]);
      return lane(
        run,
        shortened(
          at === 0 ? `this run: ${run.label}` : `pinned: ${run.label}`,
          Math.floor((width - LEFT) / LETTER),
        ),
        x,
        y,
      );
    });
    const ticks = x
      .ticks(Math.max(2, width / 120))
      .map((tick) =>
        svg("text", { x: x(tick), y: height - 5, "text-anchor": "middle" }, [tickText(x, tick)]),
      );
    this.#cursorHeight = pitch;
    this.#panel.replaceChildren(svg("svg", { width, height }, [...lanes, ...ticks, this.#cursor]));
    this.#placeCursor();
  }
}
