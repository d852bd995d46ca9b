/** The datapath, with the source, the bus and the destination of the coming clock lit. */
import type { Position } from "../../index.js";
import { byId, svg } from "../dom.js";

const LEFT = ["s", "e", "c", "d", "car", "free", "parent", "root", "y1", "y2"];
const RIGHT = ["x1", "cons", "x2", "mar", "mem", "arg", "alu", "buf1", "buf2", "fixed"];
const NAMES: Readonly<Record<string, string>> = { cons: "cons", mem: "memory", fixed: "NIL T F NUM" };
const UNITS: Readonly<Record<string, string>> = {
  capsule: "cons",
  nil: "fixed",
  true: "fixed",
  false: "fixed",
  num: "fixed",
};
/** Wires that do not go by the bus. */
const LINKS = [
  ["x1", "cons"],
  ["x2", "cons"],
  ["mar", "mem"],
  ["arg", "alu"],
  ["alu", "buf1"],
  ["alu", "buf2"],
] as const;

const [BUS, TOP, PITCH, HEIGHT] = [166, 30, 27, 22];
const SIDES = [
  { ids: LEFT, left: 6, width: 124, edge: 130 },
  { ids: RIGHT, left: 202, width: 152, edge: 202 },
];
const BOTTOM = TOP + 10 * PITCH;

const middleOf = (row: number): number => TOP + row * PITCH + HEIGHT / 2;

function arrowhead(x: number, y: number, direction: number, kind: string): SVGElement {
  return svg("path", { class: `arrow ${kind}`, d: `M${x} ${y}l${-12 * direction} -7v14z` });
}

export class Datapath {
  readonly #units = new Map<string, { readonly group: SVGElement; readonly value: SVGElement }>();
  readonly #busValue = svg("text", { x: BUS, y: 18, "text-anchor": "middle" });
  readonly #bus = svg("g", {}, [
    svg("path", { class: "bus", d: `M${BUS} ${TOP - 4}V${BOTTOM + 4}` }),
    this.#busValue,
  ]);
  readonly #sequencer = svg("text", { x: 12, y: BOTTOM + 20 });

  constructor() {
    const units = SIDES.flatMap(({ ids, left, width, edge }) =>
      ids.map((id, row) => {
        const [y, toBus] = [middleOf(row), Math.sign(BUS - edge)];
        const value = svg("text", { x: left + width - 5, y: y + 5, "text-anchor": "end" });
        const group = svg("g", { "data-unit": id }, [
          svg("path", { class: "wire", d: `M${edge} ${y}H${BUS}` }),
          svg("rect", { x: left, y: y - HEIGHT / 2, width, height: HEIGHT, rx: 3 }),
          svg("text", { class: "name", x: left + 5, y: y + 5 }, [NAMES[id] ?? id.toUpperCase()]),
          value,
          arrowhead(BUS - 3 * toBus, y, toBus, "out"),
          arrowhead(edge, y, -toBus, "in"),
        ]);
        this.#units.set(id, { group, value });
        return group;
      }),
    );
    const links = LINKS.map(([from, to]) => {
      const [start = 0, end = 0] = [from, to].map((id) => middleOf(RIGHT.indexOf(id)));
      const lean = 4 * Math.sign(end - start);
      return svg("path", { d: `M354 ${start + lean}h12V${end - lean}h-12m5 -3l-5 3l5 3` });
    });
    const sequencer = [
      svg("rect", { x: 6, y: BOTTOM + 4, width: 360, height: HEIGHT + 2, rx: 3 }),
      this.#sequencer,
    ];
    const attributes = { viewBox: `0 0 372 ${BOTTOM + 32}`, role: "img", "aria-label": "The datapath" };
    byId("datapath").append(svg("svg", attributes, [...links, ...units, this.#bus, ...sequencer]));
  }

  show({ clock, registers, status }: Position): void {
    const { read, write, alu, bus, control, taken } = clock;
    const isRunning = status === "running" || status === "fault";
    const values = new Map<string, string>([
      ...Object.entries(registers),
      ["alu", alu === "none" ? "" : alu],
    ]);
    if (read === "mem" || write === "mem") values.set("mem", bus);
    if (UNITS[read] === "fixed") values.set("fixed", String(Number.parseInt(bus, 16)));
    for (const [id, { group, value }] of this.#units) {
      const isBuffer = id.startsWith("buf");
      const roles = {
        from: (UNITS[read] ?? read) === id,
        to: write === id && !isBuffer,
        works: id === "alu" ? alu !== "none" : isBuffer && write === id,
      };
      for (const [role, holds] of Object.entries(roles)) group.classList.toggle(role, holds && isRunning);
      value.textContent = values.get(id) ?? "";
    }
    this.#bus.classList.toggle("lit", read !== "none" && isRunning);
    this.#busValue.textContent = read === "none" ? "bus idle" : `bus ${bus}`;
    const [test = ""] = control.split(" ");
    this.#sequencer.textContent = `sequencer: ${test.endsWith("?") ? `${test} ${taken ? "yes" : "no"}` : control || "next row"}`;
  }
}
