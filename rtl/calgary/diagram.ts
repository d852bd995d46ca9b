/** The block diagram. */
import type { Activity, Diagram } from "../chip.js";
import { REGISTER_HELP } from "../register-help.js";
import type { Microinstruction } from "./microinstruction.js";

/** The unit that drives each source which is not a unit itself. */
const UNITS: Readonly<Record<string, string>> = {
  capsule: "cons",
  nil: "fixed",
  true: "fixed",
  false: "fixed",
  num: "fixed",
  literal: "fixed",
};

function activity({ read, write, alu }: Microinstruction, bus: string): Activity {
  const [source, toBuffer] = [UNITS[read] ?? read, write === "buf1" || write === "buf2"];
  return {
    from: read === "none" ? [] : [source],
    to: toBuffer ? [] : [write],
    works: [...(alu === "none" ? [] : ["alu"]), ...(toBuffer ? [write] : [])],
    values: {
      alu: alu === "none" ? "" : alu,
      mem: read === "mem" || write === "mem" ? bus : "",
      fixed: source === "fixed" ? String(Number.parseInt(bus, 16)) : "",
    },
  };
}

export const DIAGRAM: Diagram = {
  columns: [
    ["s", "e", "c", "d", "car", "free", "parent", "root", "y1", "y2", "scan", "grey", "count"],
    ["x1", "cons", "x2", "mar", "mem", "arg", "alu", "buf1", "buf2", "fixed", "base", "limit", "room"],
  ],
  labels: { cons: "cons", mem: "memory", fixed: "NIL T F NUM" },
  // biome-ignore format: a table
  links: [["x1", "cons"], ["x2", "cons"], ["mar", "mem"], ["arg", "alu"], ["alu", "buf1"], ["alu", "buf2"]],
  addressName: "MAR",
  trunk: { name: "bus", isBus: true },
  help: {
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
  },
  activity,
};
