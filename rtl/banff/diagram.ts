/** The block diagram. The line down its middle stands for all the multiplexers. */
import type { Activity, Diagram } from "../chip.js";
import { REGISTER_HELP } from "../register-help.js";
import { CODES, isOneOf, type Microinstruction, namesOf, REGISTERS, SOURCES } from "./microinstruction.js";

/** The unit behind each source which is not a register. */
// biome-ignore format: a table
const UNITS: Readonly<Record<string, string>> = {
  car: "mem", cdr: "mem", at: "mem", value: "mem", first: "fetch", rest: "fetch", here: "fetch", new: "free",
  quotient: "divider", remainder: "divider", nil: "fixed", true: "fixed", false: "fixed", empty: "fixed", num: "fixed", literal: "fixed",
};

function activity(row: Microinstruction): Activity {
  const { port = "none", alu = "none", onward } = row;
  const sources = namesOf(CODES).flatMap((field) =>
    field !== "port" && isOneOf(SOURCES, row[field]) ? [row[field]] : [],
  );
  const fetches = port === "fetch" || onward === "dispatch";
  const divides = alu === "divide" || row.test === "dividing?";
  return {
    from: [...new Set(sources.map((source) => UNITS[source] ?? source))],
    to: [
      ...REGISTERS.filter((name) => row[name] || (name === "c" && fetches)),
      ...(port !== "none" || fetches ? ["mem"] : []),
    ],
    works: [...(divides ? ["divider"] : alu === "none" ? [] : ["alu"]), ...(fetches ? ["fetch"] : [])],
    values: {
      alu: alu === "none" || divides ? "" : alu,
      mem: port !== "none" ? port : fetches ? "fetch" : "",
      fetch: "",
      divider: "",
      fixed: "",
    },
  };
}

export const DIAGRAM: Diagram = {
  columns: [
    ["t", "s", "e", "c", "d", "x", "y", "z"],
    ["mem", "fetch", "alu", "divider", "fixed", "free", "limit", "base", "scan"],
  ],
  labels: { mem: "memory", fetch: "fetch unit", divider: "divider", fixed: "NIL T F NUM" },
  links: [["mem", "fetch"]],
  addressName: "the port",
  trunk: { name: "multiplexers", isBus: false },
  help: {
    ...REGISTER_HELP,
    t: "T holds the top of the stack, so most instructions need no cell for it. S is the rest.",
    x: "X is a scratch register for a value.",
    y: "Y is a scratch register for a value.",
    z: "Z is a scratch register for a value.",
    mem: "Memory has a word for each car and one for each cdr. A read's answer comes in the next clock.",
    fetch: "The fetch unit holds the cell at C, so an instruction can end by starting the next.",
    alu: "The ALU adds, subtracts, multiplies and compares, in one clock.",
    divider: "The divider works out a quotient and a remainder, over many clocks.",
  },
  activity,
};
