/** Where each part and wire is drawn. The bus runs across, with the address registers above it and the units below. */
import type { Part, Point, Schematic, Wire } from "../chip.js";
import { REGISTER_HELP } from "../register-help.js";

export const BUS_Y = 138;
const SIZE = [880, 470] as const;
const REGISTER_WIDTH = 84;
const REGISTER_HEIGHT = 36;
const PITCH = 102;
const IN_A_ROW = 8;
const LOWER_ROW = 62;
const UPPER_ROW = 12;

// biome-ignore format: a table
const HELP: Readonly<Record<string, string>> = {
  ...REGISTER_HELP,
  car: "CAR keeps the car field of the word on the bus. Every other address register keeps the cdr field.",
  parent: "PARENT is the pair from which the marker came to the cell in hand.",
  root: "ROOT is the cell that the marker has in hand.",
  y1: "Y1 is a scratch address. The sweep uses it to go through memory.",
  y2: "Y2 is a scratch address. The ALU can put it in the car or the cdr of ARG.",
  grey: "GREY leads to the cells that are marked, but whose fields are not yet.",
  count: "COUNT is a number that a collector keeps, such as the work that it still owes.",
  room: "ROOM is a number that a collector keeps, such as how many cells are free.",
  x1: "X1 holds the car of the next pair to be made.",
  x2: "X2 holds the cdr of the next pair to be made.",
  cons: "The cons unit joins X1 and X2 into the word of a pair.",
  mar: "MAR, the memory address register, says which cell is read or written.",
  mem: "Memory has one word for each cell. The word at MAR can be read or written in one clock.",
  arg: "ARG holds a whole word: the ALU's first operand.",
  alu: "The ALU does arithmetic on ARG and the bus, and sets the collector's bits.",
  buf1: "BUF1 holds a result of the ALU, such as a number that is about to get a cell.",
  buf2: "BUF2 holds a result of the ALU, such as a word that the collector has changed.",
  flags: "The flags test the word on the bus, alone or against ARG. The answer chooses the next row.",
  choice: "This multiplexer chooses the next row: the one below, the row's target, a return address or an opcode's first.",
  stack: "The return stack remembers where each call in the microcode came from.",
  mpc: "MPC, the microprogram counter, is the address of the row that runs in this clock.",
  store: "The control store holds the microprogram. Its row names the bus's source and destination, the ALU's operation and a test.",
};

// biome-ignore format: a table
const UNITS: readonly (readonly [id: string, shape: Part["shape"], box: Part["box"], label?: string])[] = [
  ["x1", "register", [12, 180, 64, 36]], ["x2", "register", [108, 180, 64, 36]],
  ["cons", "unit", [12, 256, 160, 44], "cons unit"],
  ["mar", "register", [190, 180, 76, 36]], ["mem", "unit", [190, 256, 156, 110], "memory"],
  ["arg", "register", [364, 180, 146, 36]], ["alu", "alu", [420, 256, 150, 52]],
  ["buf1", "register", [364, 340, 128, 36]], ["buf2", "register", [500, 340, 128, 36]],
  ["fixed", "unit", [606, 180, 96, 36], "constants"], ["flags", "unit", [720, 180, 116, 44], "flags"],
  ["choice", "mux-left", [660, 396, 22, 68], ""], ["stack", "unit", [730, 262, 106, 28], "return stack"],
  ["mpc", "register", [500, 412, 128, 36]], ["store", "unit", [12, 400, 456, 60], "control store"],
];

/** From a part to the bus, for those that have no straight way there. */
// biome-ignore format: a table
const TAPS: Readonly<Record<string, readonly Point[]>> = {
  cons: [[92, 256], [92, BUS_Y]],
  mem: [[308, 256], [308, BUS_Y]],
  alu: [[495, 308], [495, 320], [590, 320], [590, BUS_Y]],
  buf1: [[364, 358], [355, 358], [355, BUS_Y]],
  buf2: [[616, 340], [616, 236], [598, 236], [598, BUS_Y]],
};
const ONLY_DRIVE = ["cons", "alu", "buf1", "buf2", "fixed"];

/** The other wires, by their two ends. */
// biome-ignore format: a table
export const LINKS = {
  "x1 cons": [[44, 216], [44, 256]],
  "x2 cons": [[140, 216], [140, 256]],
  "mar mem": [[228, 216], [228, 256]],
  "arg alu": [[452, 216], [452, 256]],
  "bus alu": [[540, BUS_Y], [540, 256]],
  "alu buf1": [[495, 308], [495, 320], [428, 320], [428, 340]],
  "alu buf2": [[495, 308], [495, 320], [564, 320], [564, 340]],
  "bus flags": [[778, BUS_Y], [778, 180]],
  "flags choice": [[740, 224], [740, 242], [671, 242], [671, 402]],
  "stack choice": [[750, 290], [750, 406], [682, 406]],
  "bus choice": [[858, BUS_Y], [858, 422], [682, 422]],
  "following choice": [[770, 438], [682, 438]],
  "target choice": [[770, 454], [682, 454]],
  "choice mpc": [[660, 430], [628, 430]],
  "mpc store": [[500, 430], [468, 430]],
} as const satisfies Record<string, readonly Point[]>;

const NAMES: Readonly<Record<string, string>> = { "following choice": "MPC + 1", "target choice": "target" };

export function partsFor(registers: readonly string[]): Part[] {
  const above = registers
    .filter((name) => !UNITS.some(([id]) => id === name))
    // The machine's own four come first.
    .toSorted((left, right) => left.length - right.length)
    .map((id, at): (typeof UNITS)[number] => {
      const isUpper = at >= IN_A_ROW;
      // A register of the upper row stands over a gap in the lower, which its wire goes through.
      const x = 12 + (at % IN_A_ROW) * PITCH + (isUpper ? PITCH / 2 : 0);
      return [id, "register", [x, isUpper ? UPPER_ROW : LOWER_ROW, REGISTER_WIDTH, REGISTER_HEIGHT]];
    });
  return [...above, ...UNITS].map(([id, shape, box, label = id.toUpperCase()]) => ({
    id,
    shape,
    box,
    label,
    help: HELP[id] ?? `${label} is a spare register, for a collector.`,
  }));
}

/** From the part to the bus. */
export function tapOf({ id, box: [left, top, width, height] }: Part): readonly Point[] {
  const x = left + width / 2;
  return (
    TAPS[id] ?? [
      [x, top < BUS_Y ? top + height : top],
      [x, BUS_Y],
    ]
  );
}

export function drawSchematic(registers: readonly string[]): Schematic {
  const parts = partsFor(registers);
  const onBus = parts.filter(({ id }) => id === "mem" || registers.includes(id) || ONLY_DRIVE.includes(id));
  const bus: Wire = {
    kind: "bus",
    name: "bus",
    path: [
      [12, BUS_Y],
      [868, BUS_Y],
    ],
  };
  const wires: Wire[] = [
    bus,
    ...onBus.map(
      (part): Wire => ({ path: tapOf(part), kind: ONLY_DRIVE.includes(part.id) ? undefined : "tap" }),
    ),
    ...Object.entries(LINKS).map(
      ([ends, path]): Wire => ({
        path,
        name: NAMES[ends],
        kind: ends === "flags choice" ? "control" : undefined,
      }),
    ),
  ];
  return { size: SIZE, parts, wires, addressName: "MAR" };
}
