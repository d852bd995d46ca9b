/**
 * Where each part and wire is drawn. Each source has a rail down the middle, and each multiplexer a line across all the rails.
 * The registers are on the left, the units on the right, and the control unit beyond them.
 */
import type { Part, Point, Schematic, Wire } from "../chip.js";
import { REGISTER_HELP } from "../register-help.js";

const SIZE = [900, 490] as const;
const TOP = 54;
const BOTTOM = 484;
const REGISTER_RIGHT = 138;
const FIRST_RAIL = 218;
const LAST_RAIL = 494;
const UNIT_LEFT = 546;
const UNIT_WIDTH = 170;
const LEFT_MUX = 150;
const RIGHT_MUX = 506;
const MUX_WIDTH = 11;
const MUX_HEIGHT = 15;
const MOST_PITCH = 34;
const PORT_HEIGHT = 14;

// biome-ignore format: a table
const HELP: Readonly<Record<string, string>> = {
  ...REGISTER_HELP,
  t: "T holds the top of the stack, so most instructions need no cell for it. S is the rest.",
  x: "X is a scratch register for a value.",
  y: "Y is a scratch register for a value.",
  z: "Z is a scratch register for a value.",
  u: "U is a scratch register for a routine that breaks into an instruction.",
  v: "V is a scratch register for a routine that breaks into an instruction.",
  w: "W is a scratch register for a routine that breaks into an instruction. A write barrier finds its cell's address there.",
  low: "LOW is the first address that the chip watches for a barrier.",
  high: "HIGH is the address after the last that the chip watches for a barrier.",
  top: "TOP is where a space, or a run of free cells, ends.",
  copies: "COPIES is the lowest of the copies, which a collector makes downwards.",
  mem: "Memory has a word for each car and one for each cdr. A read's answer comes in the next clock.",
  address: "The cell that is read or written. A new cell is the one at FREE.",
  newCar: "What is written in the cell's car.",
  newCdr: "What is written in the cell's cdr.",
  car: "The car that the last read brought.",
  cdr: "The cdr that the last read brought.",
  at: "The pointer that the last read was given.",
  value: "What that pointer stands for, once any box is opened.",
  new: "A pointer to the cell at FREE, which this clock fills.",
  fetch: "The fetch unit holds the cell at C, so an instruction can end by starting the next.",
  first: "The car of the cell at C: an opcode or an operand.",
  rest: "The cdr of the cell at C: the code that follows.",
  here: "C as it was at the last dispatch.",
  arithmetic: "The ALU adds, subtracts, multiplies and compares, in one clock.",
  left: "The first operand of the ALU and of the divider.",
  right: "The second operand of the ALU and of the divider.",
  alu: "The ALU's result.",
  divider: "The divider works out a quotient and a remainder, over many clocks.",
  quotient: "The quotient of the last division.",
  remainder: "The remainder of the last division.",
  test: "The test looks at one or two values, and its answer chooses the next row.",
  probe: "The value that is tested.",
  bound: "The address that it is compared with.",
  choice: "This multiplexer chooses the next row: the row's own next, its target, a return address or an opcode's first.",
  stack: "The return stack remembers where each call in the microcode came from.",
  mpc: "MPC, the microprogram counter, is the address of the row that runs in this clock.",
  store: "The control store holds the microprogram. Its row sets every multiplexer, so one clock makes several transfers.",
};
const MUX_HELP = "A multiplexer. The row of microcode says which of the rails it takes its value from.";

/** The height of each port of a unit. Inputs have a multiplexer, and outputs a rail. */
const INPUTS = {
  address: 66,
  newCar: 84,
  newCdr: 102,
  left: 292,
  right: 310,
  probe: 438,
  bound: 456,
} as const;
// biome-ignore format: a table
const OUTPUTS: Readonly<Record<string, number>> = {
  car: 122, cdr: 137, at: 152, value: 167, new: 182, first: 222, rest: 237, here: 252, alu: 328,
  quotient: 372, remainder: 387, fixed: 478,
};
export type Input = keyof typeof INPUTS;
const LABELS: Readonly<Record<string, string>> = {
  newCar: "new car",
  newCdr: "new cdr",
  alu: "result",
  fixed: "constants",
};
const RAIL_NAMES: Readonly<Record<string, string>> = { quotient: "quot", remainder: "rem", fixed: "const" };

const unit = (top: number, bottom: number): Part["box"] => [UNIT_LEFT, top, UNIT_WIDTH, bottom - top];

// biome-ignore format: a table
const UNITS: readonly (readonly [id: string, shape: Part["shape"], box: Part["box"], label: string])[] = [
  ["mem", "unit", unit(36, 192), "memory"], ["fetch", "unit", unit(196, 262), "fetch unit"],
  ["arithmetic", "unit", unit(266, 338), "ALU"], ["divider", "unit", unit(344, 397), "divider"],
  ["test", "unit", unit(408, 466), "test"],
  ["store", "unit", [762, 36, 128, 70], "control store"], ["mpc", "register", [762, 136, 128, 36], "MPC"],
  ["choice", "mux-up", [770, 204, 112, 22], ""], ["stack", "unit", [790, 356, 100, 28], "return stack"],
];

