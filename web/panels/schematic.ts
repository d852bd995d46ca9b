/** The chip's schematic, with the wires that carry something in the coming clock lit, each source's in a colour of its own. */
import { shortened } from "../../base/wording.js";
import type { Flow, Part, Point, Schematic, Wire } from "../../rtl/chip.js";
import { byId, onClick, svg } from "../dom.js";
import type { Frame } from "../protocol.js";
import { arrowhead, dot, lineThrough, strokedAndSolid } from "./lines.js";
import { unbroken } from "./listing.js";

/** `schematic.css` has a colour for each of so many sources. */
const COLOURS = 5;
/** The width of a letter of a value, and of a label. */
const LETTER = 7.25;
const LABEL_LETTER = 7;
/** A part that is lower than this has its label and its value on one line. */
const TWO_LINES = 32;
const PADDING = 6;
const TAPER = 0.22;

function outline({ shape, box: [x, y, width, height] }: Part): SVGElement {
  const [right, bottom] = [x + width, y + height];
  const [dx, dy] = [Math.min(width * TAPER, height / 2), height * TAPER];
  const middle = x + width / 2;
  // biome-ignore format: a table
  const corners: Partial<Record<Part["shape"], readonly Point[]>> = {
    alu: [[x, y], [middle - 12, y], [middle, y + 12], [middle + 12, y], [right, y], [right - dx, bottom], [x + dx, bottom]],
    "mux-left": [[right, y], [right, bottom], [x, bottom - dy], [x, y + dy]],
    "mux-right": [[x, y], [x, bottom], [right, bottom - dy], [right, y + dy]],
    "mux-up": [[x, bottom], [right, bottom], [right - dx, y], [x + dx, y]],
  };
  const points = corners[shape];
  if (points) return svg("polygon", { class: "outline", points: points.join(" ") });
  return svg("rect", { class: shape === "port" ? "blank" : "outline", x, y, width, height, rx: 4 });
}

/** `hasPorts` is for a unit whose inside is taken, so that its label and its value go in its top line. */
function texts(part: Part, hasPorts: boolean): { label: SVGElement; value: SVGElement; letters: number } {
  const { label, shape, box } = part;
  const [x, y, width, height] = box;
  if (height < TWO_LINES || hasPorts) {
    const line = y + (hasPorts ? 10 : height / 2) + 4;
    return {
      label: svg("text", { class: "label", x: x + PADDING, y: line }, [label]),
      value: svg("text", { class: "value end", x: x + width - PADDING, y: line }),
      letters: Math.floor((width - 2 * PADDING - LABEL_LETTER * label.length) / LETTER),
    };
  }
  const middle = y + height / 2 + (shape === "alu" ? 5 : 0);
  return {
    label: svg("text", { class: "label middle", x: x + width / 2, y: middle - 3 }, [label]),
    value: svg("text", { class: "value middle", x: x + width / 2, y: middle + 12 }),
    letters: Math.floor((width - 2) / LETTER),
  };
}

function wireName({ name = "", kind, path: [start = [0, 0], next = start] }: Wire): SVGElement {
  const [x, y] = start;
  if (kind === "rail")
    return svg("text", { class: "rail-name", transform: `translate(${x + 3} ${y - 3})rotate(-90)` }, [name]);
  if (kind === "bus") return svg("text", { class: "wire-name", x, y: y - 8 }, [name]);
  const isUpright = next[0] === x;
  return svg(
    "text",
    {
      class: isUpright ? "wire-name middle" : "wire-name",
      x: isUpright ? x : x + 4,
      y: isUpright ? y + 12 : y + 4,
    },
    [name],
  );
}

function drawWires(wires: readonly Wire[]): SVGElement[] {
  const kinds = [...new Set(wires.map(({ kind }) => kind))];
  const lines = kinds.flatMap((kind) => {
    const paths = wires.filter((wire) => wire.kind === kind).map(({ path }) => path);
    const ends =
      kind === "bus" || kind === "rail"
        ? []
        : [...paths, ...(kind === "tap" ? paths.map((path) => path.toReversed()) : [])];
    return [
      svg("path", { class: `wire ${kind ?? ""}`, d: paths.map((path) => lineThrough(path)).join("") }),
      svg("path", { class: "heads", d: ends.map((path) => arrowhead(path)).join("") }),
    ];
  });
  return [...lines, ...wires.filter(({ name }) => name).map(wireName)];
}

