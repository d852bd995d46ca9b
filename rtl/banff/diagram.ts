/** The block diagram. Its bus stands for all the multiplexers. */
import type { Activity, Diagram } from "../chip.js";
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
  activity,
};