/** The wires that are on no rail, by their two ends. */
// biome-ignore format: a table
export const LINKS = {
  "mem fetch": [[716, 170], [728, 170], [728, 208], [716, 208]],
  "left divider": [[526, 292], [526, 358], [546, 358]],
  "right divider": [[533, 310], [533, 350], [546, 350]],
  "test choice": [[716, 446], [750, 446], [750, 215], [776, 215]],
  "first choice": [[716, 240], [736, 240], [736, 256], [784, 256], [784, 226]],
  "next choice": [[808, 290], [808, 226]],
  "target choice": [[844, 290], [844, 226]],
  "stack choice": [[874, 356], [874, 226]],
  "choice mpc": [[826, 204], [826, 172]],
  "mpc store": [[826, 136], [826, 106]],
} as const satisfies Record<string, readonly Point[]>;

const NAMES: Readonly<Record<string, string>> = { "next choice": "next", "target choice": "target" };

const across = (y: number, from: number, to: number): Point[] => [
  [from, y],
  [to, y],
];

/** The drawing of a chip that has these registers. */
export class Crossbar {
  readonly #registers: readonly string[];
  readonly #sources: readonly string[];
  readonly #pitch: number;

  constructor(registers: readonly string[]) {
    this.#registers = registers;
    this.#sources = [...registers, ...Object.keys(OUTPUTS)];
    this.#pitch = Math.min(MOST_PITCH, (BOTTOM - TOP) / registers.length);
  }

  /** From a source, along its rail, and through a multiplexer into a register or a unit. */
  route(source: string, sink: string): Point[] {
    const y = this.#inputHeight(sink);
    const end = this.#registers.includes(sink) ? REGISTER_RIGHT : UNIT_LEFT;
    return [...this.#outlet(source), ...across(y, this.#rail(source), end)];
  }

  /** From no rail, through a register's multiplexer. */
  inlet(register: string): Point[] {
    const [x, y] = this.labelPlace(register);
    return across(y, x, REGISTER_RIGHT);
  }

  /** Where to write the value that a register takes. */
  labelPlace(sink: string): Point {
    return [(LEFT_MUX + MUX_WIDTH + FIRST_RAIL) / 2, this.#inputHeight(sink)];
  }

  draw(): Schematic {
    const sinks = [...this.#registers, ...Object.keys(INPUTS)];
    const part = (id: string, shape: Part["shape"], box: Part["box"], label: string): Part => ({
      id,
      shape,
      box,
      label,
      help:
        shape.startsWith("mux") && id !== "choice"
          ? MUX_HELP
          : (HELP[id] ?? `${label} is a spare register, for a collector.`),
    });
    const height = Math.min(this.#pitch - 3, 26);
    const parts = [
      ...this.#registers.map((name) =>
        part(
          name,
          "register",
          [8, this.#middle(name) - height / 2, REGISTER_RIGHT - 8, height],
          name.toUpperCase(),
        ),
      ),
      ...UNITS.map((entry) => part(...entry)),
      ...Object.entries({ ...INPUTS, ...OUTPUTS }).map(([id, y]) =>
        part(id, "port", [UNIT_LEFT + 1, y - PORT_HEIGHT / 2, UNIT_WIDTH - 2, PORT_HEIGHT], LABELS[id] ?? id),
      ),
      ...sinks.map((sink) => {
        const isLeft = this.#registers.includes(sink);
        const top = this.#inputHeight(sink) - MUX_HEIGHT / 2;
        const box = [isLeft ? LEFT_MUX : RIGHT_MUX, top, MUX_WIDTH, MUX_HEIGHT] as const;
        return part(`mux ${sink}`, isLeft ? "mux-left" : "mux-right", box, "");
      }),
    ];
    const wires: Wire[] = [
      ...this.#sources.flatMap((source): Wire[] => [
        { kind: "rail", path: this.#outlet(source) },
        {
          kind: "rail",
          name: RAIL_NAMES[source] ?? (source in OUTPUTS ? source : source.toUpperCase()),
          path: [
            [this.#rail(source), TOP - 8],
            [this.#rail(source), BOTTOM],
          ],
        },
      ]),
      ...sinks.flatMap((sink): Wire[] => {
        const y = this.#inputHeight(sink);
        const [far, mux, end] = this.#registers.includes(sink)
          ? [LAST_RAIL, LEFT_MUX, REGISTER_RIGHT]
          : [FIRST_RAIL, RIGHT_MUX, UNIT_LEFT];
        return [{ kind: "rail", path: across(y, far, mux) }, { path: across(y, mux, end) }];
      }),
      ...Object.entries(LINKS).map(
        ([ends, path]): Wire => ({
          path,
          name: NAMES[ends],
          kind: ends === "test choice" ? "control" : undefined,
        }),
      ),
    ];
    return { size: SIZE, parts, wires, addressName: "the port" };
  }

  #rail(source: string): number {
    return (
      FIRST_RAIL + ((LAST_RAIL - FIRST_RAIL) * this.#sources.indexOf(source)) / (this.#sources.length - 1)
    );
  }

  #middle(register: string): number {
    return TOP + (this.#registers.indexOf(register) + 0.5) * this.#pitch;
  }

  /** A register's input is a little above its middle, and its output below. */
  #inputHeight(sink: string): number {
    return INPUTS[sink as Input] ?? this.#middle(sink) - 4;
  }

  #outlet(source: string): Point[] {
    const y = OUTPUTS[source];
    const rail = this.#rail(source);
    return y === undefined
      ? across(this.#middle(source) + 7, REGISTER_RIGHT, rail)
      : across(y, UNIT_LEFT, rail);
  }
}