/** One that carries a value has a dot at each corner. */
function drawFlow({ from, to, path, label }: Flow, colour: string): SVGElement {
  const dots = label ? path.slice(1, -1).map((corner) => dot(corner, 3)) : [];
  const parts = strokedAndSolid(lineThrough(path), arrowhead(path, 8) + dots.join(""));
  return svg("g", { class: `flow ${colour}`, "data-flow": `${from} ${to}` }, parts);
}

function flowLabel(
  { text, at: [x, y] }: NonNullable<Flow["label"]>,
  colour: string,
  limit: number,
): SVGElement {
  const width = LETTER * text.length + 2 * PADDING;
  const left = Math.max(0, Math.min(limit - width, x - width / 2));
  return svg("g", { class: `reading ${colour}` }, [
    svg("rect", { x: left, y: y - 8.5, width, height: 17, rx: 8.5 }),
    svg("text", { class: "value middle", x: left + width / 2, y: y + 4 }, [text]),
  ]);
}

interface Drawn {
  readonly group: SVGElement;
  readonly value: SVGElement;
  readonly letters: number;
  readonly shape: Part["shape"];
}

export class SchematicView {
  readonly #parts = new Map<string, Drawn>();
  readonly #flows = svg("g");
  readonly #readings = svg("g");
  #width = 0;
  #shown = "";

  constructor() {
    onClick("enlarge", () => {
      byId("enlarge").ariaPressed = String(byId("datapath").classList.toggle("enlarged"));
    });
  }

  load(schematic: Schematic): void {
    const shown = JSON.stringify(schematic);
    if (shown === this.#shown) return;
    this.#shown = shown;
    const { size, parts, wires } = schematic;
    const ports = parts.filter(({ shape }) => shape === "port").map(({ box }) => box);
    this.#width = size[0];
    this.#parts.clear();
    const groups = parts.map((part) => {
      const [x, y, width, height] = part.box;
      const hasPorts =
        part.shape === "unit" &&
        ports.some(([left, top]) => left >= x && left < x + width && top > y && top < y + height);
      const { label, value, letters } = texts(part, hasPorts);
      const group = svg("g", { "data-unit": part.id, "data-help": part.help }, [outline(part), label, value]);
      this.#parts.set(part.id, { group, value, letters, shape: part.shape });
      return group;
    });
    const attributes = {
      viewBox: `0 0 ${size.join(" ")}`,
      role: "img",
      "aria-label": "The schematic of the chip",
    };
    byId("datapath").replaceChildren(
      svg("svg", attributes, [...drawWires(wires), this.#flows, ...groups, this.#readings]),
    );
  }

  show({ position: { clock, status }, pictures: { activity } }: Frame): void {
    if (!activity) return;
    const flows = status === "running" || status === "fault" ? activity.flows : [];
    // The wires of the control unit, which have no value to read, take no colour from those that have.
    const sources = [...new Set(flows.filter(({ label }) => label).map(({ from }) => from))];
    const colourOf = ({ from }: Flow): string =>
      sources.includes(from) ? `colour-${sources.indexOf(from) % COLOURS}` : "colour-none";
    for (const [id, { group, value, letters, shape }] of this.#parts) {
      const into = flows.find(({ to }) => to === id || `mux ${to}` === id);
      const outOf = flows.find(({ from }) => from === id);
      const flow = into && colourOf(into) !== "colour-none" ? into : (outOf ?? into);
      const classes =
        `part ${shape} ${flow ? `${flow === into ? "to" : "from"} ${colourOf(flow)}` : ""}`.trim();
      const text = shortened(activity.values[id] ?? "", Math.max(2, letters));
      if (group.getAttribute("class") !== classes) group.setAttribute("class", classes);
      if (value.textContent !== text) value.textContent = text;
    }
    this.#flows.replaceChildren(...flows.map((flow) => drawFlow(flow, colourOf(flow))));
    this.#readings.replaceChildren(
      ...flows.flatMap((flow) =>
        flow.label?.text ? flowLabel(flow.label, colourOf(flow), this.#width) : [],
      ),
    );
    byId("row").textContent = unbroken(`${clock.transfer}  ${clock.control}`.trim());
  }
}
