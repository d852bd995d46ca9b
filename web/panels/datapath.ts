/** The datapath, with the source, the bus and the destination of the coming clock lit. */
import type { Diagram } from "../../rtl/chip.js";
import { byId, svg, withHelp } from "../dom.js";
import type { Frame } from "../protocol.js";

const [BUS, TOP, PITCH, HEIGHT] = [166, 30, 27, 22];
const SIDES = [
  { left: 6, width: 124, edge: 130 },
  { left: 202, width: 152, edge: 202 },
];

const middleOf = (row: number): number => TOP + row * PITCH + HEIGHT / 2;

function arrowhead(x: number, y: number, direction: number, kind: string): SVGElement {
  return svg("path", { class: `arrow ${kind}`, d: `M${x} ${y}l${-12 * direction} -7v14z` });
}

export class Datapath {
  readonly #units = new Map<string, { readonly group: SVGElement; readonly value: SVGElement }>();
  readonly #busValue = svg("text", { x: BUS, y: 18, "text-anchor": "middle" });
  readonly #sequencer = svg("text", { x: 12 });
  #bus = svg("g");
  #trunk?: Diagram["trunk"];

  load({ columns, labels, links, trunk, help }: Omit<Diagram, "activity">): void {
    this.#trunk = trunk;
    const bottom = TOP + Math.max(...columns.map((ids) => ids.length)) * PITCH;
    this.#units.clear();
    const units = SIDES.flatMap(({ left, width, edge }, side) =>
      (columns[side] ?? []).map((id, row) => {
        const y = middleOf(row);
        const toBus = Math.sign(BUS - edge);
        const value = svg("text", { x: left + width - 5, y: y + 5, "text-anchor": "end" });
        const group = svg("g", { "data-unit": id, ...withHelp(help[id]) }, [
          svg("path", { class: "wire", d: `M${edge} ${y}H${BUS}` }),
          svg("rect", { x: left, y: y - HEIGHT / 2, width, height: HEIGHT, rx: 3 }),
          svg("text", { class: "name", x: left + 5, y: y + 5 }, [labels[id] ?? id.toUpperCase()]),
          value,
          arrowhead(BUS - 3 * toBus, y, toBus, "out"),
          arrowhead(edge, y, -toBus, "in"),
        ]);
        this.#units.set(id, { group, value });
        return group;
      }),
    );
    const wires = links.map((ends) => {
      const [start = 0, end = 0] = ends.map((id) => middleOf(columns[1].indexOf(id)));
      const lean = 4 * Math.sign(end - start);
      return svg("path", { d: `M354 ${start + lean}h12V${end - lean}h-12m5 -3l-5 3l5 3` });
    });
    const carries = trunk.isBus
      ? "The bus carries one value in each clock."
      : "Each unit has its own choice of inputs, so one clock can make several transfers.";
    this.#bus = svg("g", { class: trunk.isBus ? "" : "many", ...withHelp(carries) }, [
      svg("path", { class: "bus", d: `M${BUS} ${TOP - 4}V${bottom + 4}` }),
      this.#busValue,
    ]);
    this.#sequencer.setAttribute("y", String(bottom + 20));
    const sequencer = svg(
      "g",
      withHelp(
        "The sequencer chooses the next row of the control store: the one below, a jump's target, or an instruction's first.",
      ),
      [svg("rect", { x: 6, y: bottom + 4, width: 360, height: HEIGHT + 2, rx: 3 }), this.#sequencer],
    );
    const attributes = { viewBox: `0 0 372 ${bottom + 32}`, role: "img", "aria-label": "The datapath" };
    byId("datapath").replaceChildren(svg("svg", attributes, [...wires, ...units, this.#bus, sequencer]));
  }

  show({ position: { clock, registers, status }, activity: { values, ...roles } }: Frame): void {
    const { read, bus, control, taken } = clock;
    const isRunning = status === "running" || status === "fault";
    for (const [id, { group, value }] of this.#units) {
      for (const [role, ids] of Object.entries(roles))
        group.classList.toggle(role, ids.includes(id) && isRunning);
      value.textContent = values[id] ?? registers[id] ?? "";
    }
    this.#bus.classList.toggle("lit", roles.from.length > 0 && isRunning);
    const { name, isBus } = this.#trunk ?? {};
    this.#busValue.textContent = `${name}${isBus ? (read === "none" ? " idle" : ` ${bus}`) : ""}`;
    const [test = ""] = control.split(" ");
    this.#sequencer.textContent = `sequencer: ${test.includes("?") ? `${test} ${taken ? "yes" : "no"}` : control || "next row"}`;
  }
}
